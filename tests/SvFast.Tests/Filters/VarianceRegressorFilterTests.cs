using static SvFast.Testing.SampleRegressors;
using static SvFast.Testing.SampleReturns;

namespace SvFast.Tests.Filters;

/// <summary>At fixed coefficients, y exp(−v·X/2) follows the model without the regressors, which is therefore the reference.</summary>
public class VarianceRegressorFilterTests
{
    // The day after these has the flag.
    private const int Days = 62;

    [Theory]
    [InlineData("asv", FilterKind.Grid)]
    [InlineData("asv", FilterKind.Particle)]
    [InlineData("asv-t", FilterKind.Grid)]
    [InlineData("asv-g", FilterKind.Grid)]
    [InlineData("svml-boxcox", FilterKind.Grid)]
    [InlineData("asv-su+measure", FilterKind.Grid)]
    [InlineData("asv-su+measure", FilterKind.Particle)]
    public void Every_figure_is_the_plain_models_in_the_days_own_scale(string name, FilterKind kind)
    {
        SvModel plain = Named(name);
        SvModel model = plain.WithRegressors(Days);
        SvParameters at = TypicalOf(plain);
        SimulatedSeries series = plain.Simulate(at, Days);
        double[] returns = series.Returns.ToArray().With(22, double.NaN);
        double[] scaled = Scaled(returns);
        double[] measures = series.Measures.IsEmpty ? [.. returns.Select(_ => double.NaN)] : series.Measures.ToArray();
        double[] scaledMeasures = Scaled(measures, power: 1);
        FilterOptions options = new() { Kind = kind, Particles = 500 };
        VolatilityFilter expected = plain.CreateFilter(at, options: options);
        VolatilityFilter actual = model.CreateFilter(at.WithEffects(), options: options);
        double logJacobian = 0;
        for (int t = 0; t < Days; t++)
        {
            double scale = Math.Exp(OffsetAt(t) / 2);
            Assert.Equal(expected.Mean, actual.Mean / scale, 1e-4);
            Assert.Equal(expected.Volatility, actual.Volatility / scale, 1e-4);
            foreach (PositionSide side in Enum.GetValues<PositionSide>())
            {
                Assert.Equal(expected.GetRisk(0.01, side).ValueAtRisk, actual.GetRisk(0.01, side).ValueAtRisk / scale, 1e-3);
                Assert.Equal(expected.GetRisk(0.01, side).ExpectedShortfall, actual.GetRisk(0.01, side).ExpectedShortfall / scale, 1e-3);
            }

            FilterStep plainStep = expected.UpdateWithMeasure(returns[t], measures[t]);
            FilterStep step = actual.UpdateWithMeasure(scaled[t], scaledMeasures[t]);
            logJacobian -= double.IsNaN(returns[t]) ? 0 : Math.Log(scale);
            Assert.Equal(plainStep.Pit ?? -1, step.Pit ?? -1, 1e-4);
            Assert.Equal(plainStep.FilteredVolatility, step.FilteredVolatility / scale, 1e-4);
            Assert.Equal(expected.LogLikelihood + logJacobian, actual.LogLikelihood, 1e-3);
        }

        double plainLikelihood = LogLikelihood(plain, at, returns, measures);
        Assert.Equal(plainLikelihood + logJacobian, LogLikelihood(model, at.WithEffects(), scaled, scaledMeasures), 1e-3);

        double LogLikelihood(SvModel one, SvParameters values, double[] y, double[] m) => series.Measures.IsEmpty
            ? one.LogLikelihood(y, values, options).Value
            : one.LogLikelihood(new MeasuredReturns(y, m), values, options).Value;
    }

    [Fact]
    public void The_mean_equation_is_in_the_returns_own_units()
    {
        double[] plain = Simulated(Days);
        double[] returns = Scaled(plain);
        for (int t = 0; t < Days; t++)
        {
            returns[t] += 0.3 - (t == 0 ? 0 : 0.2 * returns[t - 1]);
        }

        SvModel model = Named("asv+ar1").WithRegressors(Days + 1);
        SvParameters at = Typical.WithEffects().With("intercept", 0.3).With("ar1", -0.2);
        double expected = SvModel.Asv.LogLikelihood(plain, Typical).Value - (Enumerable.Range(0, Days).Sum(OffsetAt) / 2);
        Assert.Equal(expected, model.LogLikelihood(returns, at).Value, 1e-3);
        double loss = SvModel.Asv.CreateFilter(Typical, plain).GetRisk(0.05).ValueAtRisk * Math.Exp(OffsetAt(Days) / 2);
        Assert.Equal(loss - 0.3 + (0.2 * returns[^1]), model.CreateFilter(at, returns).GetRisk(0.05).ValueAtRisk, 1e-2);
    }

    [Fact]
    public void A_simulated_series_is_the_plain_one_scaled()
    {
        SvModel plain = Named("asv-su+measure");
        SimulatedSeries expected = plain.Simulate(TypicalOf(plain), Days);
        SimulatedSeries actual = plain.WithRegressors(Days).Simulate(TypicalOf(plain).WithEffects(), Days);
        for (int t = 0; t < Days; t++)
        {
            Assert.Equal(expected.LogVariance[t] + OffsetAt(t), actual.LogVariance[t], 1e-9);
            Assert.Equal(1, Scaled(expected.Returns)[t] / actual.Returns[t], 1e-9);
            Assert.Equal(1, Scaled(expected.Measures, power: 1)[t] / actual.Measures[t], 1e-9);
        }
    }

    [Fact]
    public void Forecasts_and_scenarios_take_each_coming_days_row()
    {
        const int Past = Days - 2, Horizon = 4, Paths = 40_000;
        double[] returns = Simulated(Past);
        VolatilityFilter plain = SvModel.Asv.CreateFilter(Typical, returns);
        VolatilityFilter filter = SvModel.Asv.WithRegressors(Past + Horizon).CreateFilter(Typical.WithEffects(), Scaled(returns));
        IReadOnlyList<Forecast> expected = plain.Forecast(new() { Horizon = Horizon });
        IReadOnlyList<Forecast> actual = filter.Forecast(new() { Horizon = Horizon, Levels = [0.05], Paths = Paths });
        for (int day = 0; day < Horizon; day++)
        {
            Assert.Equal(1, actual[day].Volatility / expected[day].Volatility / Math.Exp(OffsetAt(Past + day) / 2), 0.01);
        }

        double[] plainPaths = new double[Horizon * Paths];
        double[] paths = new double[Horizon * Paths];
        plain.SimulatePaths(Horizon, plainPaths);
        filter.SimulatePaths(Horizon, paths);
        double[] scaledPaths = [.. plainPaths.Select((y, i) => y * Math.Exp(OffsetAt(Past + (i % Horizon)) / 2))];
        Assert.All(Enumerable.Range(0, 100), i => Assert.Equal(1, paths[i] / scaledPaths[i], 1e-3));
        double quantile = scaledPaths.Chunk(Horizon).Select(path => path.Sum()).Order().ElementAt(Paths / 20);
        Assert.Equal(1, -quantile / actual[^1].Risk[0].ValueAtRisk, 0.03);
        Assert.Contains(
            "variance regressors cover 4 coming days",
            Assert.ThrowsAny<InvalidOperationException>(() => filter.Forecast(new() { Horizon = Horizon + 1 })).Message);
    }

    [Fact]
    public void A_filter_takes_its_rows_a_day_at_a_time_without_allocating()
    {
        double[] returns = Scaled(Simulated(Days));
        double[] rows = Rows(Days);
        VolatilityFilter whole = SvModel.Asv.WithRegressors(Days).CreateFilter(Typical.WithEffects());
        VolatilityFilter live = SvModel.Asv.WithRegressors(0).CreateFilter(Typical.WithEffects());
        Assert.ThrowsAny<InvalidOperationException>(() => live.Update(1));
        int day = 0;
        Assert.Equal(0, Allocations.During(Tick, Days));
        Array.ForEach(returns, y => whole.Update(y));
        Assert.Equal(whole.LogLikelihood, live.LogLikelihood);

        live.SetVarianceRegressors(rows);
        Assert.Equal(live.Volatility, live.Clone().Volatility);

        void Tick()
        {
            live.SetVarianceRegressors(rows.AsMemory(2 * day, 2));
            _ = live.GetRisk(0.01).ValueAtRisk + live.Volatility;
            live.Update(returns[day++]);
        }
    }

    [Theory]
    [InlineData("asv", 1e100)]
    [InlineData("asv", -1e100)]
    [InlineData("svml", 1e100)]
    [InlineData("asv-su", -1e100)]
    [InlineData("asv-t", 1e3)]
    public void An_absurd_row_gives_no_NaN(string name, double value)
    {
        VolatilityFilter filter = Named(name).WithRegressors(0).CreateFilter(TypicalOf(Named(name)).WithEffects());
        filter.SetVarianceRegressors((double[])[value, 0, -value, 0, 3, 0, 3, 0]);
        for (int day = 0; day < 3; day++)
        {
            RiskMeasure risk = filter.GetRisk(0.01);
            Forecast later = filter.Forecast(new() { Horizon = 2, Paths = 1000 })[1];
            double[] before = [filter.Volatility, risk.ValueAtRisk, risk.ExpectedShortfall, later.Volatility, later.Risk[0].ValueAtRisk];
            FilterStep step = filter.Update(-1);
            Assert.DoesNotContain(double.NaN, (double[])[.. before, step.LogLikelihood, step.Pit!.Value, step.FilteredVolatility]);
        }
    }
}
