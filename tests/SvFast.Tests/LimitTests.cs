namespace SvFast.Tests;

public class LimitTests
{
    [Fact]
    public void A_request_past_a_limit_is_refused_before_memory_is_taken()
    {
        double[] returns = SampleReturns.Simulated(50_000);
        double[] tooLong = new double[1_000_001];
        SvFit fit = SvModel.Asv.Fit(returns.AsSpan(0, 50), new() { Draws = 20 });
        MultivariateParameters many = MultivariateModel.Factor.ToParameters(
            Enumerable.Range(0, 30).Select(i => $"y{i}"),
            new Dictionary<string, double> { ["loading"] = 1, ["mu"] = 0, ["phi"] = 0.9, ["sigma"] = 0.2, ["rho"] = 0 });
        ReturnMatrix panel = MultivariateModel.Factor.Simulate(many, 2000).Returns;
        MultivariateFilter filter = MultivariateModel.Factor.CreateFilter(many, options: new() { Particles = 16 });
        Action[] requests =
        [
            () => SvModel.Asv.Fit(tooLong),
            () => SvModel.Asv.Fit(returns, new() { Chains = 1024 }),
            () => SvModel.Asv.Fit(returns, new() { Chains = 1025 }),
            () => SvModel.Asv.Fit(returns, new() { Draws = 2_000_000 }),
            () => SvModel.Asv.Simulate(SampleReturns.Typical, int.MaxValue),
            () => fit.CreateFilter(new() { Kind = FilterKind.Particle, Particles = 10_000_001 }),
            () => fit.CreateFilter(new() { Kind = FilterKind.Particle, Particles = 1_000_000, ParameterDraws = 100 }),
            () => fit.Forecast(new() { Horizon = 1001 }),
            () => fit.Forecast(new() { Horizon = 2, Paths = 10_000_001 }),
            () => _ = new GibbsStep(SvModel.Sv, 1_000_000, seriesCount: 33),
            () => MultivariateModel.Masv.Fit(panel),
            () => MultivariateModel.Factor.Fit(panel, new() { Chains = 1000 }),
            () => MultivariateModel.Factor.Fit(panel, new() { Draws = 1_000_000 }),
            () => MultivariateModel.Factor.Simulate(many, 1_000_000),
            () => MultivariateModel.Factor.CreateFilter(many, options: new() { Particles = 10_000_000 }),
            () => filter.Forecast(panel[0], new() { Paths = 10_000_000 }),
            () => filter.ForecastCovariance(1001),
        ];
        Assert.All(
            requests, request => Assert.InRange(Allocations.During(() => Assert.ThrowsAny<ArgumentException>(request), 1), 0, 3_000_000));
    }
}
