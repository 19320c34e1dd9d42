using SvFast.Diagnostics;
using SvFast.Filters;
using SvFast.Models;
using SvFast.Simd;
using Candidate = SvFast.Comparison.FittedProposal.Candidate;

namespace SvFast.Comparison;

/// <summary>The marginal likelihood as the mean of likelihood × prior / proposal, over antithetic pairs.</summary>
/// <remarks>A particle filter's likelihood is noisy but unbiased, so it serves as well, with a larger standard error.</remarks>
internal static class ImportanceEvidence
{
    private const double GridError = 0.01, ParticleError = 0.05;
    private const int PairsPerRound = 100, LeastRounds = 3, MostRounds = 50, MostParticleRounds = 15, Particles = 2000;

    public static Estimate Estimate(SvFit fit, FittedProposal proposal, IProgress<double>? progress, CancellationToken cancellation)
    {
        RandomStream random = new(fit.Options.Seed, RandomStream.Evidence);
        FitOptions options = fit.Options;
        FilterOptions filter = new FilterOptions { Particles = Particles, Seed = options.Seed }.For(fit.Model.Components);
        double wantedError = filter.Kind == FilterKind.Grid ? GridError : ParticleError;
        int mostRounds = filter.Kind == FilterKind.Grid ? MostRounds : MostParticleRounds;
        List<double> logWeights = [];
        double done = 0;
        for (int round = 1; ; round++)
        {
            (Candidate First, Candidate Second)[] pairs = [.. Enumerable.Range(0, PairsPerRound).Select(_ => proposal.DrawPair(random))];
            double[] means = new double[pairs.Length];
            double Pair(int i, int stream) => LogMeanOf(LogWeight(pairs[i].First, stream), LogWeight(pairs[i].Second, stream + 1));
            Workers.For(pairs.Length, options.Threads, i => means[i] = Pair(i, 2 * (logWeights.Count + i)), cancellation);
            logWeights.AddRange(means);
            Estimate estimate = LogMean.Of([.. logWeights]);
            double needed = Math.Clamp(round * Math.Pow(estimate.StandardError / wantedError, 2), LeastRounds, mostRounds);
            if (progress is not null)
            {
                done = Math.Clamp(round / needed, done, 1);
                progress.Report(done);
            }

            if (round >= needed)
            {
                return estimate;
            }
        }

        double LogWeight(Candidate candidate, int stream)
        {
            FixedModel model = fit.Model.Specification.At(candidate.Parameters);
            if (!candidate.IsPossible || (filter.Kind == FilterKind.Grid && !GridSize.IsFeasible(model)))
            {
                return double.NegativeInfinity;
            }

            var series = ReducedSeries.Of(fit.Model.Specification, fit.Prepared, candidate.Parameters);
            return candidate.LogPriorOverProposal + (filter.Kind == FilterKind.Grid
                ? Likelihood.Estimate(series, model, filter, cancellation).Value
                : Likelihood.Run(StateFilter.Create(model, filter, stream), series, cancellation));
        }
    }

    private static double LogMeanOf(double a, double b) => a == b ? a : Math.Max(a, b) + Math.Log((1 + Math.Exp(-Math.Abs(a - b))) / 2);
}
