namespace SvFast;

/// <summary>What a filter made of one return.</summary>
public readonly record struct FilterStep
{
    /// <summary>The log of the predictive density of the return alone, without any measure; zero for a missing day.</summary>
    public double LogLikelihood { get; init; }

    /// <summary>
    /// The probability integral transform: the predicted probability of a return no larger than this one. It is uniform if the model is
    /// right, and null for a missing day.
    /// </summary>
    public double? Pit { get; init; }

    /// <summary>The volatility of the return's own day, √E exp h, now that the return and any measure are known.</summary>
    public double FilteredVolatility { get; init; }

    /// <summary>
    /// How many standard deviations the log measure lies above its mean given the earlier days and the day's return; null if no measure
    /// was used. It is about standard normal if the model is right. A measure in other units than the fit's shows as a huge one.
    /// </summary>
    public double? MeasureResidual { get; init; }
}
