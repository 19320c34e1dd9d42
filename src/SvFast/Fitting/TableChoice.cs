using SvFast.Models;
using SvFast.Samplers;

namespace SvFast.Fitting;

/// <summary>
/// Which mixture table to use. Narrow components fit better and mix worse, so the best table is the coarsest that the exact correction
/// still accepts most of the time.
/// </summary>
internal static class TableChoice
{
    public const MixtureTable Finest = MixtureTable.Refitted16;

    /// <summary>Below this acceptance in the warm-up, the finest table gives more effective draws per second.</summary>
    public const double LeastAcceptance = 0.55;

    // The log weight's variance grows with the length, and beyond this the ten-component tables fail the test above anyway.
    private const int LongSeries = 30_000;

    /// <summary>The table to try first; null for a sampler without one. Without the exact correction it is the most accurate one.</summary>
    public static MixtureTable? First(Specification model, Sampler sampler, int length, FitOptions options) => options switch
    {
        _ when sampler != Sampler.Mixture || model.Observation.IsNonparametric => null,
        { Mixture: not MixtureTable.Automatic } => options.Mixture,
        _ when length > LongSeries || options.Correction != Correction.Exact => Finest,
        _ => model.HasLeverage || model.InMean ? MixtureTable.Refitted10 : MixtureTable.Published10,
    };

    public static NormalMixture ToMixture(this MixtureTable table) => table switch
    {
        MixtureTable.Published7 => Mixtures.Published7,
        MixtureTable.Published10 => Mixtures.Published10,
        MixtureTable.Refitted10 => Mixtures.Refitted10,
        MixtureTable.Published30 => Mixtures.Published30,
        _ => Mixtures.Refitted16,
    };
}
