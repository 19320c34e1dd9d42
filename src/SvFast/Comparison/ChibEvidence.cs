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
        FitOptions options = new() { Chains = Chains, Seed = fit.Options.Seed, Threads = fit.Options.Threads };
        MixtureTable table = fit.Diagnostics.Mixture ?? TableChoice.Finest;
        ChainRunner runner = new(fit.Model, fit.Prepared, new(options, fit.Returns.Length), table, cancellation);
        Candidate centre = proposal.Centre;

        // Both means come from the same chains, since each chain's tuning is part of its move.
        runner.Advance(RunPlan.DefaultWarmup);
        double[] inward = MeanAcceptance(runner, proposal, _ => centre, cancellation);
        progress?.Report(0.1);
        Array.ForEach(runner.Blocks, block => ((IOrdinateSampler)block).Hold(centre.Parameters));
        runner.Advance(SweepsToSettle);
        double[] outward = MeanAcceptance(runner, proposal, chain => proposal.DrawPair(chain.Random).Item1, cancellation);
        progress?.Report(0.2);

        (double meanIn, double meanOut) = (Moments.Mean(inward), Moments.Mean(outward));
        double ordinateError = Math.Sqrt(Moments.Variance([.. inward.Zip(outward, (a, b) => (a / meanIn) - (b / meanOut))]) / Chains);
        FilterOptions particles = new() { Kind = FilterKind.Particle, Particles = Particles, Seed = options.Seed };
        Estimate likelihood = Likelihood.Estimate(fit.Prepared.Values, centre.Parameters, particles, cancellation);
        progress?.Report(1);
        return new(
            likelihood.Value + centre.LogPriorOverProposal - Math.Log(meanIn / meanOut), double.Hypot(likelihood.StandardError, ordinateError));
    }

    /// <summary>Each chain's mean probability of accepting a move to the candidates that it is offered.</summary>
    private static double[] MeanAcceptance(
        ChainRunner runner, FittedProposal proposal, Func<Chain, Candidate> offer, CancellationToken cancellation)
    {
        double[][] means = [.. runner.Blocks.Select(block => new double[block.Chains.Length])];
        Workers.For(runner.Blocks.Length, runner.Threads, Run, cancellation);
        return [.. means.SelectMany(block => block)];

        void Run(int index)
        {
            ChainBlock block = runner.Blocks[index];
            for (int sweep = 0; sweep < Sweeps && !cancellation.IsCancellationRequested; sweep++)
            {
                block.Sweep();
                Candidate[] candidates = Array.ConvertAll(block.Chains, offer.Invoke);
                double[] logRatios = ((IOrdinateSampler)block).Probe(Array.ConvertAll(candidates, candidate => candidate.Parameters));
                foreach ((int c, Chain chain) in block.Chains.Index())
                {
                    double logRatio = logRatios[c] + candidates[c].LogPriorOverProposal - proposal.At(chain.Current.Parameters).LogPriorOverProposal;
                    means[index][c] += double.IsFinite(logRatio) ? Math.Exp(Math.Min(logRatio, 0)) / Sweeps : 0;
                }
            }
        }
    }
}
