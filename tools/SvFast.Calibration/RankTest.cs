using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace SvFast.Calibration;

/// <summary>Tests that a parameter's ranks, from 0 to <see cref="Replications.Draws"/>, are uniform.</summary>
internal sealed class RankTest(string parameter, int[] ranks)
{
    private const int Bins = 20, Outcomes = Replications.Draws + 1;

    public string Parameter => parameter;

    public int[] Counts { get; } = [.. Enumerable.Range(0, Bins).Select(bin => ranks.Count(rank => rank * Bins / Outcomes == bin))];

    /// <summary>Pearson's chi-squared test of the bins' counts, which detects any departure from uniformity.</summary>
    public double ShapePValue
    {
        get
        {
            double expected = (double)ranks.Length / Bins;
            double statistic = Counts.Sum(count => Math.Pow(count - expected, 2) / expected);
            return SpecialFunctions.GammaUpperRegularized((Bins - 1) / 2.0, statistic / 2);
        }
    }

    /// <summary>The z-test of the mean rank, which has more power against a bias.</summary>
    public double MeanPValue
    {
        get
        {
            double error = Math.Sqrt(((Outcomes * Outcomes) - 1) / 12.0 / ranks.Length);
            return 2 * Normal.CDF(0, error, -Math.Abs(ranks.Average() - (Replications.Draws / 2.0)));
        }
    }

    /// <summary>Whether all pass, at a level of 1% for them together (Bonferroni).</summary>
    public static bool AllPass(IReadOnlyList<RankTest> tests) =>
        tests.All(test => Math.Min(test.ShapePValue, test.MeanPValue) > 0.01 / (2 * tests.Count));
}
