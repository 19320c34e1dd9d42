using SvFast.Data.Reading.Columns;
using static System.FormattableString;

namespace SvFast.Data.Reading;

/// <summary>Warnings that series which are set side by side differ in their units or in their calendars.</summary>
internal static class MixedSeries
{
    // Median sizes of returns. Daily fractions stay below the first, and returns in percent below the second.
    private const double LargestFraction = 0.04, LargestPercent = 15;

    // Units differ by a factor of 100, of which unlike assets can hide a part. Returns from prices are known to be in percent, so beside
    // them less is needed.
    private const double SuspectRatio = 20, SuspectRatioToPrices = 5;

    // Two exchanges' holidays seldom differ on more of their days than this.
    private const double MostLackingDays = 0.05;
    private const int LeastLackingDays = 5;

    public static string[] Warnings(Series[] series) =>
        [.. OfUnits(series), .. OfCalendars(Array.ConvertAll(series, one => one.ToReturns()))];

    private static IEnumerable<string> OfUnits(Series[] series)
    {
        // A rate of interest beside returns is small in any unit, and never negative.
        (Series Series, double Size)[] sized = [.. series.Select(one => (Series: one, Values: one.ToReturns().Values.ToArray()))
            .Where(one => Array.Exists(one.Values, value => value < 0))
            .Select(one => (one.Series, Size: MissingCodes.MedianSize(one.Values))).OrderBy(one => one.Size)];
        if (sized.Length < 2)
        {
            yield break;
        }

        double middle = Math.Sqrt(sized[0].Size * sized[^1].Size);
        (Series Series, double Size)[] small = Array.FindAll(sized, one => one.Size < middle);
        (Series Series, double Size)[] large = Array.FindAll(sized, one => one.Size >= middle);
        bool AreApart((Series Series, double Size) low) => Array.Exists(large, high => (IsGiven(low), IsGiven(high)) switch
        {
            (true, false) when low.Size < LargestFraction => high.Size > SuspectRatioToPrices * low.Size,
            (true, _) => high.Size > SuspectRatio * low.Size,
            (false, true) => high.Size > Math.Max(LargestPercent, SuspectRatio * low.Size),
            _ => false,
        });
        if (Array.FindAll(small, AreApart) is [var least, ..] apart)
        {
            yield return Invariant($"The returns of {Wording.List(apart.Select(one => one.Series.Name))} are far smaller than those of ")
                + Invariant($"{Wording.List(large.Select(one => one.Series.Name))}, with a median size of {least.Size:G2} against ")
                + Invariant($"{large[^1].Size:G2}. If their units differ, as fractions and percent do, a portfolio's risk is wrong; ")
                + "give all " + (Array.TrueForAll(sized, IsGiven) ? "in the same unit." : "in percent, which returns from prices are in.");
        }
    }

    private static IEnumerable<string> OfCalendars(ReturnSeries[] series)
    {
        // A price that is carried over a weekend is no trading day.
        DateTime[][] own = Array.ConvertAll(series, one => one.Dates.Where((date, t) => !double.IsNaN(one.Values[t])
            && !(one.Values[t] == 0 && date.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday)).ToArray());
        DateTime[] all = [.. own.SelectMany(dates => dates).Distinct().Order()];
        (string Name, DateTime[] Dates, int Span)[] spans = [.. series.Zip(own).Where(one => one.Second.Length > 0).Select(
            one => (one.First.Name, one.Second, Array.BinarySearch(all, one.Second[^1]) - Array.BinarySearch(all, one.Second[0]) + 1))];
        (string Name, DateTime[] Dates, int Span)[] lacking = [.. spans
            .Where(one => one.Span - one.Dates.Length >= Math.Max(LeastLackingDays, MostLackingDays * one.Span))
            .OrderBy(one => (double)one.Dates.Length / one.Span)];
        if (lacking is [var worst, .. var others])
        {
            yield return Invariant($"The series are on different calendars: {Wording.Quote(worst.Name)} has a return on only ")
                + Invariant($"{worst.Dates.Length} of the {worst.Span} dates from its first to its last")
                + (others.Length > 0 ? $", and many are also lacking in {Wording.List(others.Select(one => one.Name))}" : "")
                + ". A return over a longer period is then set beside shorter ones, which distorts the correlations and a portfolio's "
                + "risk; keep only the prices of the dates that all share.";
        }
        else if (spans.Length > 1 && spans.MinBy(one => one.Dates[^1]) is var early && spans.MaxBy(one => one.Dates[0]) is var late
            && early.Dates[^1] < late.Dates[0])
        {
            yield return $"{Wording.Quote(early.Name)} ends before {Wording.Quote(late.Name)} starts, so no date shows how they move "
                + "together; give them a common period.";
        }
    }

    private static bool IsGiven((Series Series, double Size) one) => one.Series.Kind == SeriesKind.Returns;
}
