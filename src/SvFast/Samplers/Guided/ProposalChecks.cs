using SvFast.Diagnostics;
using SvFast.Models;

namespace SvFast.Samplers;

/// <summary>
/// Whether the guided proposal suits a series. Chains on a proposal that misses part of the posterior agree with each other and look
/// converged, so the usual diagnostics cannot tell.
/// </summary>
internal static class ProposalChecks
{
    // For normal log weights, a standard deviation of 0.86. Beyond it, short runs begin to miss the upper tail of σ.
    private const double LargestPathError = 2;

    // Over so many days a larger error is the sum of many small ones, and the same throughout the narrow posterior, so the efficiency
    // shows it. This one is a standard deviation of 1.5, which leaves an efficiency of 0.1.
    private const int LongSeries = 100_000;
    private const double LargestLongPathError = 3.5;

    // Below this the other samplers are about as fast.
    private const double LeastEfficiency = 0.08;

    // Above this Pareto shape, larger weights than any seen so far may carry much of the posterior.
    private const double LargestShape = 0.7;

    // As a part of the Monte Carlo error of a mean.
    private const double HarmlessInfluence = 0.25;

    // A path is poor if its log weight, less the backward pass's, is below this.
    private const double PoorPathLogWeight = -3;

    // Against exact references, 2% of poor paths went with 1% of the posterior missed, and 5% with a tenth of it.
    private const double MostPoorPaths = 0.01;

    public static bool PathsAreGood(GuidedSampler sampler) =>
        sampler.PathError <= (sampler.Series.Days < LongSeries ? LargestPathError : LargestLongPathError);

    public static bool IsEfficient(WeightTally weights) => weights.Efficiency >= LeastEfficiency;

    /// <summary>
    /// Whether the states keep clear of the edge of a link's range. Near it a small return's likelihood has a spike that no quartic
    /// follows. Those parameters then get too little weight, the map is fitted away from them, and the other checks may all pass.
    /// </summary>
    public static bool AvoidsEdge(StateEquation state, double poorPathFraction) => state.IsLinear || poorPathFraction <= MostPoorPaths;

    /// <summary>Whether a proposal is possible, but its path has far less weight than the backward pass expected.</summary>
    public static bool IsPoorPath(double logWeight, double pathLogWeight) =>
        double.IsFinite(logWeight) && pathLogWeight < PoorPathLogWeight;

    /// <summary>
    /// Whether the largest weights fall off fast enough. The shape is free of scale, so it can be high for weights that hardly differ.
    /// It therefore counts only if one more weight like the largest could move a mean by a fair part of its Monte Carlo error.
    /// </summary>
    public static bool CoversTails(WeightTally weights, double? shape) =>
        !(shape > LargestShape) || weights.LargestFraction * Math.Sqrt(weights.Efficiency * weights.Count) < HarmlessInfluence;
}
