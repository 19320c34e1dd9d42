namespace SvFast.Data;

/// <summary>How far apart a series' dates are.</summary>
internal static class DateSpacing
{
    /// <summary>The median gap in days, which weekends, holidays and nights do not move; null without two dates.</summary>
    public static double? Of(IReadOnlyList<DateTime> dates)
    {
        if (dates.Count < 2)
        {
            return null;
        }

        double[] gaps = new double[dates.Count - 1];
        for (int i = 0; i < gaps.Length; i++)
        {
            gaps[i] = (dates[i + 1] - dates[i]).TotalDays;
        }

        Array.Sort(gaps);
        return gaps[(gaps.Length - 1) / 2];
    }

    public static bool IsIntraday(double? gap) => gap < 0.75;

    /// <summary>A word for a gap that is not a day; null for one that is, or is unknown.</summary>
    public static string? NameUnlessDaily(double? gap) => gap switch
    {
        _ when IsIntraday(gap) => "intraday",
        null or < 4 => null,
        > 6 and < 8 => "weekly",
        > 27 and < 32 => "monthly",
        _ => FormattableString.Invariant($"{gap:0} days apart"),
    };
}
