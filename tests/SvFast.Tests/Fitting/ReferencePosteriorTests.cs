namespace SvFast.Tests.Fitting;

public class ReferencePosteriorTests
{
    [Theory]
    [MemberData(nameof(ReferenceCase.Keys), MemberType = typeof(ReferenceCase))]
    public void The_default_sampler_matches_the_exact_posterior(string series, string model, string prior)
    {
        var reference = ReferenceCase.Load(series, model, prior);
        Slow.SkipSlowest(reference.Returns().Length > 1200 && (series, model, prior) != ("sp500-1999-2018", "asv", "omori"));
        AssertMatches(reference, new() { TargetEss = 4000 });
    }

    [Theory]
    [MemberData(nameof(ReferenceCase.OtherKeys), MemberType = typeof(ReferenceCase))]
    public void So_does_that_of_every_other_model(string series, string model, string prior) =>
        AssertMatches(ReferenceCase.Load(series, model, prior), new() { TargetEss = HasLongTail(series, model) ? 20_000 : 1500 });

    [Fact]
    public void No_Box_Cox_chain_is_stranded_at_the_edge_of_the_transform()
    {
        const int Draws = 60;
        var reference = ReferenceCase.Load("djia-1988-1998", "asv-boxcox", "omori");
        SvFit fit = reference.CreateModel().Fit(reference.Returns(), new() { Chains = 48, Draws = Draws });
        (double mean, double sd) = reference.Parameters["delta"];
        Assert.All(fit.Draws["delta"].ToArray().Chunk(Draws), chain => Assert.Equal(mean, chain.Average(), 3 * sd));
    }

    [Fact]
    public void The_block_sampler_matches_the_exact_posterior() =>
        AssertMatches(ReferenceCase.Load("sp500-2015-2018", "asv", "omori"), new() { TargetEss = 2500, Sampler = Sampler.Block });

    [Fact]
    public void The_thirty_components_match_it_once_corrected() => AssertMatches(
        ReferenceCase.Load("sp500-excess-2019-2023", "svml", "hiraki"), new() { TargetEss = 1500, Mixture = MixtureTable.Published30 });

    [Fact]
    public void The_single_move_sampler_matches_the_exact_posterior() =>
        AssertMatches(ReferenceCase.Load("sp500-2015-2018", "asv", "omori"), new() { TargetEss = 2500, Sampler = Sampler.SingleMove });

    [Theory]
    [InlineData(MixtureTable.Automatic)]
    [InlineData(MixtureTable.Published10)]
    public void Reweighting_matches_the_exact_posterior(MixtureTable table) => AssertMatches(
        ReferenceCase.Load("sp500-2015-2018", "asv", "omori"),
        new() { TargetEss = 3000, Correction = Correction.Reweight, Mixture = table });

    /// <summary>
    /// Here mu has a long tail where phi nears 1. All three samplers give it an sd of 0.79 in long runs; the reference, from about 2,000
    /// effective points, has 0.70 (and 0.80 without leverage). So that one sd is held to 0.15 of itself, and not to 0.1.
    /// </summary>
    private static bool HasLongTail(string series, string model) => series.Contains("treasury") && model == "svml";

    private static void AssertMatches(ReferenceCase reference, FitOptions options)
    {
        SvFit fit = reference.CreateModel().Fit(reference.Returns(), options);
        Assert.True(fit.Diagnostics.Converged);
        foreach ((string name, (double mean, double sd)) in reference.Parameters)
        {
            TestContext.Current.TestOutputHelper!.WriteLine(
                $"{name}: mean off by {(fit[name].Mean - mean) / sd:F3} sd, sd by {(fit[name].StandardDeviation - sd) / sd:F3} sd");
            Assert.Equal(mean, fit[name].Mean, 0.1 * sd);
            Assert.Equal(sd, fit[name].StandardDeviation, (name == "mu" && HasLongTail(reference.File, reference.Model) ? 0.15 : 0.1) * sd);
        }
    }
}
