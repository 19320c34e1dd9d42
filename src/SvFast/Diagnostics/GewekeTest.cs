namespace SvFast.Diagnostics;

internal static class GewekeTest
{
    /// <summary>
    /// Geweke's (1992) z score for a difference between the means of the first tenth and the last half of the chains, taken together.
    /// </summary>
    public static double? Z(ChainMatrix draws)
    {
        const int LeastDraws = 100;
        if (draws.Length < LeastDraws)
        {
            return null;
        }

        ChainMatrix early = draws.Slice(0, draws.Length / 10);
        ChainMatrix late = draws.Slice(draws.Length - (draws.Length / 2), draws.Length / 2);
        return VarianceOfMean(early) + VarianceOfMean(late) is { } variance
            ? (Moments.Mean(early.Values) - Moments.Mean(late.Values)) / Math.Sqrt(variance)
            : null;
    }

    private static double? VarianceOfMean(ChainMatrix draws) => Moments.Variance(draws.Values) / EffectiveSampleSize.Of(draws);
}
