using SvFast.DataChecks;

namespace SvFast.Cli.Univariate;

/// <summary>Which of a file's dates are the periods that follow a series, one after another.</summary>
/// <param name="Dates">The next period's date, and so on for as long as none is lacking.</param>
/// <param name="Gap">The dates on both sides of the gap that ends them early, if one does.</param>
/// <param name="Holiday">The dates on both sides of the first gap that is short enough to be a holiday, and was taken for one.</param>
internal sealed record ComingDates(List<DateTime> Dates, (DateTime From, DateTime To)? Gap, (DateTime From, DateTime To)? Holiday)
{
    public static ComingDates After(SeriesEnd end, IEnumerable<DateTime> dates)
    {
        ComingDates coming = new([], null, null);
        TradingCalendar? calendar = end.Calendar is { IsIntraday: false, Weekdays: > 0 } known ? known : null;
        DateTime previous = end.Date!.Value;

        // Days that a stream took without their dates have used up the first rows.
        int taken = end.UndatedDays;
        foreach (DateTime date in dates.Where(end.IsBefore).Distinct().Order().Where(date => calendar is null || TradesOn(date, calendar)))
        {
            int skipped = (calendar?.Skipped(previous, date) ?? 0) - taken;
            bool isTooSoon = calendar is not null && calendar.Skipped(previous, date) < 0;
            if (isTooSoon || skipped > calendar?.LongestClosure)
            {
                return coming with { Gap = (previous, date) };
            }

            coming = skipped > 0 && coming.Holiday is null ? coming with { Holiday = (previous, date) } : coming;
            if (skipped >= 0)
            {
                coming.Dates.Add(date);
            }

            taken = Math.Max(0, -skipped - 1);
            previous = date;
        }

        return coming;
    }

    // A file of regressors may have rows for weekends.
    private static bool TradesOn(DateTime date, TradingCalendar calendar) =>
        !TradingCalendar.IsDailyGap(calendar.Spacing) || ((calendar.Weekdays >> (int)date.DayOfWeek) & 1) == 1;
}
