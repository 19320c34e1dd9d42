using System.Runtime.CompilerServices;

namespace SvFast.DataChecks;

/// <summary>
/// What can be wrong with one return, given the usual size of the returns around it. Series and ticks are held to the same limits, which
/// real crashes seldom reach: in the daily returns of large stocks, the biggest are about twenty times the usual size.
/// </summary>
internal static class ReturnFaults
{
    /// <summary>In usual sizes. No smaller return has a fault.</summary>
    public const double LeastSize = 8;

    /// <summary>The fewest equal returns in a row that are suspect.</summary>
    public const int LeastFrozenDays = 5;

    private const double OutlierSize = 25;

    // A fall of a third is common news, so a split of 3 for 2 needs more evidence than the others.
    private const double SmallSplitSize = 15;

    // Daily returns that are usually smaller than this are fractions, and larger ones are in percent.
    private const double LargestFraction = 0.06;

    private static ReadOnlySpan<double> SplitRatios => [2, 3, 4, 5, 6, 7, 8, 10, 15, 20, 25, 30, 40, 50, 100, 1000];

    private static ReadOnlySpan<double> Codes => [-44, -55, -66, -77, -88, -99, -99.9, -99.99, -999, -9999, -99999, 999, 9999, 99999];

    /// <summary>Unless they are known to be log returns in percent, returns may also be simple ones, and may be fractions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static DataFaults Of(double value, double usualSize, bool isLogPercent) =>
        !(Math.Abs(value) > LeastSize * usualSize) ? DataFaults.None
        : Codes.Contains(value) ? DataFaults.MissingCode
        : IsSplit(value, usualSize, isLogPercent) ? DataFaults.Split
        : Math.Abs(value) > OutlierSize * usualSize ? DataFaults.Outlier
        : DataFaults.None;

    /// <summary>Whether the second return brings the price back to within a fifth of the first, as log returns or as simple ones.</summary>
    public static bool Reverses(double first, double second, double usualSize)
    {
        static bool Cancel(double a, double b) => Math.Abs(a + b) < 0.2 * Math.Abs(a);
        double unit = UnitOf(usualSize);
        return Cancel(first, second) || Cancel(double.LogP1(first / unit), double.LogP1(second / unit));
    }

    /// <summary>The cause and the remedy of one fault, to follow the words "The return".</summary>
    public static string Describe(DataFaults fault) => fault switch
    {
        DataFaults.MissingCode => "is a code that vendors use for a missing value. Mark it as missing",
        DataFaults.Split => "looks like a split or a misplaced decimal point. If it is not real, adjust or correct the prices",
        DataFaults.Reversal => "is undone at once, as that of a wrong price is. If it is not real, correct the price",
        DataFaults.MeasureOutlier => "comes with a range or measure far larger than it can explain. If that is not real, correct it",
        DataFaults.PriceAsReturn => "is close to the last price. If it is a price, send it as one",
        _ => "is far larger than the returns around it can explain. If it is not real, correct it",
    };

    private static double UnitOf(double usualSize) => usualSize < LargestFraction ? 1 : 100;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool IsSplit(double value, double usualSize, bool isLogPercent)
    {
        const double LargestTolerance = 0.07;
        double unit = isLogPercent ? 100 : UnitOf(usualSize);
        double tolerance = Math.Min(3 * usualSize / unit, LargestTolerance);
        foreach (double logChange in (ReadOnlySpan<double>)[value / unit, isLogPercent ? double.NaN : double.LogP1(value / unit)])
        {
            if (value < -SmallSplitSize * usualSize && Math.Abs(logChange + Math.Log(1.5)) < tolerance)
            {
                return true;
            }

            foreach (double ratio in SplitRatios)
            {
                if (Math.Abs(Math.Abs(logChange) - Math.Log(ratio)) < tolerance)
                {
                    return true;
                }
            }
        }

        return false;
    }
}
