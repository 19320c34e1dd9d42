using SvFast.DataChecks;

namespace SvFast.Data;

/// <summary>How far apart a series' dates are.</summary>
internal static class DateSpacing
{
    /// <inheritdoc cref="TradingCalendar.MedianGap"/>
    public static double? Of(IReadOnlyList<DateTime> dates) => TradingCalendar.MedianGap(dates);

    public static bool IsIntraday(double? gap) => gap is { } days && TradingCalendar.IsIntradayGap(days);

    /// <summary>A word for a gap that is not a day; null for one that is, or is unknown.</summary>
    public static string? NameUnlessDaily(double? gap) => gap switch
    {
        _ when IsIntraday(gap) => "intraday",
        _ when gap is not { } days || TradingCalendar.IsDailyGap(days) => null,
        > 6 and < 8 => "weekly",
        > 27 and < 32 => "monthly",
        _ => FormattableString.Invariant($"{gap:0} days apart"),
    };
}
