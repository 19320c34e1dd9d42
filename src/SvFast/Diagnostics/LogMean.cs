namespace SvFast.Diagnostics;

internal static class LogMean
{
    /// <summary>The log of the mean of independent values that are given as logarithms, with its standard error by the jackknife.</summary>
    /// <remarks>Where one value dominates, the jackknife shows it; the delta method's error can never exceed one.</remarks>
    public static Estimate Of(double[] logs)
    {
        double[] shares = ImportanceWeights.Normalise(logs);
        double[] without = Array.ConvertAll(shares, share => Math.Log(Math.Max(1 - share, double.Epsilon)));
        int top = Array.IndexOf(logs, logs.Max());
        double logTotal = LogSum(logs);
        without[top] = LogSum([.. logs[..top], .. logs[(top + 1)..]]) - logTotal;
        return new(logTotal - Math.Log(logs.Length), (logs.Length - 1) * Math.Sqrt(Moments.Variance(without) / logs.Length));
    }

    private static double LogSum(double[] logs)
    {
        double largest = logs.Max();
        return largest + Math.Log(logs.Sum(log => Math.Exp(log - largest)));
    }
}
