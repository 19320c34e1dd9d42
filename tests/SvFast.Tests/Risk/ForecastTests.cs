using MathNet.Numerics.Statistics;
using static SvFast.Testing.SampleReturns;

namespace SvFast.Tests.Risk;

public class ForecastTests
{
    private const int Paths = 200_000;

    [Theory]
    [InlineData(0)]
    [InlineData(30)]
    public void Forecasts_match_independent_scenarios_and_so_do_the_filter_s_own(int draws)
    {
        const int Horizon = 10;
        var reference = ReferenceCase.Load("simulated/asv");
        SvFit fit = reference.CreateModel().Fit(reference.Returns, new() { Chains = 2, Draws = 15 });
        VolatilityFilter filter = fit.CreateFilter(new() { ParameterDraws = draws });
        filter.Update(-3);
        IReadOnlyList<Forecast> forecasts = filter.Forecast(new() { Horizon = Horizon, Levels = [0.01, 0.05, 0.95], Paths = 2 * Paths });

        // The filter carries the posterior mean, or else every draw of the fit.
        SvParameters[] carried = draws == 0 ? [fit.PosteriorMean] : [.. Enumerable.Range(0, fit.Draws.Count).Select(fit.GetDraw)];
        var independent = Scenarios.FromReference(fit.Model, carried, reference.Returns, latest: -3, Horizon, Paths);
        Scenarios own = new(Horizon, Paths);
        filter.SimulatePaths(Horizon, own.Returns, own.LogVariances);
        foreach (Scenarios scenarios in (Scenarios[])[independent, own])
        {
            foreach (Forecast day in forecasts.Where(day => day.Horizon is 1 or 2 or Horizon))
            {
                AssertMean(day.Volatility * day.Volatility, scenarios.VariancesOn(day.Horizon));
                AssertRisk(day, scenarios);
            }
        }

        // Leverage makes long losses larger than long gains.
        Assert.True(forecasts[^1].Risk[1].ValueAtRisk > -1.05 * forecasts[^1].Risk[2].ValueAtRisk);
    }

    [Theory]
    [MemberData(nameof(ReferenceCase.Simulated), MemberType = typeof(ReferenceCase))]
    public void Every_model_s_forecast_matches_independent_scenarios(string key)
    {
        const int Horizon = 4;
        var reference = ReferenceCase.Load(key);
        reference.SkipAsSlow("sv", "asv", "svm", "sv-t", "sv-g", "sv-boxcox", "sv-dp");
        SvModel model = reference.CreateModel();
        SvParameters at = reference.FixedParameters();
        double fall = -3 * Math.Exp(at.Mu / 2);
        var scenarios = Scenarios.FromReference(model, [at], reference.Returns, fall, Horizon, Paths / 2);
        VolatilityFilter filter = model.CreateFilter(at, [.. reference.Returns, fall]);
        foreach (Forecast day in filter.Forecast(new() { Horizon = Horizon, Levels = [0.02, 0.9], Paths = Paths }))
        {
            double[] returns = scenarios.ReturnsOn(day.Horizon);
            AssertMean(day.Mean, returns);
            AssertRisk(day, scenarios);

            // Under Box-Cox volatility a later day's variance may not exist.
            if (!model.BoxCox || day.Horizon == 1)
            {
                AssertMean(day.Volatility * day.Volatility, Array.ConvertAll(returns, y => (y - day.Mean) * (y - day.Mean)));
            }
        }
    }

    [Fact]
    public void After_a_spike_the_forecast_decays_to_the_long_run_level_at_rate_phi()
    {
        SvParameters at = new(-9, 0.95, 0.1, -0.5);
        double[] returns = [.. Simulated(300, at: at), -0.08, 0.07, -0.09];
        IReadOnlyList<Forecast> forecasts = SvModel.Asv.CreateFilter(at, returns).Forecast(new() { Horizon = 250, Paths = 1000 });
        double longRun = Math.Exp((at.Mu / 2) + (at.Sigma * at.Sigma / (1 - (at.Phi * at.Phi)) / 4));
        double Excess(int horizon) => Math.Log(forecasts[horizon - 1].Volatility / longRun);
        Assert.True(Excess(1) > 0.5);
        Assert.Equal(Math.Pow(at.Phi, 20), Excess(21) / Excess(1), 0.01);
        Assert.Equal(0, Excess(250), 1e-4);
    }

    [Fact]
    public void The_memory_of_a_forecast_does_not_grow_with_paths_times_horizon()
    {
        VolatilityFilter filter = SvModel.Asv.CreateFilter(Typical, Simulated(100));
        Assert.InRange(Allocations.During(() => filter.Forecast(new() { Horizon = 250, Paths = 100_000 }), 1), 0, 50 * 100_000);
    }

    [Fact]
    public void Scenarios_can_be_taken_in_pieces()
    {
        VolatilityFilter filter = SvModel.Asv.CreateFilter(Typical, Simulated(100));
        double[] whole = new double[50];
        double[] piece = new double[15];
        filter.SimulatePaths(5, whole, seed: 3);
        filter.SimulatePaths(5, piece, seed: 3, firstPath: 7);
        Assert.Equal(whole[35..], piece);
    }

    private static void AssertRisk(Forecast day, Scenarios scenarios)
    {
        double[] losses = scenarios.LossesUpTo(day.Horizon);
        foreach ((double level, double valueAtRisk, double shortfall) in day.Risk)
        {
            AssertMean(level, Array.ConvertAll(losses, loss => loss > valueAtRisk ? 1.0 : 0));
            AssertMean(shortfall, Array.ConvertAll(losses, loss => valueAtRisk + (Math.Max(0, loss - valueAtRisk) / level)));
        }
    }

    private static void AssertMean(double expected, double[] values) =>
        Assert.Equal(expected, values.Average(), 4.5 * Math.Sqrt(ArrayStatistics.Variance(values) / values.Length));
}
