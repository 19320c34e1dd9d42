using SvFast.Diagnostics;

namespace SvFast.Risk;

/// <summary>Diebold and Mariano's (1995) test that two series of scores have the same mean.</summary>
internal static class DieboldMariano
{
    /// <summary>With fewer days the statistic is far from normal.</summary>
    public const int LeastDays = 30;

    /// <summary>
    /// The z score of the mean of first − second. Its variance is Newey and West's (1987), over ⌈∛n⌉ lags:
    /// (γ(0) + 2 Σ (1 − k / (lags + 1)) γ(k)) / n. It is null if either series is, if they are short, or if their difference is constant.
    /// </summary>
    public static HypothesisTest? Test(double[]? first, double[]? second)
    {
        if (first is null || second is null || first.Length < LeastDays)
        {
            return null;
        }

        double[] differences = [.. first.Zip(second, (one, other) => one - other)];
        int lags = (int)Math.Ceiling(Math.Cbrt(differences.Length));
        Autocovariance covariance = new(new(differences, 1));
        double longRunVariance = covariance[0] + (2 * Enumerable.Range(1, lags).Sum(k => (1 - (k / (lags + 1.0))) * covariance[k]));
        double z = Moments.Mean(differences) / Math.Sqrt(longRunVariance / differences.Length);
        return double.IsFinite(z) ? PitTests.TwoSided(z) : null;
    }
}
