using System.Runtime.CompilerServices;
using SvFast.Observations;
using SvFast.Parameters;
using SvFast.Simd;

namespace SvFast.Models;

/// <summary>The state of a simulated path: each component, less μ.</summary>
[InlineArray(Parameter.MaxComponents)]
internal struct PathState
{
    private double _first;
}

/// <summary>Simulates any model, in double precision.</summary>
internal static class Simulator
{
    // A state that has no log variance is drawn again, up to so often.
    private const int Redraws = 100;

    /// <summary>Draws each component from N(0, σ² / (1 − φ²)).</summary>
    public static PathState Stationary(FixedModel model, RandomStream random)
    {
        PathState state = default;
        for (int attempt = 0; attempt == 0 || (attempt < Redraws && !IsValid(model, state)); attempt++)
        {
            for (int i = 0; i < model.State.Components; i++)
            {
                (double phi, double sigma, _) = model.Parameters.Component(i);
                state[i] = sigma / Math.Sqrt(1 - (phi * phi)) * random.NextNormal();
            }
        }

        return state;
    }

    /// <summary>Simulates the coming days of the mean and the variance regressors. The spans after the returns may be empty.</summary>
    public static void Run(
        FixedModel model, PathState state, MeanTracker mean, RegressorTracker variance, RandomStream random, Span<double> returns,
        Span<double> logVariance, Span<double> measures = default)
    {
        Span<double> lags = stackalloc double[mean.Lags.Length];
        mean.Lags.CopyTo(lags);
        for (int t = 0; t < returns.Length; t++)
        {
            SimulatedReturn day = Step(model, ref state, variance.Offset(model.Parameters, t), random, out double h);
            returns[t] = mean.Mean(model.Parameters, lags, t) + day.Value;
            MeanTracker.Push(lags, returns[t]);
            if (!logVariance.IsEmpty)
            {
                logVariance[t] = h;
            }

            if (!measures.IsEmpty)
            {
                measures[t] = MeasureEquation.Simulate(model.Parameters, h, day, random);
            }
        }
    }

    /// <summary>Draws a day's return at its <see cref="VarianceOffset"/>, and moves the state on to the next day.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SimulatedReturn Step(FixedModel model, ref PathState state, double offset, RandomStream random, out double logVariance)
    {
        logVariance = model.State.LogVariance(model.Parameters.Mu + state[0] + state[1] + state[2] + state[3], model.Parameters) + offset;
        SimulatedReturn day = model.Observation.Simulate(model.Parameters, Math.Exp(logVariance / 2), random);
        PathState next = Transition(model, state, day.Shock, random);
        for (int attempt = 0; attempt < Redraws && !IsValid(model, next); attempt++)
        {
            next = Transition(model, state, day.Shock, random);
        }

        state = next;
        return day;
    }

    private static bool IsValid(FixedModel model, in PathState state) =>
        model.State.IsValid(model.Parameters.Mu + state[0], model.Parameters);

    /// <summary>Given ε, the components' shocks are N(ρε, I − ρρ′), and that matrix has the root I − ρρ′ / (1 + √(1 − ρ′ρ)).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static PathState Transition(FixedModel model, PathState state, double shock, RandomStream random)
    {
        ref readonly SvParameters parameters = ref model.Parameters;
        int components = model.State.Components;
        PathState normals = default;
        double projection = 0;
        for (int i = 0; i < components; i++)
        {
            normals[i] = random.NextNormal();
            projection += parameters.Component(i).Rho * normals[i];
        }

        double common = shock - (projection / (1 + Math.Sqrt(1 - parameters.SquaredLeverage)));
        for (int i = 0; i < components; i++)
        {
            (double phi, double sigma, double rho) = parameters.Component(i);
            state[i] = (phi * state[i]) + (sigma * (normals[i] + (rho * common)));
        }

        return state;
    }
}
