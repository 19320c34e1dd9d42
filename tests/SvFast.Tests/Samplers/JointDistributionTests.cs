using SvFast.Fitting;
using SvFast.Parameters;
using SvFast.Samplers;
using SvFast.Simd;
using static SvFast.Tests.Samplers.JointDistribution;

namespace SvFast.Tests.Samplers;

public class JointDistributionTests
{
    private const int Rounds = 4000;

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
    private static readonly NormalMixture Crude = new(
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
        double[] returns = [-3, 0.02, 2.5, -0.01, 0.05, 4, -0.03, 0.01];
        double[] h = new double[returns.Length];
        QuadratureSmoother exact = new(at, returns);
        SamplerSettings settings = new(SvModel.Asv.FixedAt(at).Specification, returns.Length, Sampler.Mixture, Crude);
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
        Slow.Skip();
        Priors priors = Priors.Omori with { Mu = Prior.Uniform(-2, 0), Phi = Prior.Normal(0.5, 0.15), SigmaSquared = Prior.Gamma(3, 12) };
        Assert.InRange(WorstScore(SvModel.Sv with { Priors = priors }, mixtureSampler ? Mixtures.Published10 : null), 0, Limit);
    }

    [Theory]
    [InlineData("asv", Sampler.Block)]
    [InlineData("asv-t", Sampler.Mixture)]
    [InlineData("asv-g", Sampler.Mixture)]
    [InlineData("svml", Sampler.Mixture)]
    [InlineData("svml", Sampler.Mixture, MixtureTable.Published30)]
    [InlineData("svml+ar1", Sampler.SingleMove)]
    [InlineData("asv-t+ar1", Sampler.Mixture)]
    [InlineData("superposition", Sampler.Mixture)]
    [InlineData("svml-boxcox", Sampler.Block)]
    [InlineData("asv-dp", Sampler.Mixture)]
    public void Every_other_sampler_keeps_it_too(string name, Sampler sampler, MixtureTable table = MixtureTable.Refitted10)
    {
        Slow.Skip();

        // The priors keep the components in order and the Box-Cox state in range, so that no constraint reshapes them.
        Priors priors = (Model.Priors with { Phi = Prior.Uniform(0.5, 0.85), SigmaSquared = Prior.Uniform(0.05, 0.3) })
            .With("rho", Prior.Uniform(-0.8, -0.2)).With("nu", Prior.Gamma(4, 0.5)).With("tau2", Prior.Gamma(2, 3))
            .With("beta", Prior.Normal(0.4, 0.3)).With("delta", Prior.Uniform(-0.2, 0.12))
            .With("phi_2", Prior.Uniform(-0.5, 0.5)).With("sigma2_2", Prior.Gamma(4, 20)).With("rho_2", Prior.Uniform(-0.2, 0.5))
            .With("intercept", Prior.Normal(0.2, 0.2)).With("ar1", Prior.Normal(0.1, 0.2));

        // A narrow prior of mu would hold a Dirichlet process's wide clusters for thousands of rounds.
        priors = name == "asv-dp" ? priors with { Mu = Prior.Normal(-1, 1.5) } : priors;
        JointDistribution test = new(SampleReturns.Named(name) with { Priors = priors }, sampler, table.ToMixture());
        Assert.InRange(test.WorstScore(name == "asv-dp" ? 2 * Rounds : Rounds / 2), 0, Limit);
    }

    [Fact]
    public void A_crude_mixture_is_exact_when_the_scales_change_the_returns_between_sweeps()
    {
        SvModel model = Model with { ErrorLaw = ErrorLaw.StudentT, Priors = Model.Priors with { Nu = Prior.Gamma(4, 0.5) } };
        Assert.InRange(WorstScore(model, Crude), 0, Limit);
    }

    private static double WorstScore(SvModel model, NormalMixture? mixture, bool corrected = true) =>
        new JointDistribution(model, mixture is null ? Sampler.SingleMove : Sampler.Mixture, mixture, corrected).WorstScore(Rounds);
}
