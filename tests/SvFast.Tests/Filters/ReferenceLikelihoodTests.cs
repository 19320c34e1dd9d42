namespace SvFast.Tests.Filters;

public class ReferenceLikelihoodTests
{
    [Theory]
    [MemberData(nameof(ReferenceCase.Keys), MemberType = typeof(ReferenceCase))]
    [MemberData(nameof(ReferenceCase.OtherKeys), MemberType = typeof(ReferenceCase))]
    public void Both_filters_match_the_exact_likelihood(string series, string model, string prior)
    {
        var reference = ReferenceCase.Load(series, model, prior);
        SvModel sv = reference.CreateModel();
        double[] returns = reference.Returns();
        SvParameters at = sv.ToParameters(reference.Likelihood.At);
        Estimate grid = sv.LogLikelihood(returns, at);
        Estimate particle = sv.LogLikelihood(returns, at, new() { Kind = FilterKind.Particle, Particles = 3000 });
        Assert.Equal(reference.Likelihood.Value, grid.Value, model is "sv" or "asv" ? 1e-3 : 0.01);

        // The standard error has fifteen degrees of freedom, so 4 of them are exceeded once in a thousand.
        Assert.Equal(reference.Likelihood.Value, particle.Value, 4 * particle.StandardError);
        Assert.InRange(particle.StandardError, 0.01, 0.6);
    }

    [Fact]
    public void The_next_day_s_risk_matches_the_exact_values()
    {
        RiskCase[] cases = ReferenceCase.Read<RiskCase>("reference-risk.json");
        Assert.NotEmpty(cases);
        foreach (RiskCase one in cases)
        {
            var model = SvModel.FromName(one.Model);
            RiskMeasure risk = model.CreateFilter(model.ToParameters(one.At), TestFiles.MarketReturns(one.File)).GetRisk(one.Level);
            Assert.Equal(1, risk.ValueAtRisk / one.ValueAtRisk, 1e-5);
            Assert.Equal(1, risk.ExpectedShortfall / one.ExpectedShortfall, 1e-5);
        }
    }

    private sealed record RiskCase(
        string File, string Model, Dictionary<string, double> At, double Level, double ValueAtRisk, double ExpectedShortfall);
}
