using SvFast.Diagnostics;
using SvFast.Fitting;
using SvFast.Multivariate.Factor;
using SvFast.Simd;

namespace SvFast.Tests.Multivariate;

/// <summary>What a fit of very many parameters relies on.</summary>
public class LargeFitTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void The_suggested_number_of_factors_is_the_simulated_one(int factors)
    {
        MultivariateModel model = MultivariateModel.Factor with { Factors = factors };
        Assert.Equal(factors, MultivariateModel.SuggestFactors(model.Simulate(SamplePanels.StocksOf(model, 80), 2000).Returns));
    }

    /// <summary>Every chain here has mixed, and each parameter has 800 independent draws.</summary>
    [Fact]
    public void The_limit_of_R_hat_lets_many_mixed_parameters_pass_but_no_stray_chain()
    {
        const int Parameters = 2700, Chains = 4, Draws = 200;
        RandomStream random = new(1, 0);
        double RHat(double shift) => new PosteriorDraws(
            ["x"], Chains, [[.. Enumerable.Range(0, Chains * Draws).Select(k => random.NextNormal() + (k < Draws ? shift : 0))]], [])
            .Check(threads: 1)[0].RHat!.Value;
        double limit = Convergence.RHatLimitFor(Parameters, Chains);
        Assert.InRange(Enumerable.Range(0, Parameters).Max(_ => RHat(0)), Convergence.RHatLimit, limit);
        Assert.InRange(RHat(0.7), limit, 2);
        Assert.Equal(Convergence.RHatLimit, Convergence.RHatLimitFor(20, Chains));
    }

    [Fact]
    public void A_full_store_keeps_every_second_draw_of_each_chain()
    {
        DrawStore store = new(columns: 1, chains: 2);
        store.Grow(5);
        Enumerable.Range(0, 10).ToList().ForEach(k => store.Write(k / 5, k % 5, [k]));
        store.Halve();
        Assert.Equal([2, 4, 7, 9], store.Columns[0]);
    }

    [Fact]
    public void Only_other_factors_of_a_like_height_are_a_rival_mode()
    {
        double[] best = [1, 1, 1, 1, 1, -1, 0, 0];
        string? Warning(double logLikelihood, double[] loadings) => PilotRuns.WarnOfRivals([(0, best), (logLikelihood, loadings)], 2, 1000);
        double[] other = [1, 1, 1, 1, 0, 0, 1, -1];
        Assert.Contains("1 of 2 trial runs", Warning(-5, other));
        Assert.Null(Warning(-200, other));
        Assert.Null(Warning(-5, [-1, 1, 0, 0.1, 1, 1, 1, 1]));
    }
}
