using SvFast.DataChecks;

namespace SvFast;

/// <summary>Looks for errors in a series of returns. Every fit does so and warns of what it finds, but changes nothing.</summary>
public static class Screening
{
    // The median of |z| for a standard normal z.
    private const double MedianSize = 0.6745;

    private const int Neighbours = 21, LeastNeighbours = 5, ReversalDays = 3, MostWarnings = 5;

    // In usual sizes.
    private const double ReversalSize = 10;

    // A frozen stretch is flagged if the series' other repeats would give one as long with less than this probability.
    private const double FrozenChance = 0.01;

    /// <summary>The suspect days, in order. Splits are found only among returns in percent or in fractions.</summary>
    /// <param name="returns">The returns, in any units.</param>
    /// <param name="measures">None, or one for each return.</param>
    /// <exception cref="ArgumentException">There are measures, but not one for each return.</exception>
    public static IReadOnlyList<DataFlag> Screen(ReadOnlySpan<double> returns, ReadOnlySpan<double> measures = default) =>
        measures.IsEmpty || measures.Length == returns.Length
            ? Find(returns, measures, isLogPercent: false)
            : throw new ArgumentException("Give one measure for each return, or none.", nameof(measures));

    /// <summary>A copy of the returns with NaN on every day that <see cref="Screen"/> flags.</summary>
    /// <inheritdoc cref="Screen"/>
    public static double[] WithoutFlagged(ReadOnlySpan<double> returns, ReadOnlySpan<double> measures = default) =>
        Without(returns, Screen(returns, measures));

    internal static DataFlag[] Find(ReadOnlySpan<double> returns, ReadOnlySpan<double> measures, bool isLogPercent) =>
    [
        .. Jumps(returns, isLogPercent).Concat(FrozenStretches(returns)).Concat(WildMeasures(returns, measures))
            .OrderBy(flag => flag.Days[0]),
    ];

    internal static double[] Without(ReadOnlySpan<double> returns, IEnumerable<DataFlag> flags)
    {
        double[] kept = returns.ToArray();
        foreach (int day in flags.SelectMany(flag => flag.Days))
        {
            kept[day] = double.NaN;
        }

        return kept;
    }

    /// <summary>A warning for each of the first few flags, and one that counts the rest.</summary>
    internal static IEnumerable<string> Warnings(IReadOnlyList<DataFlag> flags, IReadOnlyList<DateTime> dates, bool areMissing = false)
    {
        string ending = areMissing ? ". For now it counts as missing." : ", or treat flagged days as missing (--flagged missing).";
        return
        [
            .. flags.Take(MostWarnings).Select(flag => flag.Describe(dates) + ending),
            .. flags.Count > MostWarnings ? [$"{flags.Count - MostWarnings} later places are flagged too."] : (string[])[],
        ];
    }

    private static List<DataFlag> Jumps(ReadOnlySpan<double> returns, bool isLogPercent)
    {
        List<DataFlag> flags = [];
        double overall = UsualSize(returns);
        for (int t = 0; overall > 0 && t < returns.Length; t++)
        {
            if (!(Math.Abs(returns[t]) > ReturnFaults.LeastSize * overall))
            {
                continue;
            }

            double usual = UsualSizeAround(returns, t, overall);
            DataFaults fault = ReturnFaults.Of(returns[t], usual, isLogPercent);
            if (fault != DataFaults.MissingCode && ReversalOf(returns, t, usual) is { } end)
            {
                flags.Add(new(DataFaults.Reversal, [t, end], returns[t]));
                t = end;
            }
            else if (fault != DataFaults.None)
            {
                flags.Add(new(fault, [t], returns[t]));
            }
        }

        return flags;
    }

    /// <summary>Measures that are huge beside their neighbours while their returns are not, as that of a wrong high or low is.</summary>
    private static List<DataFlag> WildMeasures(ReadOnlySpan<double> returns, ReadOnlySpan<double> measures)
    {
        // The root of a measure is a size, like that of a return.
        const double LeastSize = 15, LeastExcess = 4;
        double[] roots = Array.ConvertAll(measures.ToArray(), Math.Sqrt);
        double overall = UsualSize(roots);
        double overallReturn = overall > 0 ? UsualSize(returns) : 0;
        List<DataFlag> flags = [];
        for (int t = 0; overallReturn > 0 && t < roots.Length; t++)
        {
            double size = roots[t] > LeastSize * overall ? roots[t] / UsualSizeAround(roots, t, overall) : 0;
            if (size > LeastSize && size > LeastExcess * Math.Abs(returns[t]) / UsualSizeAround(returns, t, overallReturn))
            {
                flags.Add(new(DataFaults.MeasureOutlier, [t], returns[t]));
            }
        }

        return flags;
    }

    /// <summary>A real crash comes in a turbulent month or starts one, and an error does neither.</summary>
    private static double UsualSizeAround(ReadOnlySpan<double> values, int day, double overall)
    {
        double before = UsualSize(values[Math.Max(0, day - Neighbours)..day]);
        double after = UsualSize(values[(day + 1)..Math.Min(values.Length, day + 1 + Neighbours)]);
        return Math.Max(overall, Math.Max(before, after));
    }

    private static int? ReversalOf(ReadOnlySpan<double> returns, int day, double usual)
    {
        for (int t = day + 1; t < returns.Length && t <= day + ReversalDays; t++)
        {
            if (Math.Abs(returns[day]) > ReversalSize * usual && ReturnFaults.Reverses(returns[day], returns[t], usual))
            {
                return t;
            }
        }

        return null;
    }

    private static List<DataFlag> FrozenStretches(ReadOnlySpan<double> returns)
    {
        List<(int Start, int Length)> stretches = [];
        int repeats = 0;
        int values = 0;
        for (int start = 0, length; start < returns.Length; start += length)
        {
            length = 1;
            while (start + length < returns.Length && returns[start + length] == returns[start])
            {
                length++;
            }

            if (length >= ReturnFaults.LeastFrozenDays)
            {
                stretches.Add((start, length));
            }
            else
            {
                repeats += returns[start] == 0 ? length : length - 1;
                values += length;
            }
        }

        // A thinly traded or coarsely rounded price often stands still, and then only a longer stretch is suspect.
        double repeatChance = (double)repeats / Math.Max(values, 1);
        List<DataFlag> flags = [];
        foreach ((int start, int length) in stretches)
        {
            if (returns.Length * Math.Pow(repeatChance, length) < FrozenChance)
            {
                bool catchesUp = returns[start] == 0 && start + length < returns.Length;
                flags.Add(new(DataFaults.FrozenPrice, [.. Enumerable.Range(start, length + (catchesUp ? 1 : 0))], returns[start]));
            }
        }

        return flags;
    }

    /// <summary>The standard deviation of normal returns with the same median size, less the zeros; zero if there are few.</summary>
    private static double UsualSize(ReadOnlySpan<double> returns)
    {
        List<double> sizes = new(returns.Length);
        foreach (double value in returns)
        {
            if (Math.Abs(value) > 0)
            {
                sizes.Add(Math.Abs(value));
            }
        }

        sizes.Sort();
        return sizes.Count < LeastNeighbours ? 0 : sizes[sizes.Count / 2] / MedianSize;
    }
}
