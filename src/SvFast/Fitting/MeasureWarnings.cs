using SvFast.Diagnostics;
using SvFast.Models;
using static System.FormattableString;

namespace SvFast.Fitting;

/// <summary>The reasons to doubt a series' measures, each with what to do about it.</summary>
internal static class MeasureWarnings
{
    public static IEnumerable<string> Of(PreparedSeries series)
    {
        if (series.GivenMeasures.Length == 0)
        {
            yield break;
        }

        SeriesSummary summary = series.Summary;
        int zeros = series.GivenMeasures.Where((measure, t) => measure == 0 && !double.IsNaN(series.Values[t])).Count();
        if (zeros > 0)
        {
            yield return Invariant($"The measure is zero on {zeros} of the days. It has no logarithm there, and counts as missing.");
        }

        if (2 * summary.Measures < summary.Observations)
        {
            yield return Invariant($"Only {summary.Measures} of the {summary.Observations} returns have a measure; ")
                + "check that the measures cover the same days.";
        }

        // A variance has a slope of one, a volatility of two, and something unrelated of zero.
        const double Errors = 3, Steepest = 1.4, Flattest = 0.5;
        if (Slope(series) is (double slope, double error) && (slope - (Errors * error) > Steepest || slope + (Errors * error) < Flattest))
        {
            yield return Invariant($"The returns' variance moves as the measure to the power {slope:F1}, and the model assumes 1; ")
                + (slope > 1 ? "if the measure is a volatility, square it." : "check that it is a variance of this series, in one unit.");
        }
    }

    /// <summary>
    /// The least-squares slope of the log of the squared returns' sum on that of the measures', over blocks of days, with its standard
    /// error. Null if there are few blocks.
    /// </summary>
    private static (double Slope, double Error)? Slope(PreparedSeries series)
    {
        const int BlockDays = 20, LeastBlocks = 10;
        int[][] blocks =
        [
            .. Enumerable.Range(0, series.Values.Length).Where(t => !double.IsNaN(series.LogMeasures[t]) && series.Values[t] != 0)
                .Chunk(BlockDays).Where(block => block.Length == BlockDays),
        ];
        if (blocks.Length < LeastBlocks)
        {
            return null;
        }

        double[] x = Centred(Array.ConvertAll(blocks, block => Math.Log(block.Sum(t => series.GivenMeasures[t]))));
        double[] y = Centred(Array.ConvertAll(blocks, block => Math.Log(block.Sum(t => series.Values[t] * series.Values[t]))));
        double slope = Moments.Dot(x, y) / Moments.Dot(x, x);
        return (slope, Math.Sqrt(((Moments.Dot(y, y) / Moments.Dot(x, x)) - (slope * slope)) / (blocks.Length - 2)));
    }

    private static double[] Centred(double[] values)
    {
        double mean = Moments.Mean(values);
        return Array.ConvertAll(values, value => value - mean);
    }
}
