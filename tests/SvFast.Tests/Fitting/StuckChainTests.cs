using static SvFast.Testing.SampleReturns;

namespace SvFast.Tests.Fitting;

public class StuckChainTests
{
    // The log return, in percent, of a two-for-one split.
    private const double Split = -69.3;

    // With so large a σ, the day's shock lies near the threshold of the outlier days.
    private static readonly double[] Returns = Simulated(400, at: new(mu: -0.8, phi: 0.88, sigma: 0.6, rho: -0.45)).With(300, Split);

    [Fact]
    public void No_chain_freezes_on_one_huge_return()
    {
        const int Draws = 40;
        SvFit fit = SvModel.Asv.Fit(Returns, new() { Chains = 128, Draws = Draws, Sampler = Sampler.Mixture });
        Assert.All(fit.Draws["sigma"].ToArray().Chunk(Draws), chain => Assert.InRange(chain.Distinct().Count(), Draws / 8, Draws));
    }

    [Fact]
    public void Restarted_chains_have_the_same_bits_alone_and_in_a_batch()
    {
        FitOptions options = new() { Chains = 60, Draws = 20, Sampler = Sampler.Mixture };
        var fits = new SvFit[2];
        SvModel.Asv.FitBatch([new("calm", Simulated(300)), new("split", Returns)], result => fits[result.Index] = result.Fit!, options);
        Assert.Equal(SvModel.Asv.Fit(Returns, options).Draws["sigma"], fits[1].Draws["sigma"]);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void The_index_with_a_split_converges(long seed)
    {
        double[] index = TestFiles.MarketReturns("series/sp500-2015-2018.csv");
        SvFit fit = SvModel.Asv.Fit([.. index[..900], Split, .. index[900..]], new() { Seed = seed, MaxDraws = 3000 });
        Assert.True(fit.Diagnostics.Converged);
    }
}
