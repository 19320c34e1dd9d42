namespace SvFast.Tests.Filters;

public class ReferenceLikelihoodTests
{
    private const double RiskTolerance = 1e-5;

    [Theory]
    [MemberData(nameof(ReferenceCase.All), MemberType = typeof(ReferenceCase))]
    public void Both_filters_match_the_exact_likelihood(string key)
    {
        ReferenceCase.SkipMarketAsSlow(key);
        var reference = ReferenceCase.Load(key);
        SvModel model = reference.CreateModel();
        SvParameters at = reference.FixedParameters();
        double exact = reference.Likelihood.Value;
        Estimate grid = model.LogLikelihood(reference.Returns, at);
        Estimate particle = model.LogLikelihood(
            reference.Returns, at, new() { Kind = FilterKind.Particle, Particles = reference.IsSimulated ? 1000 : 3000 });
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"grid off by {grid.Value - exact:G2}, particles by {particle.Value - exact:F3} ± {particle.StandardError:F3}");
        Assert.Equal(exact, grid.Value, reference.IsBasic || reference.IsSimulated ? 1e-3 : 0.01);

        // The standard error has fifteen degrees of freedom, so 4 of them are exceeded once in a thousand.
        Assert.Equal(exact, particle.Value, 4 * particle.StandardError);
        Assert.InRange(particle.StandardError, 0.01, 0.6);
    }

    [Theory]
    [MemberData(nameof(ReferenceCase.Simulated), MemberType = typeof(ReferenceCase))]
    public void The_next_day_s_risk_matches_the_exact_values(string key)
    {
        var reference = ReferenceCase.Load(key);
        VolatilityFilter filter = reference.CreateModel().CreateFilter(reference.FixedParameters(), reference.Returns);
        Assert.NotEmpty(reference.Risk);
        Assert.InRange(reference.Risk.Max(exact => RelativeError(exact, filter)), 0, RiskTolerance);
    }

    [Fact]
    public void The_next_day_s_risk_matches_them_on_market_data()
    {
        MarketRisk[] cases = ReferenceCase.Read<MarketRisk[]>(TestFiles.Market("reference-risk.json"));
        Assert.NotEmpty(cases);
        foreach (MarketRisk one in cases)
        {
            var model = SvModel.FromName(one.Model);
            VolatilityFilter filter = model.CreateFilter(model.ToParameters(one.At), TestFiles.MarketReturns(one.File));
            Assert.InRange(RelativeError(new(one.Level, one.ValueAtRisk, one.ExpectedShortfall), filter), 0, RiskTolerance);
        }
    }

    private static double RelativeError(ReferenceCase.ExactRisk exact, VolatilityFilter filter)
    {
        RiskMeasure risk = filter.GetRisk(exact.Level);
        double valueAtRiskError = (risk.ValueAtRisk / exact.ValueAtRisk) - 1;
        double shortfallError = (risk.ExpectedShortfall / exact.ExpectedShortfall) - 1;
        TestContext.Current.TestOutputHelper!.WriteLine($"value at risk off by {valueAtRiskError:G2}, shortfall by {shortfallError:G2}");
        return Math.Max(Math.Abs(valueAtRiskError), Math.Abs(shortfallError));
    }

    private sealed record MarketRisk(
        string File, string Model, Dictionary<string, double> At, double Level, double ValueAtRisk, double ExpectedShortfall);
}
