using SvFast.Diagnostics;
using SvFast.Filters;
using SvFast.Fitting;
using SvFast.Samplers;
using SvFast.Simd;
using Candidate = SvFast.Comparison.FittedProposal.Candidate;

namespace SvFast.Comparison;

/// <summary>
/// Chib's (1995) identity, marginal likelihood = likelihood × prior / posterior at one point θ*. The likelihood comes from the particle
/// filter, and the posterior density from the detailed balance of a Metropolis-Hastings move (Chib and Jeliazkov, 2001):
/// <code>posterior(θ*) = q(θ*) E[α(θ → θ*)] / E[α(θ* → θ′)]</code>
/// The first mean is over the posterior, and the second over the latent variables given θ* and a draw θ′ from q. The move redraws the path
/// and its acceptance α includes the exact correction, so this is the density of the exact posterior and not of the mixture's.
/// </summary>
internal static class ChibEvidence
{
    private const int Chains = 16, Sweeps = 600, SweepsToSettle = 50, Particles = 10_000;

    public static Estimate Estimate(SvFit fit, FittedProposal proposal, IProgress<double>? progress, CancellationToken cancellation)
    {
        FitOptions options = new()
        {
            Chains = Chains,
            Seed = fit.Options.Seed,
            Threads = fit.Options.Threads,
            Mixture = fit.Diagnostics.Mixture ?? TableChoice.Finest,
        };
        RunPlan plan = new(fit.Model.Specification, options, fit.Returns.Length);
        ChainBlock[] blocks = new ChainScheduler([new(fit.Model, fit.Prepared, plan)], plan.Width).Blocks;
        Candidate centre = proposal.Centre;
        double[] Run(int sweepsToSettle, Func<Chain, Candidate> offer)
        {
            double[][] means = new double[blocks.Length][];
            Workers.For(
                blocks.Length, plan.Threads, b => means[b] = MeanAcceptance(blocks[b], sweepsToSettle, proposal, offer, cancellation),
                cancellation);
            return [.. means.SelectMany(block => block)];
        }

        // Both means come from the same chains, since each chain's tuning is part of its move.
        double[] inward = Run(plan.Warmup, _ => centre);
        progress?.Report(0.1);
        Array.ForEach(blocks, block => ((IOrdinateSampler)block).Hold(centre.Parameters));
        double[] outward = Run(SweepsToSettle, chain => proposal.DrawPair(chain.Random).Item1);
        progress?.Report(0.2);

        double meanIn = Moments.Mean(inward);
        double meanOut = Moments.Mean(outward);
        double ordinateError = Math.Sqrt(Moments.Variance([.. inward.Zip(outward, (a, b) => (a / meanIn) - (b / meanOut))]) / Chains);
        FilterOptions particles = new() { Kind = FilterKind.Particle, Particles = Particles, Seed = options.Seed };
        Estimate likelihood =
            Likelihood.Estimate(fit.Prepared.Values, fit.Model.Specification.At(centre.Parameters), particles, cancellation);
        progress?.Report(1);
        return new(
            likelihood.Value + centre.LogPriorOverProposal - Math.Log(meanIn / meanOut),
            double.Hypot(likelihood.StandardError, ordinateError));
    }

    /// <summary>Each chain's mean probability of accepting a move to the candidates that it is offered.</summary>
    private static double[] MeanAcceptance(
        ChainBlock block, int sweepsToSettle, FittedProposal proposal, Func<Chain, Candidate> offer, CancellationToken cancellation)
    {
        double[] means = new double[block.Chains.Length];
        for (int sweep = -sweepsToSettle; sweep < Sweeps && !cancellation.IsCancellationRequested; sweep++)
        {
            block.Sweep();
            if (sweep < 0)
            {
                continue;
            }

            Candidate[] candidates = Array.ConvertAll(block.Chains, offer.Invoke);
            double[] logRatios = ((IOrdinateSampler)block).Probe(Array.ConvertAll(candidates, candidate => candidate.Parameters));
            foreach ((int c, Chain chain) in block.Chains.Index())
            {
                double logRatio =
                    logRatios[c] + candidates[c].LogPriorOverProposal - proposal.At(chain.Current.Parameters).LogPriorOverProposal;
                means[c] += double.IsFinite(logRatio) ? Math.Exp(Math.Min(logRatio, 0)) / Sweeps : 0;
            }
        }

        return means;
    }
}
