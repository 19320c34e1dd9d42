using SvFast.Models;
using SvFast.Parameters;
using static System.FormattableString;

namespace SvFast.States;

/// <summary>
/// The link of Zhang and King (2003) on another equation: the state is α = (exp(δh) − 1) / δ, and one with 1 + δα ≤ 0 has no likelihood.
/// </summary>
internal sealed record BoxCoxState(StateEquation Inner) : StateEquation
{
    // Below this size of δα, the transform is the identity to double precision's square root.
    private const double Negligible = 1e-8;

    public override string? Family => Inner.Family;

    public override string Suffix => "-boxcox";

    public override int Components => Inner.Components;

    public override bool IsLinear => false;

    public override string[] EdgeWarnings =>
    [
        "The volatility may come near the edge of the Box-Cox transform's range. This sampler misses that part of the posterior, so the "
        + "estimates, above all of delta, may be biased; fix delta nearer to zero, or fit the model without Box-Cox.",
    ];

    public override Parameter[] LinkParameters => [Parameter.Delta];

    public override Sampler[] Samplers => [Sampler.Block, Sampler.Guided];

    public override string? Conflict(Specification model) => Inner.Conflict(model);

    public override string? Warning(double scale) => Math.Abs(2 * Math.Log(scale)) > 3
        ? Invariant($"The returns' typical size is {scale:G2}, and the Box-Cox transform depends on it; ")
            + "give them in percent, or divide them by their standard deviation."
        : null;

    public override string? Fault(in SvParameters parameters) => Inner.Fault(parameters)
        ?? (IsValid(parameters.Mu, parameters) ? null : "1 + delta mu must be positive; bring one of them nearer to zero.");

    public override StateEquation At(in SvParameters parameters) => parameters.Delta == 0 ? Inner : this;

    public override bool IsValid(double state, in SvParameters parameters) => 1 + (parameters.Delta * state) > 0;

    public override double LogVariance(double state, in SvParameters parameters) => Inverse(state, parameters.Delta);

    public override double StateOf(double logVariance, in SvParameters parameters)
    {
        double exponent = parameters.Delta * logVariance;
        return Math.Abs(exponent) < Negligible ? logVariance : (Math.Exp(Math.Min(exponent, 10)) - 1) / parameters.Delta;
    }

    public override T WithLink<V, T>(ILinkFactory<V, T> factory) => factory.Create<BoxCoxLink<V>>();

    public override PointLink<V> CreatePointLink<V>(in SvParameters parameters, int capacity) =>
        new BoxCoxPoints<V>(parameters.Delta, capacity);

    /// <summary>h = log(1 + δα) / δ, kept finite at and beyond the edge.</summary>
    public static double Inverse(double state, double delta) =>
        Math.Abs(delta * state) < Negligible ? state : Math.Log(Math.Max(1 + (delta * state), 1e-6)) / delta;
}
