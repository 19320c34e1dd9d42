namespace SvFast.DataChecks;

/// <summary>Where a series stands after its last day: what the next tick is checked against. By default nothing is known.</summary>
internal readonly record struct SeriesEnd
{
    public DateTime? Date { get; init; }

    public double? Price { get; init; }

    /// <summary>Whether a return has been missing since <see cref="Price"/>, so that later returns no longer tell the price.</summary>
    public bool IsPriceStale { get; init; }

    /// <summary>If the last price was set aside as suspect, the one before it.</summary>
    public double? TrustedPrice { get; init; }

    public TradingCalendar? Calendar { get; init; }

    /// <summary>The days that have come without a date since <see cref="Date"/>.</summary>
    public int UndatedDays { get; init; }

    /// <summary>The days since <see cref="Price"/> that had no price. The filter has not moved through them.</summary>
    public int HaltedDays { get; init; }

    /// <summary>The returns of zero in a row up to here.</summary>
    public int UnchangedDays { get; init; }

    public static SeriesEnd Of(ReadOnlySpan<double> returns, IReadOnlyList<DateTime> dates, double? price) => new()
    {
        Date = dates.Count > 0 ? dates[^1] : null,
        Price = price,
        Calendar = TradingCalendar.Of(dates),
        UnchangedDays = returns.Length - 1 - returns.LastIndexOfAnyExcept(0),
    };

    /// <summary>Whether a date is that of a later period. Unless the series is intraday, the time of day plays no part.</summary>
    public bool IsBefore(DateTime date) =>
        Date is not { } last || (Calendar is { IsIntraday: false } ? last.Date < date.Date : last < date);
}
