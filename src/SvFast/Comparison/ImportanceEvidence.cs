using SvFast.Diagnostics;
using SvFast.Filters;
using SvFast.Simd;
using Candidate = SvFast.Comparison.FittedProposal.Candidate;

namespace SvFast.Comparison;

/// <summary>The marginal likelihood as the mean of likelihood × prior / proposal, over antithetic pairs.</summary>
internal static class ImportanceEvidence
{
    private const double WantedError = 0.01;
    private const int PairsPerRound = 100, LeastRounds = 3, MostRounds = 50;

    public static Estimate Estimate(
        double[] returns, FittedProposal proposal, FitOptions options, IProgress<double>? progress, CancellationToken cancellation)
    {
        (RandomStream random, FilterOptions grid) = (new(options.Seed, RandomStream.Evidence), new());
        (List<double> logWeights, double done) = ([], 0);
        for (int round = 1; ; round++)
        {
            (Candidate First, Candidate Second)[] pairs = [.. Enumerable.Range(0, PairsPerRound).Select(_ => proposal.DrawPair(random))];
            double[] means = new double[pairs.Length];
            Workers.For(
                pairs.Length, options.Threads, i => means[i] = LogMeanOf(LogWeight(pairs[i].First), LogWeight(pairs[i].Second)),
                cancellation);
            logWeights.AddRange(means);
            Estimate estimate = LogMean.Of([.. logWeights]);
            double needed = Math.Clamp(round * Math.Pow(estimate.StandardError / WantedError, 2), LeastRounds, MostRounds);
            progress?.Report(done = Math.Clamp(round / needed, done, 1));
            if (round >= needed || round == MostRounds)
            {
                return estimate;
            }
        }

        double LogWeight(Candidate candidate) => candidate.IsPossible && GridSize.IsFeasible(candidate.Parameters)
            ? candidate.LogPriorOverProposal + Likelihood.Estimate(returns, candidate.Parameters, grid, cancellation).Value
            : double.NegativeInfinity;
    }

    private static double LogMeanOf(double a, double b) => a == b ? a : Math.Max(a, b) + Math.Log((1 + Math.Exp(-Math.Abs(a - b))) / 2);
}
