using MathNet.Numerics.Statistics;

namespace SvFast.Tests.Fitting;

public class ReferencePosteriorTests
{
    /// <summary>Each simulated case with every sampler that its model lists after the default, but for the guided one.</summary>
    public static TheoryData<string, Sampler> OtherSamplers => new(
        from key in ReferenceCase.SimulatedKeys
        let reference = ReferenceCase.Load(key)
        where reference.Prior is not null
        from sampler in reference.Samplers.Skip(1).Except([Sampler.Guided])
        select (key, sampler));

    [Theory]
    [MemberData(nameof(ReferenceCase.WithPosterior), MemberType = typeof(ReferenceCase))]
    public void The_default_sampler_matches_the_exact_posterior(string key)
    {
        ReferenceCase.SkipMarketAsSlow(key);
        var reference = ReferenceCase.Load(key);
        Slow.SkipSlowest(reference.IsBasic && reference.Returns.Length > 1200 && key != "sp500-1999-2018/asv/omori");
        Slow.SkipSlowest(key == "simulated/sv-boxcox");
        reference.SkipAsSlow("svm", "sv-t", "sv-g", "asv-boxcox");
        reference.AssertFitMatches(new() { TargetEss = reference.IsBasic || reference.Returns.Length <= 300 ? 4000 : 1500 });
    }

    /// <summary>It is fast enough for a closer look: every mean within 0.05 sd, beyond the reference's own error.</summary>
    [Theory]
    [MemberData(nameof(ReferenceCase.WithPosterior), MemberType = typeof(ReferenceCase))]
    public void The_guided_sampler_matches_the_exact_posterior_and_marginal_likelihood(string key)
    {
        var reference = ReferenceCase.Load(key);
        bool isNearEdge = key is "simulated/sv-boxcox" or "simulated/asv-boxcox";
        Slow.SkipSlowest(key == "simulated/sv-boxcox");
        if (isNearEdge || reference.Returns.Length > 1000 || (!reference.IsSimulated && !reference.IsBasic))
        {
            Slow.Skip();
        }

        SvFit fit = reference.AssertFitMatches(new() { TargetEss = 6000, Sampler = Sampler.Guided });
        Assert.All(reference.Parameters, one => Assert.Equal(one.Value.Mean, fit[one.Key].Mean, (0.05 * one.Value.Sd) + one.Value.Mcse));

        // The proposal cannot follow a state that moves this much in a day, or one that comes near the edge of the transform's range.
        bool mayFallBack = isNearEdge || reference.Parameters["sigma"].Mean > 0.7;
        Assert.True(fit.Diagnostics.Sampler == Sampler.Guided || mayFallBack);
        Estimate evidence = fit.LogMarginalLikelihood();
        double error = double.Hypot(evidence.StandardError, reference.LogMarginalLikelihoodSe);
        Assert.Equal(reference.LogMarginalLikelihood, evidence.Value, Math.Min(0.05, 4 * error));
    }

    [Theory]
    [MemberData(nameof(OtherSamplers))]
    public void The_other_samplers_match_it_on_simulated_series(string key, Sampler sampler)
    {
        Slow.SkipSlowest(key == "simulated/sv-boxcox" || (key != "simulated/asv" && sampler == Sampler.SingleMove));
        if (key != "simulated/asv" || sampler == Sampler.SingleMove)
        {
            Slow.Skip();
        }

        ReferenceCase.Load(key).AssertFitMatches(new() { TargetEss = 2500, Sampler = sampler });
    }

    [Theory]
    [InlineData(Sampler.Block)]
    [InlineData(Sampler.SingleMove)]
    public void The_other_samplers_match_it_on_market_data(Sampler sampler)
    {
        Slow.Skip();
        ReferenceCase.Load("sp500-2015-2018/asv/omori").AssertFitMatches(new() { TargetEss = 2500, Sampler = sampler });
    }

    [Theory]
    [InlineData("simulated/svml")]
    [InlineData("sp500-excess-2019-2023/svml/hiraki")]
    public void The_thirty_components_match_it_once_corrected(string key)
    {
        var reference = ReferenceCase.Load(key);
        reference.SkipAsSlow("svml");
        reference.AssertFitMatches(new() { TargetEss = 1500, Mixture = MixtureTable.Published30 });
    }

    [Theory]
    [InlineData("simulated/asv", MixtureTable.Automatic)]
    [InlineData("simulated/asv", MixtureTable.Published10)]
    [InlineData("sp500-2015-2018/asv/omori", MixtureTable.Automatic)]
    [InlineData("sp500-2015-2018/asv/omori", MixtureTable.Published10)]
    public void Reweighting_matches_the_exact_posterior(string key, MixtureTable table) =>
        ReferenceCase.Load(key).AssertFitMatches(new() { TargetEss = 3000, Correction = Correction.Reweight, Mixture = table });

    [Theory]
    [InlineData("simulated/asv-boxcox")]
    [InlineData("djia-1988-1998/asv-boxcox/omori")]
    public void No_Box_Cox_chain_is_stranded_at_the_edge_of_the_transform(string key)
    {
        Slow.Skip();
        const int Draws = 60;
        var reference = ReferenceCase.Load(key);
        SvFit fit = reference.CreateModel().Fit(reference.Returns, new() { Chains = 48, Draws = Draws });
        ReferenceCase.Moments delta = reference.Parameters["delta"];
        Assert.All(fit.Draws["delta"].ToArray().Chunk(Draws), chain => Assert.Equal(delta.Mean, chain.Average(), 3 * delta.Sd));
    }

    /// <summary>There μ has a long tail where φ nears 1, so its quantiles are far better determined than its sd.</summary>
    [Theory]
    [InlineData("sv")]
    [InlineData("asv")]
    [InlineData("svm")]
    [InlineData("svml")]
    public void The_samplers_agree_on_the_quantiles_of_mu_for_the_Treasury_yields(string model)
    {
        var reference = ReferenceCase.Load($"treasury-excess-2001-2023/{model}/hiraki");
        Slow.Skip();
        SvFit Fit(Sampler sampler) => reference.CreateModel().Fit(reference.Returns, new() { TargetEss = 5000, Sampler = sampler });
        SvFit[] fits = [.. reference.Samplers.Select(Fit)];
        Assert.All(fits, fit => Assert.True(fit.Diagnostics.Converged));
        foreach (double level in (double[])[0.025, 0.25, 0.5, 0.75, 0.975])
        {
            // Each sampler's share of draws below the quantile of all the draws together.
            double quantile = fits.SelectMany(fit => fit.Draws["mu"].ToArray()).Quantile(level);
            double Below(double mu) => mu < quantile ? 1 : 0;
            Estimate[] shares =
                [.. fits.Select(fit => new Estimate(fit.Draws["mu"].ToArray().Average(Below), fit.StandardError("mu", Below)))];
            TestContext.Current.TestOutputHelper!.WriteLine(
                $"below {quantile:F3}: {string.Join(", ", shares.Select(share => $"{share.Value:F4} ± {share.StandardError:F4}"))}");
            foreach ((int i, Estimate share) in shares.Index())
            {
                // No error may be over that of 1,000 independent draws.
                Assert.InRange(share.StandardError, 0, Math.Sqrt(level * (1 - level) / 1000));
                foreach (Estimate other in shares[..i])
                {
                    Assert.Equal(other.Value, share.Value, 4 * double.Hypot(other.StandardError, share.StandardError));
                }
            }
        }
    }
}
