using System.Numerics;

namespace SvFast.DataChecks;

/// <summary>When a series has its returns, as far as its dates show.</summary>
/// <param name="Spacing">The median gap between its dates, in days.</param>
/// <param name="Weekdays">Bit d is set if it trades on <see cref="DayOfWeek"/> d.</param>
/// <param name="LongestClosure">The most trading days in a row that count as holidays. A longer gap is a halt.</param>
/// <param name="PeriodsPerYear">The number of returns in a year, if it is known.</param>
internal sealed record TradingCalendar(double Spacing, int Weekdays, int LongestClosure, double? PeriodsPerYear)
{
    private const double DaysPerYear = 365.25;
    private const int LeastDates = 10;

    // The longest regular closures, for the lunar new year and Golden Week, last about this many trading days.
    private const int LongestHoliday = 7;

    /// <summary>For a series of which nothing is known but that its dates have no times. It has no trading days to skip.</summary>
    public static TradingCalendar DatesOnly { get; } = new(Spacing: 1, Weekdays: 0, LongestClosure: 0, PeriodsPerYear: null);

    public bool IsIntraday => IsIntradayGap(Spacing);

    private bool IsDaily => IsDailyGap(Spacing);

    public static bool IsIntradayGap(double gap) => gap < 0.75;

    public static bool IsDailyGap(double gap) => gap is >= 0.75 and < 4;

    /// <summary>The median gap in days, which weekends, holidays and nights do not move; null without two dates.</summary>
    public static double? MedianGap(IReadOnlyList<DateTime> dates)
    {
        double[] gaps = new double[Math.Max(0, dates.Count - 1)];
        for (int i = 0; i < gaps.Length; i++)
        {
            gaps[i] = (dates[i + 1] - dates[i]).TotalDays;
        }

        Array.Sort(gaps);
        return gaps.Length == 0 ? null : gaps[(gaps.Length - 1) / 2];
    }

    /// <summary>The calendar of some dates; null if they are few, or do not rise.</summary>
    public static TradingCalendar? Of(IReadOnlyList<DateTime> dates)
    {
        if (dates.Count < LeastDates || MedianGap(dates) is not (> 0 and double spacing))
        {
            return null;
        }

        // A weekday with under a quarter of the busiest one's dates is an exception, such as a Saturday that makes up for a holiday.
        int[] counts = new int[7];
        foreach (DateTime date in dates)
        {
            counts[(int)date.DayOfWeek]++;
        }

        int weekdays = Enumerable.Range(0, 7).Where(day => 4 * counts[day] >= counts.Max()).Sum(day => 1 << day);
        TradingCalendar calendar = new(spacing, weekdays, LongestClosure: 0, PeriodsPerYearOf(dates, spacing, weekdays));
        int closure = calendar.IsDaily && BitOperations.PopCount((uint)weekdays) < 7 ? 2 : 0;
        for (int i = 1; calendar.IsDaily && i < dates.Count; i++)
        {
            int skipped = calendar.Skipped(dates[i - 1], dates[i]);
            closure = skipped <= LongestHoliday ? Math.Max(closure, skipped) : closure;
        }

        return calendar with { LongestClosure = closure };
    }

    /// <summary>
    /// The periods between two dates that would have had a return, or −1 if they are under half a week or month apart. It is not
    /// for an intraday series.
    /// </summary>
    public int Skipped(DateTime earlier, DateTime later)
    {
        int days = (later.Date - earlier.Date).Days;
        if (!IsDaily)
        {
            return (int)Math.Round(days / Spacing) - 1;
        }

        (int weeks, int rest) = Math.DivRem(Math.Max(0, days - 1), 7);
        int skipped = weeks * BitOperations.PopCount((uint)Weekdays);
        for (int i = 1; i <= rest; i++)
        {
            skipped += (Weekdays >> (((int)earlier.DayOfWeek + i) % 7)) & 1;
        }

        return skipped;
    }

    /// <summary>
    /// The conventions: 252 trading days or 365 calendar days, 52 weeks, 12 months; and so many bars on each trading day.
    /// </summary>
    private static double PeriodsPerYearOf(IReadOnlyList<DateTime> dates, double spacing, int weekdays)
    {
        int perWeek = BitOperations.PopCount((uint)weekdays);
        double tradingDays = perWeek == 7 ? 365 : Math.Round(252.0 * perWeek / 5);
        if (IsIntradayGap(spacing))
        {
            int[] bars = [.. dates.CountBy(date => date.Date).Select(day => day.Value).Order()];
            return tradingDays * bars[bars.Length / 2];
        }

        double periods = DaysPerYear / spacing;
        return IsDailyGap(spacing) ? tradingDays : periods > 0.9 ? Math.Round(periods) : periods;
    }
}
