namespace SvFast;

/// <summary>Reasons to doubt a return or a tick.</summary>
[Flags]
public enum DataFaults
{
    /// <summary>There are none.</summary>
    None = 0,

    /// <summary>A return of more than 25 times the usual size.</summary>
    Outlier = 1 << 0,

    /// <summary>A large return that another undoes within three days, as around a wrong price.</summary>
    Reversal = 1 << 1,

    /// <summary>A large return by which the price changes in a ratio such as 2 to 1 or 1 to 10.</summary>
    Split = 1 << 2,

    /// <summary>Five or more returns in a row that are the same, as they are zero while a price is frozen.</summary>
    FrozenPrice = 1 << 3,

    /// <summary>A large return that equals a code which vendors use for a missing value, such as −66 or −999.</summary>
    MissingCode = 1 << 4,

    /// <summary>A tick's return is large, and close to the last price.</summary>
    PriceAsReturn = 1 << 5,

    /// <summary>A few trading days have no tick. They were taken for holidays.</summary>
    SkippedDays = 1 << 6,

    /// <summary>A tick comes after a halt, so its return spans several days.</summary>
    Halt = 1 << 7,

    /// <summary>A tick's price is the first that the filter knows, so it only starts the next return.</summary>
    FirstPrice = 1 << 8,

    /// <summary>A tick's measure, or its high and low, could not be used.</summary>
    UnusedMeasure = 1 << 9,

    /// <summary>A measure is far from what the returns explain, as that of a wrong high or low is, or one in other units.</summary>
    MeasureOutlier = 1 << 10,

    /// <summary>
    /// A tick's return counted as a huge shock rather than as high volatility, and its leverage moved the volatility more than threefold.
    /// </summary>
    ExtremeLeverage = 1 << 11,

    /// <summary>A tick's date is less than a period after the last, or is that of a day which a tick without a date has taken.</summary>
    EarlyDate = 1 << 12,
}
