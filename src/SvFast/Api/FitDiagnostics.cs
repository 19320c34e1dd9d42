namespace SvFast;

/// <summary>How a fit's run went. Each <see cref="ParameterSummary"/> has that parameter's own diagnostics.</summary>
public sealed record FitDiagnostics
{
    internal FitDiagnostics()
    {
    }

    /// <summary>
    /// Whether every free parameter has an R-hat of at most 1.01 and the ESS wanted: the target, or 100 for a fixed length. For a
    /// multivariate model of over twenty parameters the limit allows for their number: it is 1.024 for 2,700.
    /// </summary>
    public bool Converged { get; internal init; }

    /// <summary>The sweeps that each chain discarded.</summary>
    public int Warmup { get; internal init; }

    /// <summary>The sweeps per kept draw.</summary>
    public int Thin { get; internal init; }

    /// <summary>The algorithm that ran. It is not the one asked for where the guided sampler did not suit the series.</summary>
    public Sampler Sampler { get; internal init; }

    /// <summary>The table that the mixture sampler used; null for another sampler, and for <c>-dp</c> errors.</summary>
    public MixtureTable? Mixture { get; internal init; }

    /// <summary>The share of the proposals for the parameters that were accepted.</summary>
    public double ParameterAcceptance { get; internal init; }

    /// <summary>The share of paths that the exact correction or the guided sampler accepted, or of days that another moved.</summary>
    public double PathAcceptance { get; internal init; }

    /// <summary>
    /// The standard deviation of the log of a path's exact density over the mixture's, or over the guided proposal's; otherwise null.
    /// </summary>
    public double? LogWeightStandardDeviation { get; internal init; }

    /// <summary>
    /// The Pareto shape k of the guided sampler's largest weights; null for another sampler. Up to 0.7, the proposal's tails are
    /// heavy enough.
    /// </summary>
    public double? ParetoK { get; internal init; }
}
