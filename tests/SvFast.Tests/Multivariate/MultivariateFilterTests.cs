using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using SvFast.Diagnostics;

namespace SvFast.Tests.Multivariate;

public class MultivariateFilterTests
{
    private static readonly double[] Weights = [0.7, -0.2, 0.5];

    public static TheoryData<string> Models => ["factor", "factor-t", "factor-su", "masv", "common-svm"];

    [Theory]
    [InlineData("masv", "asv")]
    [InlineData("common-svm", "svm")]
    public void With_one_series_the_likelihood_is_the_grid_filter_s(string name, string alone)
    {
        var model = MultivariateModel.FromName(name);
        var exact = SvModel.FromName(alone);
        SvParameters at = SampleReturns.TypicalOf(exact);
        double[] returns = SampleReturns.Simulated(exact, 300).With(5, double.NaN);
        MultivariateParameters parameters = model.ToParameters(["A"], exact.ParameterNames.ToDictionary(one => one, one => at[one]));
        Estimate estimate = model.LogLikelihood(new(["A"], returns), parameters);
        Assert.Equal(exact.LogLikelihood(returns, at).Value, estimate.Value, 5 * estimate.StandardError);
        Assert.InRange(estimate.StandardError, 0.005, 0.15);
    }

    [Fact]
    public void Without_loadings_the_factor_model_s_likelihood_is_the_sum_of_its_series()
    {
        MultivariateParameters at = SamplePanels.TypicalOf(MultivariateModel.Factor, ("loading", 0));
        ReturnMatrix returns = MultivariateModel.Factor.Simulate(at, 150).Returns;
        double exact = returns.Names.Index().Sum(one => SvModel.Asv.LogLikelihood(
            returns.Column(one.Index), new(at[$"mu[{one.Item}]"], at[$"phi[{one.Item}]"], at[$"sigma[{one.Item}]"], at[$"rho[{one.Item}]"]))
                .Value);
        Estimate estimate = MultivariateModel.Factor.LogLikelihood(returns, at);
        Assert.Equal(exact, estimate.Value, 5 * estimate.StandardError);
        Assert.InRange(estimate.StandardError, 0.005, 0.2);
    }

    [Theory]
    [InlineData("factor")]
    [InlineData("masv")]
    public void At_constant_volatility_the_likelihood_is_a_multivariate_normal_s_of_the_cells_that_are_there(string name)
    {
        MultivariateModel model = SamplePanels.Named(name);
        MultivariateParameters at = SamplePanels.TypicalOf(model, ("sigma", 1e-6));
        ReturnMatrix returns = SamplePanels.Simulated(model, 30);
        double[,] covariance = model.Simulate(at, 1).GetCovariance(0);
        double LogDensity(double[] y)
        {
            int[] seen = [.. Enumerable.Range(0, 3).Where(i => !double.IsNaN(y[i]))];
            var part = Matrix<double>.Build.Dense(seen.Length, seen.Length, (i, j) => covariance[seen[i], seen[j]]);
            var values = Vector<double>.Build.Dense(seen.Length, i => y[seen[i]]);
            return seen.Length == 0 ? 0 : -(Math.Log((Math.Tau * part).Determinant()) + (values * part.Solve(values))) / 2;
        }

        Assert.Equal(
            returns.Values.ToArray().Chunk(3).Sum(LogDensity), model.LogLikelihood(returns, at, new() { Particles = 16 }).Value, 1e-3);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void On_simulated_data_the_portfolio_s_value_at_risk_is_breached_at_its_rate(string name)
    {
        const int Days = 12_000;
        MultivariateModel model = SamplePanels.Named(name);
        ReturnMatrix returns = model.Simulate(SamplePanels.TypicalOf(model), Days).Returns;
        MultivariateFilter filter = model.CreateFilter(SamplePanels.TypicalOf(model), options: new() { Particles = 512 });
        int breaches = 0;
        double squares = 0;
        for (int day = 0; day < Days; day++)
        {
            double y = Moments.Dot(Weights, returns[day]);
            breaches += -y > filter.GetRisk(Weights, 0.01).ValueAtRisk ? 1 : 0;
            squares += Math.Pow(Normal.InvCDF(0, 1, filter.Score(Weights, y).Pit), 2);
            filter.Update(returns[day]);
        }

        Assert.InRange(Binomial.CDF(0.01, Days, breaches), 0.005, 0.995);
        Assert.Equal(1, squares / Days, 4 * Math.Sqrt(2.0 / Days));
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void The_covariance_forecast_agrees_with_the_portfolio_s_paths_and_tends_to_that_of_a_long_series(string name)
    {
        MultivariateModel model = SamplePanels.Named(name);
        MultivariateFilter filter =
            model.CreateFilter(SamplePanels.TypicalOf(model), SamplePanels.Simulated(model, 50), new() { Particles = 512 });
        filter.Update([-4, -5, double.NaN]);
        var w = Vector<double>.Build.Dense(Weights);
        IReadOnlyList<double[,]> covariances = filter.ForecastCovariance(150);
        double Volatility(int day) => Math.Sqrt(w * (Matrix<double>.Build.DenseOfArray(covariances[day]) * w));
        IReadOnlyList<Forecast> days = filter.Forecast(Weights, new() { Horizon = 10 });
        Assert.Equal(1, filter.GetVolatility(Weights) / Volatility(0), 1e-5);
        Assert.All(days, day => Assert.Equal(1, day.Volatility / Volatility(day.Horizon - 1), 0.01));
        double[] portfolio = model.Simulate(SamplePanels.TypicalOf(model), 200_000).Returns.Portfolio(Weights);
        Assert.Equal(1, Math.Sqrt(Moments.Variance(portfolio)) / Volatility(149), 0.015);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void A_tick_allocates_nothing_and_survives_any_return(string name)
    {
        MultivariateModel model = SamplePanels.Named(name);
        MultivariateFilter filter = model.CreateFilter(SamplePanels.TypicalOf(model), options: new() { Particles = 64 });
        double[] returns = [0.5, double.NaN, -1];
        double Tick() => filter.Update(returns) + filter.GetVolatility(Weights) + filter.GetRisk(Weights, 0.01).ExpectedShortfall;
        Tick();
        Assert.Equal(0, Allocations.During(() => Tick(), 10));
        Assert.Throws<SeriesException>(() => filter.Update([1, double.NegativeInfinity, 1]));
        Assert.Throws<ArgumentException>(() => filter.GetRisk([0, double.NaN, 0], 0.01));
        foreach (double y in (double[])[1e90, -1e90, 1e-300, 0, 1])
        {
            returns.AsSpan().Fill(y);
            Assert.True(double.IsFinite(Tick()));
        }
    }
}
