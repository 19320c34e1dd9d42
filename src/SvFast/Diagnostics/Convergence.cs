namespace SvFast.Diagnostics;

/// <summary>
/// The two figures that decide when a run stops: bulk ESS and rank-normalised split R-hat (Vehtari, Gelman, Simpson, Carpenter and
/// Bürkner, 2021). Null where they are undefined: for a constant, or for chains of fewer than twelve draws.
/// </summary>
internal readonly record struct Convergence(double? Ess, double? RHat)
{
    public const double RHatLimit = 1.01;

    private const int LeastDraws = 12;

    /// <summary>With <paramref name="weights"/>, the ESS is cut by Kish's factor for unequal weights.</summary>
    public static Convergence Of(ChainMatrix draws, OrderStatistics order, ReadOnlySpan<double> weights)
    {
        if (draws.Length < LeastDraws)
        {
            return default;
        }

        // Chains of odd length lose their middle draw, and so need an order of their own.
        ChainMatrix halves = draws.Split();
        double median = order.Quantile(0.5);
        order = draws.Length % 2 == 0 ? order : new(halves.Values);
        ChainMatrix bulk = halves with { Values = order.NormalScores() };
        ChainMatrix folded = halves with { Values = order.Fold(median).NormalScores() };
        double? rHat = (RHatOf(bulk), RHatOf(folded)) is ({ } location, { } scale) ? Math.Max(location, scale) : null;
        return new(EffectiveSampleSize.Of(bulk) * ImportanceWeights.EffectiveShare(weights), rHat);
    }

    public bool Meets(double targetEss) => Ess >= targetEss && RHat <= RHatLimit;

    private static double? RHatOf(ChainMatrix draws) =>
        draws.Variances() is ( > 0 and double within, double pooled) ? Math.Sqrt(pooled / within) : null;
}
