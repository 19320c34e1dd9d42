using System.Runtime.CompilerServices;
using SvFast.Parameters;
using SvFast.Simd;
using SvFast.States;

namespace SvFast.Models;

/// <summary>The state of a simulated path: each component, less μ.</summary>
[InlineArray(Parameter.MaxComponents)]
internal struct PathState
{
    private double _first;
}

/// <summary>A simulated day.</summary>
/// <param name="LogVariance">h.</param>
/// <param name="Return">The return, before any mean equation.</param>
/// <param name="Centre">With <paramref name="Deviation"/>, a normal law of the return given all else that was drawn.</param>
/// <param name="Deviation">That law's standard deviation.</param>
internal readonly record struct SimulatedDay(double LogVariance, double Return, double Centre, double Deviation);

/// <summary>Simulates any model, in double precision.</summary>
internal static class Simulator
{
    // An error from a mixture has no normal part, so its law is blurred by this much. That adds 0.04% to its variance.
    private const double Blur = 0.02;

    // A Box-Cox state that leaves its range is drawn again, up to so often.
    private const int Redraws = 100;

    public static PathState Stationary(in SvParameters parameters, RandomStream random)
    {
        PathState state = default;
        for (int attempt = 0; attempt == 0 || (attempt < Redraws && !IsValid(parameters, state)); attempt++)
        {
            for (int i = 0; i < parameters.Components; i++)
            {
                (double phi, double sigma, _) = parameters.Component(i);
                state[i] = sigma / Math.Sqrt(1 - (phi * phi)) * random.NextNormal();
            }
        }

        return state;
    }

    /// <summary>Simulates the days that follow <paramref name="mean"/>'s. <paramref name="logVariance"/> may be empty.</summary>
    public static void Run(
        in SvParameters parameters, PathState state, MeanTracker mean, RandomStream random, Span<double> returns, Span<double> logVariance)
    {
        Span<double> lags = stackalloc double[mean.Lags.Length];
        mean.Lags.CopyTo(lags);
        for (int t = 0; t < returns.Length; t++)
        {
            SimulatedDay day = Step(parameters, ref state, random);
            MeanTracker.Push(lags, returns[t] = mean.Mean(parameters, lags, t) + day.Return);
            if (!logVariance.IsEmpty)
            {
                logVariance[t] = day.LogVariance;
            }
        }
    }

    /// <summary>Draws a day's return, and moves <paramref name="state"/> on to the next day.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SimulatedDay Step(in SvParameters parameters, ref PathState state, RandomStream random)
    {
        double h = BoxCox.LogVariance(parameters.Mu + state[0] + state[1] + state[2] + state[3], parameters.Delta);
        double volatility = Math.Exp(h / 2);
        double shock = random.NextNormal();
        SimulatedDay day;
        if (parameters.ErrorMixture is { } mixture)
        {
            MixtureComponent component = Pick(mixture.Components, random.NextUniform());
            double excess = Math.Sqrt(component.Variance) * shock;
            int sign = random.NextUniform() < 0.5 ? -1 : 1;
            double y = sign * volatility * Math.Exp((component.Mean + excess) / 2);
            day = new SimulatedDay(h, y, y, Blur * volatility);
            shock = sign * (component.Level + (component.Slope * excess));
        }
        else
        {
            double scale = DrawScale(parameters, random);
            double beta = parameters.Beta;
            day = new(h, volatility * (beta + (scale * shock)), beta == 0 ? 0 : beta * volatility, volatility * scale);
        }

        PathState next = Move(parameters, state, shock, random);
        for (int attempt = 0; attempt < Redraws && !IsValid(parameters, next); attempt++)
        {
            next = Move(parameters, state, shock, random);
        }

        state = next;
        return day;
    }

    /// <summary>√λ.</summary>
    public static double DrawScale(in SvParameters parameters, RandomStream random) =>
        parameters.Nu > 0 ? DrawStudentScale(parameters.Nu, random)
        : parameters.Tau2 > 0 ? Math.Exp((Math.Sqrt(parameters.Tau2) * random.NextNormal() / 2) - (parameters.Tau2 / 4))
        : 1;

    public static double DrawStudentScale(double nu, RandomStream random) => Math.Sqrt(nu / 2) * Math.Exp(-random.NextLogGamma(nu / 2) / 2);

    private static bool IsValid(in SvParameters parameters, in PathState state) =>
        BoxCox.IsValid(parameters.Mu + state[0], parameters.Delta);

    /// <summary>Given ε, the components' shocks are N(ρε, I − ρρ′), and that matrix has the root I − ρρ′ / (1 + √(1 − ρ′ρ)).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static PathState Move(in SvParameters parameters, PathState state, double shock, RandomStream random)
    {
        PathState normals = default;
        double along = 0;
        int components = parameters.Components;
        for (int i = 0; i < components; i++)
        {
            along += parameters.Component(i).Rho * (normals[i] = random.NextNormal());
        }

        double common = shock - (along / (1 + Math.Sqrt(1 - parameters.SquaredLeverage)));
        for (int i = 0; i < components; i++)
        {
            (double phi, double sigma, double rho) = parameters.Component(i);
            state[i] = (phi * state[i]) + (sigma * (normals[i] + (rho * common)));
        }

        return state;
    }

    private static MixtureComponent Pick(MixtureComponent[] components, double uniform)
    {
        int j = 0;
        while (j < components.Length - 1 && (uniform -= components[j].Weight) > 0)
        {
            j++;
        }

        return components[j];
    }
}
