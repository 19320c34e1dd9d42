using static SvFast.Testing.SampleReturns;

namespace SvFast.Tests.Risk;

public class ForecastTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(30)]
    public void Forecasts_match_brute_force_scenarios(int draws)
    {
        const int Horizon = 10, Paths = 200_000;
        VolatilityFilter filter = (SvModel.Asv with { Priors = Priors.Omori }).Fit(Simulated(300), new() { Draws = 50 })
            .CreateFilter(new() { ParameterDraws = draws });
        filter.Update(-3);
        double[] returns = new double[Horizon * Paths];
        double[] h = new double[Horizon * Paths];
        filter.SimulatePaths(Horizon, returns, h);
        IReadOnlyList<Forecast> forecasts = filter.Forecast(new() { Horizon = Horizon, Levels = [0.01, 0.05, 0.95], Paths = 400_000 });
        foreach (Forecast day in forecasts.Where(day => day.Horizon is 1 or 2 or Horizon))
        {
            double[] losses = [.. returns.Chunk(Horizon).Select(path => -path[..day.Horizon].Sum())];
            double[] variances = [.. h.Chunk(Horizon).Select(path => Math.Exp(path[day.Horizon - 1]))];
            AssertMean(day.Volatility * day.Volatility, variances);
            foreach ((double level, double valueAtRisk, double shortfall) in day.Risk)
            {
                AssertMean(level, Array.ConvertAll(losses, loss => loss > valueAtRisk ? 1.0 : 0));
                AssertMean(shortfall, Array.ConvertAll(losses, loss => valueAtRisk + (Math.Max(0, loss - valueAtRisk) / level)));
            }
        }

        // Leverage makes long losses larger than long gains.
        Assert.True(forecasts[^1].Risk[1].ValueAtRisk > -1.05 * forecasts[^1].Risk[2].ValueAtRisk);

        static void AssertMean(double expected, double[] values) =>
            Assert.Equal(expected, values.Average(), 4.5 * Math.Sqrt(SvFast.Diagnostics.Moments.Variance(values) / Paths));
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
}
