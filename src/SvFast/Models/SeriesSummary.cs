namespace SvFast;

/// <summary>How a model read a series of returns.</summary>
public sealed record SeriesSummary
{
    internal SeriesSummary()
    {
    }

    /// <summary>The days whose return was used.</summary>
    public int Observations { get; internal init; }

    /// <summary>The days treated as missing: NaN, and zeros unless the model keeps them.</summary>
    public int Missing { get; internal init; }

    /// <summary>The returns that were exactly zero.</summary>
    public int Zeros { get; internal init; }

    /// <summary>The days whose measure was used; zero for a model without one.</summary>
    public int Measures { get; internal init; }

    /// <summary>The mean that was subtracted from every return; zero unless the model demeans.</summary>
    public double RemovedMean { get; internal init; }
}
