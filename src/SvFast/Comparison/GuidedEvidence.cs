using SvFast.Diagnostics;
using SvFast.Samplers;
using SvFast.Simd;

namespace SvFast.Comparison;

/// <summary>
/// The marginal likelihood as the mean weight of the guided sampler's proposals. They are drawn again from the fit's seed, so a saved fit
/// gives the same figure as a fresh one, and a short fit as precise a figure as a long one.
/// </summary>
internal static class GuidedEvidence
{
    private const double WantedError = 0.01;
    private const int ProposalsPerRound = 2048, MostRounds = 64;

    /// <summary>The estimate; null if the proposal does not suit the series.</summary>
    public static Estimate? Estimate(SvFit fit, IProgress<double>? progress, CancellationToken cancellation)
    {
        FitOptions options = fit.Options;
        GuidedSampler sampler = new(fit.Model.Specification, fit.Prepared, options.Seed, Workers.Count(options.Threads), LaneWidths.Widest);
        if (!sampler.Adapt(fit.PosteriorMean, ProposalsPerRound, cancellation) || !ProposalChecks.PathsAreGood(sampler))
        {
            return null;
        }

        WeightTally weights = new();
        double done = 0;
        for (int round = 1; done < 1; round++)
        {
            sampler.Draw(weights.Count, weights.Count + ProposalsPerRound, _ => false, Take, cancellation);
            if (!ProposalChecks.IsEfficient(weights))
            {
                return null;
            }

            double needed = Math.Min(round * Math.Pow(weights.LogMeanError / WantedError, 2), MostRounds);
            done = Math.Clamp(round / needed, done, 1);
            progress?.Report(done);
        }

        return ProposalChecks.CoversTails(weights, weights.ParetoShape())
            ? new(weights.LogMean + sampler.LogNormaliser, weights.LogMeanError)
            : null;

        void Take(ProposalBatch batch)
        {
            for (int i = 0; i < batch.Count; i++)
            {
                weights.Add(batch.LogWeight(i));
            }
        }
    }
}
