using SvFast.Diagnostics;
using SvFast.Filters;
using SvFast.Fitting;
using SvFast.Models;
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
    private const int Chains = 16, Sweeps = 600, ReducedRunBurnIn = 50, Particles = 10_000;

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
        double[] Run(int burnIn, Func<Chain, Candidate> propose)
        {
            double[][] means = new double[blocks.Length][];
            Workers.For(
                blocks.Length, plan.Threads, b => means[b] = MeanAcceptance(blocks[b], burnIn, proposal, propose, cancellation),
                cancellation);
            return [.. means.SelectMany(block => block)];
        }

        // Both means come from the same chains, since each chain's tuning is part of its move.
        double[] numerators = Run(plan.Warmup, _ => centre);
        progress?.Report(0.1);
        Array.ForEach(blocks, block => ((IOrdinateSampler)block).FixParameters(centre.Parameters));
        double[] denominators = Run(ReducedRunBurnIn, chain => proposal.DrawPair(chain.Random).Item1);
        progress?.Report(0.2);

        double numerator = Moments.Mean(numerators);
        double denominator = Moments.Mean(denominators);
        double[] relativeErrors = [.. numerators.Zip(denominators, (a, b) => (a / numerator) - (b / denominator))];
        double ordinateError = Math.Sqrt(Moments.Variance(relativeErrors) / Chains);
        FilterOptions particles = new() { Kind = FilterKind.Particle, Particles = Particles, Seed = options.Seed };
        var series = ReducedSeries.Of(fit.Model.Specification, fit.Prepared, centre.Parameters);
        Estimate likelihood = Likelihood.Estimate(series, fit.Model.Specification.At(centre.Parameters), particles, cancellation);
        progress?.Report(1);
        return new(
            likelihood.Value + centre.LogPriorOverProposal - Math.Log(numerator / denominator),
            double.Hypot(likelihood.StandardError, ordinateError));
    }

    /// <summary>Each chain's mean probability of accepting a move to its proposed candidates.</summary>
    private static double[] MeanAcceptance(
        ChainBlock block, int burnIn, FittedProposal proposal, Func<Chain, Candidate> propose, CancellationToken cancellation)
    {
        double[] means = new double[block.Chains.Length];
        for (int sweep = -burnIn; sweep < Sweeps && !cancellation.IsCancellationRequested; sweep++)
        {
            block.Sweep();
            if (sweep < 0)
            {
                continue;
            }

            Candidate[] candidates = Array.ConvertAll(block.Chains, propose.Invoke);
            SvParameters[] parameters = Array.ConvertAll(candidates, candidate => candidate.Parameters);
            double[] logRatios = ((IOrdinateSampler)block).LogAcceptanceRatios(parameters);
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
