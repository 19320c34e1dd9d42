using MathNet.Numerics.Distributions;
using SvFast.Diagnostics;
using SvFast.Kernels;
using SvFast.Samplers;
using SvFast.Simd;

namespace SvFast.Tests.Samplers;

/// <summary>
/// Geweke's (2004) test. Alternating the sampler with a fresh draw of the returns leaves the joint distribution invariant, so every
/// parameter must come out with its prior, and the path with its stationary law. Each is mapped to a standard normal, whose mean and
/// variance are checked.
/// </summary>
public class JointDistributionTests
{
    private const int Days = 24, Chains = 16, Rounds = 8000, Warmup = 300;
    private const double Limit = 4;

    private static readonly SvModel Model = SvModel.Asv with
    {
        Priors = Priors.Omori with
        {
            Mu = Prior.Normal(-1, 0.5),
            Phi = Prior.Beta(8, 2),
            SigmaSquared = Prior.InverseGamma(5, 1),
            Rho = Prior.Beta(2, 5),
        },
    };

    // So rough that only a correct accept-reject step, with a correct fallback after a refusal, can make up for it.
    private static readonly Mixture Crude = new(
    [
        MixtureComponent.WithLeastSquaresLine(0.45, 0.25, 0.8),
        MixtureComponent.WithLeastSquaresLine(0.4, -1.8, 2),
        MixtureComponent.WithLeastSquaresLine(0.15, -4.5, 9),
    ]);

    [Fact]
    public void The_mixture_sampler_keeps_the_joint_distribution() => Assert.InRange(WorstScore(Model, Mixtures.Refitted10), 0, Limit);

    [Fact]
    public void The_correction_makes_even_a_crude_mixture_exact() => Assert.InRange(WorstScore(Model, Crude), 0, Limit);

    [Fact]
    public void The_test_fails_without_the_correction() => Assert.True(WorstScore(Model, Crude, corrected: false) > 2 * Limit);

    // New returns renew both sets of indicators, so the falling back on the spare set is tested best on returns that stay.
    [Fact]
    public void A_crude_mixture_is_exact_over_a_long_run_on_the_same_returns()
    {
        const int Sweeps = 40_000;
        SvParameters at = new(0, 0.8, 0.6, -0.7);
        double[] returns = [-3, 0.02, 2.5, -0.01, 0.05, 4, -0.03, 0.01], h = new double[returns.Length];
        QuadratureSmoother exact = new(at, returns);
        SamplerSettings settings = new(SvModel.Asv.FixedAt(at).CreateSpace(), returns.Length, Crude, Corrected: true);
        double[][] errors = [.. returns.Select(_ => new double[Chains * Sweeps])];
        double[] means = Array.ConvertAll(exact.Smoothed, law => exact.Mean(law, x => x));
        int first = 0;
        foreach (ChainBlock block in settings.CreateBlocks(LaneWidths.Widest, 1, Chains, Warmup))
        {
            Array.ForEach([.. Enumerable.Range(0, block.Chains.Length)], lane => block.Load(lane, returns, scale: 1));
            for (int sweep = -Warmup; sweep < Sweeps; sweep++)
            {
                block.Sweep();
                for (int lane = 0; sweep >= 0 && lane < block.Chains.Length; lane++)
                {
                    block.CopyLogVariance(lane, h);
                    for (int t = 0; t < h.Length; t++)
                    {
                        errors[t][((first + lane) * Sweeps) + sweep] = h[t] - means[t];
                    }
                }
            }

            first += block.Chains.Length;
        }

        Assert.InRange(errors.Max(Discrepancy), 0, Limit);
    }

    [Fact]
    public void The_single_move_sampler_keeps_the_joint_distribution() => Assert.InRange(WorstScore(Model, mixture: null), 0, Limit);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Other_priors_hold_too_with_mu_among_the_coordinates(bool mixtureSampler)
    {
        Priors priors = Priors.Omori with { Mu = Prior.Uniform(-2, 0), Phi = Prior.Normal(0.7, 0.2), SigmaSquared = Prior.Gamma(3, 12) };
        Assert.InRange(WorstScore(SvModel.Sv with { Priors = priors }, mixtureSampler ? Mixtures.Published10 : null), 0, Limit);
    }

    private static double WorstScore(SvModel model, Mixture? mixture, bool corrected = true)
    {
        ChainBlock[] blocks =
            new SamplerSettings(model.CreateSpace(), Days, mixture, corrected).CreateBlocks(LaneWidths.Widest, 1, Chains, Warmup);
        RandomStream random = new(2, 0);
        double[][] scores = [.. Enumerable.Range(0, model.Parameters.Length + 2).Select(_ => new double[Chains * Rounds])];
        double[] h = new double[Days + 1], returns = new double[Days];
        foreach ((int index, ChainBlock block) in blocks.Index())
        {
            for (int round = -Warmup; round < Rounds; round++)
            {
                foreach ((int lane, Chain chain) in block.Chains.Index())
                {
                    SvParameters at = chain.Sweeps == 0 ? new(0, 0, 1) : chain.Current.Parameters;
                    block.CopyLogVariance(lane, h);
                    DrawReturns(at, h, random, returns);
                    block.Load(lane, returns, SvFast.Models.Observations.Scale(returns));
                    foreach ((int k, double score) in round < 0 ? [] : NormalScores(model, at, h).Index())
                    {
                        scores[k][(((index * blocks[0].Chains.Length) + lane) * Rounds) + round] = score;
                    }
                }

                // Several sweeps on the same returns, so that the mixture sampler's spare indicators come into play.
                for (int sweep = 0; sweep < (mixture is null ? 12 : 3); sweep++)
                {
                    block.Sweep();
                }
            }
        }

        return scores.Max(z => Math.Max(Discrepancy(z), Discrepancy(Array.ConvertAll(z, value => (value * value) - 1))));
    }

    /// <summary>Given the path, ε is N(ρ η, 1 − ρ²). Some days are left missing.</summary>
    private static void DrawReturns(SvParameters at, double[] h, RandomStream random, double[] returns)
    {
        for (int t = 0; t < returns.Length; t++)
        {
            double epsilon = (at.Rho * Shock(at, h, t)) + (Math.Sqrt(1 - (at.Rho * at.Rho)) * random.NextNormal());
            returns[t] = t is 0 or 9 or 10 ? double.NaN : epsilon * Math.Exp(h[t] / 2);
        }
    }

    private static double Shock(SvParameters at, double[] h, int t) => (h[t + 1] - at.Mu - (at.Phi * (h[t] - at.Mu))) / at.Sigma;

    private static IEnumerable<double> NormalScores(SvModel model, SvParameters at, double[] h) => model.Parameters
        .Select(p => Normal.InvCDF(0, 1, Cdf(p.PriorIn(model.Priors), Math.Pow(p.Get(at), p.PriorIsOnSquare ? 2 : 1), p.Domain.IsBounded)))
        .Append((h[Days / 2] - at.Mu) * Math.Sqrt(1 - (at.Phi * at.Phi)) / at.Sigma)
        .Append(Shock(at, h, Days - 1));

    private static double Cdf(Prior prior, double x, bool withinOne)
    {
        double Gaussian(double value) => Normal.CDF(prior.First, prior.Second, value);
        return prior.Family.Name switch
        {
            "normal" => withinOne ? (Gaussian(x) - Gaussian(-1)) / (Gaussian(1) - Gaussian(-1)) : Gaussian(x),
            "uniform" => ContinuousUniform.CDF(prior.First, prior.Second, x),
            "beta" => Beta.CDF(prior.First, prior.Second, (x + 1) / 2),
            "gamma" => Gamma.CDF(prior.First, prior.Second, x),
            _ => InverseGamma.CDF(prior.First, prior.Second, x),
        };
    }

    /// <summary>The mean over its standard error. A chain that hardly moves would pass for want of power, so that fails too.</summary>
    private static double Discrepancy(double[] values)
    {
        double ess = EffectiveSampleSize.Of(new(values, Chains))!.Value;
        Assert.True(ess > 1000, $"Only {ess:F0} effective draws.");
        return Math.Abs(Moments.Mean(values)) / Math.Sqrt(Moments.Variance(values) / ess);
    }
}
