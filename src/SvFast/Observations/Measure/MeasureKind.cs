namespace SvFast;

/// <summary>What a model observes beside each return. Any measure is a variance, in any units, and follows the same equation.</summary>
public enum MeasureKind
{
    /// <summary>Nothing: the model sees returns alone.</summary>
    None,

    /// <summary>The day's range, as <see cref="MeasuredReturns.Range"/> makes it from the high, the low and the previous close.</summary>
    Range,

    /// <summary>Any other measure of the day's variance, such as a realised variance.</summary>
    Custom,
}
