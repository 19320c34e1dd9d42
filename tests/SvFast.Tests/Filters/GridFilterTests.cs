using MathNet.Numerics.Distributions;
using static SvFast.Testing.SampleReturns;

namespace SvFast.Tests.Filters;

public class GridFilterTests
{
    [Theory]
    [InlineData(0.95, 0.25, -0.6, 1)]
    [InlineData(0.6, 0.9, 0.3, 1e-200)]
    [InlineData(-0.5, 0.4, -0.9, 1)]
    [InlineData(0.95, 0.25, -0.6, -25)]
    [InlineData(0.95, 0.25, -0.6, 25)]
    [InlineData(0.2, 0.3, 0, 300)]
    public void It_matches_plain_quadrature(double phi, double sigma, double rho, double planted)
    {
        SvParameters at = new(0.3, phi, sigma, rho);
        double[] returns = Simulated(25, at: at).With(0, double.NaN).With(9, double.NaN).With(10, double.NaN).With(20, planted);
        QuadratureSmoother exact = new(at, returns, lowest: -8, highest: 10);
        QuadratureSmoother before = new(at, returns[..^1], lowest: -8, highest: 10);
        VolatilityFilter filter = SvModel.Asv.CreateFilter(at, returns.AsSpan()[..^1]);
        FilterStep step = filter.Update(returns[^1]);

        // The history before a huge return is known only as far out as the grid reached.
        double tolerance = Math.Abs(planted) > 1 ? 2e-3 : 1e-5;
        Assert.Equal(exact.LogLikelihood, SvModel.Asv.LogLikelihood(returns, at).Value, 10 * tolerance);
        Assert.Equal(before.Mean(before.Predicted, h => Normal.CDF(0, Math.Exp(h / 2), returns[^1])), step.Pit!.Value, tolerance);
        Assert.Equal(1, step.FilteredVolatility / Math.Sqrt(exact.Mean(exact.Smoothed[^1], Math.Exp)), tolerance);
        Assert.Equal(1, filter.Volatility / Math.Sqrt(exact.Mean(exact.Predicted, Math.Exp)), tolerance);
        foreach (double level in (double[])[1e-6, 0.001, 0.01, 0.3, 0.5, 0.99])
        {
            (_, double valueAtRisk, double shortfall) = filter.GetRisk(level);
            double tailLoss = exact.Mean(exact.Predicted, h => Math.Exp(h) * Normal.PDF(0, Math.Exp(h / 2), valueAtRisk));
            Assert.Equal(1, exact.Mean(exact.Predicted, h => Normal.CDF(0, Math.Exp(h / 2), -valueAtRisk)) / level, 5 * tolerance);
            Assert.Equal(1, shortfall / (tailLoss / level), 10 * tolerance);
        }
    }

    [Theory]
    [InlineData(0.1, -25)]
    [InlineData(0.25, 300)]
    public void The_likelihood_of_a_series_is_exact_even_where_a_crash_rewrites_the_days_before_it(double sigma, double planted)
    {
        SvParameters at = Typical with { Sigma = sigma };
        double[] returns = Simulated(30, at: at).With(18, double.NaN).With(20, planted);
        double exact = new QuadratureSmoother(at, returns, lowest: -4, highest: 10).LogLikelihood;
        Estimate particle = SvModel.Asv.LogLikelihood(returns, at, new() { Kind = FilterKind.Particle, Particles = 2000 });
        Assert.Equal(exact, SvModel.Asv.LogLikelihood(returns, at).Value, 1e-3);
        Assert.Equal(exact, particle.Value, 4 * particle.StandardError);
    }

    [Fact]
    public void Without_volatility_shocks_the_returns_are_plain_normals()
    {
        double[] returns = Simulated(50);
        SvParameters at = new(1, 0.5, 1e-8, -0.5);
        Assert.Equal(returns.Sum(y => Normal.PDFLn(0, Math.Exp(0.5), y)), SvModel.Asv.LogLikelihood(returns, at).Value, 1e-4);
        Assert.Equal(2.3263479 * Math.Exp(0.5), SvModel.Asv.CreateFilter(at, returns).GetRisk(0.01).ValueAtRisk, 2e-5);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(1e-50)]
    [InlineData(1e50)]
    public void Risk_scales_with_the_units(double factor)
    {
        double[] returns = Simulated(100);
        VolatilityFilter scaled =
            SvModel.Asv.CreateFilter(Typical with { Mu = 2 * Math.Log(factor) }, Array.ConvertAll(returns, y => y * factor));
        Assert.Equal(SvModel.Asv.CreateFilter(Typical, returns).GetRisk(0.01).ValueAtRisk, scaled.GetRisk(0.01).ValueAtRisk / factor, 1e-5);
    }
}
