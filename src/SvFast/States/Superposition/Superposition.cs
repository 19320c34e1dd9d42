using SvFast.Models;
using SvFast.Parameters;
using SvFast.Samplers;
using SvFast.Simd;

namespace SvFast.States;

/// <summary>h is μ plus several autoregressions, in order of falling persistence, each with its own leverage.</summary>
internal sealed record Superposition(int Count) : StateEquation, IOwnLinearModel
{
    public override string Family => "superposition";

    public override int Components => Count;

    public override Sampler[] Samplers => [Sampler.Mixture];

    public override int Warmup => 600;

    public override string? Conflict(Specification model) => model switch
    {
        { InMean: true } => "Superposition does not combine with volatility in mean",
        { State.IsLinear: false } => "Superposition does not combine with Box-Cox volatility",
        { HasLeverage: false } => "Superposition always has leverage, though each rho can be fixed at 0",
        _ => null,
    };

    public override string? Fault(in SvParameters parameters)
    {
        for (int i = 1; i < Count; i++)
        {
            if (parameters.Component(i).Phi >= parameters.Component(i - 1).Phi)
            {
                return ComponentConstraints;
            }
        }

        return base.Fault(parameters);
    }

    /// <summary>The log of the fraction of independent draws from the priors that have no <see cref="Fault"/>, by simulation.</summary>
    public override double LogPriorMass(ParameterSpace space)
    {
        const int Draws = 1_000_000;
        double[][] quantiles = [.. space.Axes.Select(Quantiles)];
        RandomStream random = new(0, RandomStream.Evidence);
        int possible = 0;
        for (int draw = 0; draw < Draws; draw++)
        {
            SvParameters values = space.Fixed;
            for (int i = 0; i < quantiles.Length; i++)
            {
                values = values.With(space[i], quantiles[i][(int)(random.NextUniform() * quantiles[i].Length)]);
            }

            possible += Fault(values) is null ? 1 : 0;
        }

        return Math.Log((double)possible / Draws);
    }

    /// <summary>The standard normal combination ρ′η / |ρ| of the components' shocks, which is white noise.</summary>
    public override (double Phi, double Sigma, double Rho) LeveragedComponent(in SvParameters parameters) =>
        (0, 1, Math.Sqrt(parameters.SquaredLeverage));

    public override ILaterComponents<V> CreateLaterComponents<V>(in SvParameters parameters, int vectors) =>
        new LaterComponents<V>(parameters, Count, vectors);

    public LinearModel<V> CreateLinearModel<V>(int days)
        where V : unmanaged, ILanes<V> => new SuperposedModel<V>(days, Count);

    /// <summary>Even quantiles of the prior of a φ or a ρ, from its density on even cells. Any one value serves for the others.</summary>
    private static double[] Quantiles(ParameterSpace.Axis axis)
    {
        const int Cells = 20_000;
        if (axis.Parameter.Domain != Interval.Correlation)
        {
            return [1];
        }

        double[] values = [.. Enumerable.Range(0, Cells).Select(i => axis.Support.Lower + (axis.Support.Width * (i + 0.5) / Cells))];
        double[] logDensities = Array.ConvertAll(values, value => axis.Prior.LogKernel(value, axis.Support).Value);
        double peak = logDensities.Max();
        double[] cumulative = new double[Cells];
        double total = 0;
        for (int i = 0; i < Cells; i++)
        {
            total += Math.Exp(logDensities[i] - peak);
            cumulative[i] = total;
        }

        return
        [
            .. Enumerable.Range(0, Cells)
                .Select(i => Array.BinarySearch(cumulative, total * (i + 0.5) / Cells))
                .Select(found => values[found < 0 ? ~found : found]),
        ];
    }
}
