using MathNet.Numerics.Distributions;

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

    /// <summary>
    /// The limit for the largest of many R-hats. In chains that have mixed, R-hat − 1 is about a multiple of a chi-square with one degree
    /// of freedom fewer than there are half chains. The limit grows from 1.01 as that law's 95% point does under Bonferroni's correction,
    /// so a run needs about the length for all its parameters that it would need for the slowest alone.
    /// </summary>
    public static double RHatLimitFor(int parameters, int chains)
    {
        const int Few = 20;
        const double Chance = 0.05;
        double Point(double chance) => ChiSquared.InvCDF((2 * chains) - 1, 1 - chance);
        return parameters <= Few ? RHatLimit : Math.Round(1 + ((RHatLimit - 1) * Point(Chance / parameters) / Point(Chance)), 3);
    }

    public bool Meets(double targetEss, double rHatLimit) => Ess >= targetEss && RHat <= rHatLimit;

    private static double? RHatOf(ChainMatrix draws) =>
        draws.Variances() is ( > 0 and double within, double pooled) ? Math.Sqrt(pooled / within) : null;
}
