namespace SvFast;

/// <summary>The posterior of one day's volatility exp(h/2), given the whole series, in the returns' units.</summary>
public readonly record struct VolatilityEstimate
{
    /// <summary>The posterior mean.</summary>
    public double Mean { get; init; }

    /// <summary>The posterior standard deviation.</summary>
    public double StandardDeviation { get; init; }

    /// <summary>The lower end of the 95% credible band.</summary>
    public double Q025 { get; init; }

    /// <summary>The posterior median.</summary>
    public double Median { get; init; }

    /// <summary>The upper end of the 95% credible band.</summary>
    public double Q975 { get; init; }

    /// <summary>The posterior mean of the log variance h.</summary>
    public double MeanLogVariance { get; init; }
}
