namespace SvFast.Diagnostics;

/// <summary>The effective sample sizes of Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021). Null where they are undefined.</summary>
internal static class EffectiveSampleSize
{
    /// <summary>The smaller of the sizes for the 5% and the 95% quantile.</summary>
    public static double? Tail(ChainMatrix draws, OrderStatistics order)
    {
        return (Below(order.Quantile(0.05)), Below(order.Quantile(0.95))) is ({ } low, { } high) ? Math.Min(low, high) : null;

        double? Below(double quantile) => Of(draws.AtMost(quantile).Split());
    }

    /// <summary>
    /// The size for the mean, with the autocorrelations summed in pairs while those stay positive and falling (Geyer, 1992).
    /// </summary>
    public static double? Of(ChainMatrix draws)
    {
        if (draws.Length < 3 || draws.Variances() is not (double within, > 0 and double pooled))
        {
            return null;
        }

        Autocovariance covariance = new(draws);
        double sum = 0;
        double ceiling = double.PositiveInfinity;
        double even = 1;
        double odd = Correlation(1);
        for (int lag = 2; lag < draws.Length - 3 && even + odd > 0; lag += 2)
        {
            sum += ceiling = Math.Min(ceiling, even + odd);
            even = Correlation(lag);
            odd = Correlation(lag + 1);
        }

        // Half of the pair that ended the sum steadies the estimate for antithetic chains, and the floor bounds it.
        double time = (2 * sum) - 1 + (even > 0 || even + odd >= 0 ? even : 0);
        return draws.Values.Length / Math.Max(time, 1 / Math.Log10(draws.Values.Length));

        double Correlation(int lag) => 1 - ((within - covariance[lag]) / pooled);
    }
}
