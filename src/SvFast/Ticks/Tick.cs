namespace SvFast;

/// <summary>
/// One period's data for <see cref="VolatilityFilter.Take"/>. It needs a return or a price. A member is null if it is not given, and NaN
/// if it is given as missing.
/// </summary>
public readonly record struct Tick
{
    /// <summary>The date, which must be later than the filter's last.</summary>
    public DateTime? Date { get; init; }

    /// <summary>The return, in the units of those before. Beside a price, as after a split, it is the return that counts.</summary>
    public double? Return { get; init; }

    /// <summary>
    /// The close, which gives the log return in percent from the last price. NaN is a day of a halt: the next return spans it.
    /// </summary>
    public double? Price { get; init; }

    /// <summary>The day's high, for a model of the range.</summary>
    public double? High { get; init; }

    /// <summary>The day's low.</summary>
    public double? Low { get; init; }

    /// <summary>The day's measure, in place of a high and a low.</summary>
    public double? Measure { get; init; }

    /// <summary>The number of days that the return spans, up to 1,000, if the dates are not to decide it.</summary>
    public int? Days { get; init; }

    /// <summary>Whether the day is to count as missing if its return looks like an error. A measure that does is then left out.</summary>
    public bool MissingIfFlagged { get; init; }
}
