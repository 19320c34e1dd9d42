namespace SvFast.Diagnostics;

internal static class BatchMeans
{
    /// <summary>
    /// The Monte Carlo standard error of the mean, from the scatter of batches that never straddle two chains. A batch is √n draws long,
    /// or twenty autocorrelation times if that is more. With weights, it is the error of the weighted mean, by the delta method.
    /// </summary>
    public static double? StandardError(ChainMatrix draws, ReadOnlySpan<double> weights, double autocorrelationTime)
    {
        int perChain = Math.Max(1, (int)(draws.Length / Math.Max(Math.Sqrt(draws.Length), 20 * autocorrelationTime)));
        int batches = perChain * draws.Chains;
        int count = draws.Values.Length;
        if (batches < 2)
        {
            return null;
        }

        double mean = Moments.Mean(draws.Values, weights);
        double squares = 0;
        for (int batch = 0, i = 0; batch < batches; batch++)
        {
            double share = 0;
            for (long end = (long)count * (batch + 1) / batches; i < end; i++)
            {
                share += (draws.Values[i] - mean) * (weights.IsEmpty ? 1.0 / count : weights[i]);
            }

            squares += share * share;
        }

        return Math.Sqrt(squares * batches / (batches - 1));
    }
}
