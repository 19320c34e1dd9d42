namespace SvFast;

/// <summary>What a filter made of one return.</summary>
public readonly record struct FilterStep
{
    /// <summary>The log of the return's predictive density; zero for a missing day.</summary>
    public double LogLikelihood { get; init; }

    /// <summary>
    /// The probability integral transform: the predicted probability of a return no larger than this one. It is uniform if the model is
    /// right, and null for a missing day.
    /// </summary>
    public double? Pit { get; init; }

    /// <summary>The volatility of the return's own day, √E exp h, now that the return is known.</summary>
    public double FilteredVolatility { get; init; }
}
