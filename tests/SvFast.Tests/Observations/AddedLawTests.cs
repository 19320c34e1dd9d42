using SvFast.Risk;

namespace SvFast.Tests.Observations;

/// <summary>A law that the engine has never heard of, added as docs/architecture.md shows.</summary>
public class AddedLawTests
{
    private readonly SvModel _model;
    private readonly SvParameters _parameters;
    private readonly double[] _returns;
    private readonly VolatilityFilter _filter;
    private readonly SinhQuadrature _exact = new(mu: -0.5, phi: 0.95, sigma: 0.25, rho: -0.6, kappa: 0.5);

    public AddedLawTests()
    {
        SvModel model = SvModel.Asv with { Specification = SvModel.Asv.Specification with { Observation = SinhErrors.Instance } };
        SvParameters parameters = new SvParameters(mu: -0.5, phi: 0.95, sigma: 0.25, rho: -0.6).With(SinhErrors.Kappa, 0.5);
        SimulatedSeries series = model.Simulate(parameters, length: 300);
        VolatilityFilter filter = model.CreateFilter(parameters);

        _model = model;
        _parameters = parameters;
        _returns = series.Returns.ToArray();
        _filter = filter;
    }

    [Fact]
    public void The_model_takes_its_name_and_parameter_from_the_law()
    {
        Assert.Equal("asv-sinh", _model.Name);
        Assert.Equal(["mu", "phi", "sigma", "rho", "kappa"], _model.ParameterNames);
        ArgumentException error = Assert.ThrowsAny<ArgumentException>(() => _model.Simulate(_parameters.With(SinhErrors.Kappa, 3), 10));
        Assert.Contains("kappa is 3", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Each_day_has_the_density_and_the_pit_of_the_quadrature()
    {
        foreach (double y in _returns)
        {
            FilterStep step = _filter.Update(y);
            Assert.Equal(Math.Log(_exact.Density(y)), step.LogLikelihood, 1e-4);
            Assert.Equal(_exact.Cdf(y), step.Pit!.Value, 1e-5);
            _exact.Update(y);
        }
    }

    [Fact]
    public void The_risk_and_the_volatility_are_those_of_the_quadrature()
    {
        const double Level = 0.01, Farthest = 200;
        foreach (double y in _returns[..50])
        {
            _filter.Update(y);
            _exact.Update(y);
        }

        RiskMeasure risk = _filter.GetRisk(Level);
        Assert.Equal(Level, _exact.Cdf(-risk.ValueAtRisk), 1e-6);
        Assert.Equal(_exact.Integrate(y => -y, -Farthest, -risk.ValueAtRisk) / Level, risk.ExpectedShortfall, 1e-3);
        Assert.Equal(Math.Sqrt(_exact.Integrate(y => y * y, -Farthest, Farthest)), _filter.Volatility, 1e-4);
    }

    [Fact]
    public void The_particle_filter_finds_the_likelihood_of_the_quadrature()
    {
        double expected = 0;
        foreach (double y in _returns)
        {
            expected += Math.Log(_exact.Density(y));
            _exact.Update(y);
        }

        FilterOptions options = new() { Kind = FilterKind.Particle, Particles = 2000 };
        Estimate estimate = _model.LogLikelihood(_returns, _parameters, options, TestContext.Current.CancellationToken);
        Assert.InRange(estimate.StandardError, 0, 0.1);
        Assert.Equal(expected, estimate.Value, 4 * estimate.StandardError);
    }

    [Fact]
    public void Simulated_returns_have_uniform_pits_under_this_law_and_not_under_the_normal()
    {
        double[] returns = _model.Simulate(_parameters, 20_000).Returns.ToArray();
        double[] pits = Array.ConvertAll(returns, y => _filter.Update(y).Pit!.Value);
        Assert.InRange(PitTests.Uniformity(pits).PValue, 1e-3, 1);
        Assert.InRange(PitTests.SizeIndependence(pits).PValue, 1e-3, 1);

        VolatilityFilter normal = SvModel.Asv.CreateFilter(_parameters.With(SinhErrors.Kappa, 0));
        Assert.InRange(PitTests.Uniformity(Array.ConvertAll(returns, y => normal.Update(y).Pit!.Value)).PValue, 0, 1e-3);
    }
}
