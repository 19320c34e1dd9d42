namespace SvFast;

/// <summary>How far a fit has come.</summary>
public readonly record struct FitProgress
{
    /// <summary>An estimate of the share of the work that is done. It never falls, and is 1 at the end.</summary>
    public double Fraction { get; init; }

    /// <summary>The draws kept so far by each chain; zero during the warm-up.</summary>
    public int Draws { get; init; }

    /// <summary>The smallest effective sample size at the last check, if there has been one.</summary>
    public double? Ess { get; init; }
}
