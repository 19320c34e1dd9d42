using MathNet.Numerics.Statistics;

namespace SvFast.Tests.Observations;

public class MeasureTests
{
    private static readonly SvModel Model = SampleReturns.Named("asv-su+measure");
    private static readonly SvParameters At = SampleReturns.TypicalOf(Model);
    private static readonly double[] Returns = SampleReturns.Measured(Model, 300).Returns.ToArray();
    private static readonly double[] Measures = SampleReturns.Measured(Model, 300).Measures.ToArray();
    private static readonly FitOptions Short = new() { TargetEss = 200 };

    [Fact]
    public void Simulated_measures_have_standard_normal_residuals()
    {
        MeasuredReturns data = SampleReturns.Measured(Model, 5000);
        VolatilityFilter filter = Model.CreateFilter(At);
        double[] residuals =
            [.. data.Returns.ToArray().Select((y, t) => filter.UpdateWithMeasure(y, data.Measures[t]).MeasureResidual!.Value)];
        Assert.Equal(0, residuals.Mean(), 0.05);
        Assert.Equal(1, residuals.StandardDeviation(), 0.04);
    }

    [Theory]
    [InlineData(FilterKind.Grid, 0)]
    [InlineData(FilterKind.Grid, 8)]
    [InlineData(FilterKind.Particle, 0)]
    public void A_planted_high_or_low_leaves_the_forecasts_and_scores_up_to_its_day_unchanged(FilterKind kind, int draws)
    {
        Slow.Skip();
        const int Window = 200, Day = 250;
        double[] closes = [100, .. Returns.Select((_, t) => 100 * Math.Exp(Returns[..(t + 1)].Sum() / 100))];
        double[] highs = [101, .. Measures.Select((measure, t) => closes[t + 1] * Math.Exp(Math.Sqrt(measure) / 200))];
        double[] lows = [99, .. Measures.Select((measure, t) => closes[t + 1] / Math.Exp(Math.Sqrt(measure) / 200))];
        BacktestOptions options = new()
        {
            Window = Window,
            RefitEvery = Day - Window,
            Fit = new() { TargetEss = 50 },
            Filter = new() { Kind = kind, ParameterDraws = draws, Particles = kind == FilterKind.Grid ? null : 256 },
        };
        (double, double, double?, double?)[] Forecasts(double[] ownHighs, double[] ownLows) =>
        [
            .. Model.Backtest(MeasuredReturns.FromPrices(ownHighs, ownLows, closes), options).Days
                .Select(day => (day.Volatility, day.Risk[0].ValueAtRisk, day.Pit, day.LogDensity)),
        ];

        var clean = Forecasts(highs, lows);
        foreach (var planted in (IEnumerable<(double, double, double?, double?)[]>)
            [Forecasts(highs.With(Day + 1, 2 * highs[Day + 1]), lows), Forecasts(highs, lows.With(Day + 1, 0.9 * lows[Day + 1]))])
        {
            Assert.Equal(clean[..(Day - Window + 1)], planted[..(Day - Window + 1)]);
            Assert.True(planted[Day - Window + 1].Item1 > 1.1 * clean[Day - Window + 1].Item1);
        }
    }

    [Fact]
    public void Without_any_measures_the_filter_is_that_of_the_returns_alone()
    {
        SvModel plain = Model with { Measure = MeasureKind.None };
        double[] none = [.. Returns.Select((_, t) => t % 2 == 0 ? double.NaN : 0)];
        double expected = plain.LogLikelihood(Returns, SampleReturns.TypicalOf(plain)).Value;
        Assert.Equal(expected, Model.LogLikelihood(new MeasuredReturns(Returns, none), At).Value, 1e-3);
    }

    [Fact]
    public void A_zero_measure_and_that_of_a_missing_return_count_as_missing()
    {
        double[] returns = Returns.With(5, double.NaN).With(6, 0);
        SvFit fit = Model.Fit(new MeasuredReturns(returns, Measures.With(7, 0)), Short);
        SvFit marked = Model.Fit(new MeasuredReturns(returns, Measures.With(5, double.NaN).With(6, double.NaN).With(7, double.NaN)), Short);
        Assert.Equal(marked.PosteriorMean, fit.PosteriorMean);
        Assert.Equal((298, 297, 0), (fit.Series.Observations, fit.Series.Measures, fit.Measures[7]));
        Assert.Contains(fit.Warnings, warning => warning.Contains("zero on 1 of the days", StringComparison.Ordinal));
        Assert.Null(fit.CreateFilter().UpdateWithMeasure(double.NaN, 1).MeasureResidual);
    }

    [Theory]
    [InlineData(1e-8)]
    [InlineData(25_200)]
    public void Other_units_move_the_bias_alone(double factor)
    {
        FitOptions options = new() { TargetEss = 2000 };
        SvFit usual = Model.Fit(new MeasuredReturns(Returns, Measures), options);
        SvFit other = Model.Fit(new MeasuredReturns(Returns, [.. Measures.Select(measure => measure * factor)]), options);
        Assert.Empty(other.Warnings);
        Assert.All(usual.Parameters, one =>
            Assert.Equal(one.Mean + (one.Name == "m_bias" ? Math.Log(factor) : 0), other[one.Name].Mean, 0.15 * one.StandardDeviation));
        Assert.Equal(1, other.Forecast()[0].Volatility / usual.Forecast()[0].Volatility, 0.02);
        FilterStep step = other.CreateFilter().UpdateWithMeasure(Returns[^1], Measures[^1]);
        Assert.InRange(Math.Abs(step.MeasureResidual!.Value), 10, 50);
    }

    [Fact]
    public void A_volatility_or_another_series_in_place_of_the_variance_gets_a_warning()
    {
        MeasuredReturns data = SampleReturns.Measured(Model, 1500);
        string Warnings(IEnumerable<double> measures) =>
            string.Concat(SvFast.Fitting.FitWarnings.OfReturns(Model, Model.Prepare(data.Returns, [.. measures])));
        Assert.Equal("", Warnings(data.Measures.ToArray()));
        Assert.Contains("square it", Warnings(data.Measures.ToArray().Select(Math.Sqrt)));
        Assert.Contains("variance of this series", Warnings(SampleReturns.Measured(Model, 1500, seed: 2).Measures.ToArray()));
        Assert.Contains("Only 150 of the 1500", Warnings(data.Measures.ToArray().Select((one, t) => t < 150 ? one : double.NaN)));
    }

    [Fact]
    public void A_batch_gives_each_series_its_own_fit_or_a_reason()
    {
        BatchResult[] results = new BatchResult[4];
        BatchSeries[] series =
        [
            new("good", Returns) { Measures = Measures }, new("none", Returns), new("short", Returns) { Measures = Measures.AsMemory(1) },
            new("negative", Returns) { Measures = Measures.With(9, -1) },
        ];
        Model.FitBatch(series, result => results[result.Index] = result, Short);
        Assert.Equal(Model.Fit(new MeasuredReturns(Returns, Measures), Short).PosteriorMean, results[0].Fit!.PosteriorMean);
        Assert.Contains("the returns have none", results[1].Error);
        Assert.Contains("300 returns and 299 measures", results[2].Error);
        Assert.Contains("Day 10: A measure is -1", results[3].Error);
    }

    [Fact]
    public void What_does_not_go_together_is_refused_by_name()
    {
        static void Refused(string words, Action action) => Assert.Contains(words, Assert.ThrowsAny<Exception>(action).Message);
        MeasuredReturns data = new(Returns, Measures);
        Refused("the returns have none", () => Model.Fit(Returns));
        Refused("the model has none", () => SvModel.Asv.Fit(data));
        Refused("has a measure", () => Model.CreateFilter(At).Update(1));
        Refused("has no measure", () => SvModel.Asv.CreateFilter(SampleReturns.Typical).UpdateWithMeasure(1, 1));
        Refused("has no measure", () => SvModel.Asv.CreateFilter(SampleReturns.Typical.With("m_noise", 1)));
        Refused("asv-t has others", () => SampleReturns.Named("asv-t+measure").Fit(data));
        Refused("superposition has several", () => SampleReturns.Named("superposition+measure").Fit(data));
        Refused("mixture sampler cannot", () => SampleReturns.Named("asv+measure").Fit(data, new() { Sampler = Sampler.Mixture }));
        Refused("Only the guided sampler", () => _ = new GibbsStep(SampleReturns.Named("asv+measure"), 100));
        Refused("at least 10 returns with a measure", () => Model.Fit(new MeasuredReturns(Returns, new double[300])));
        Refused("is constant", () => Model.Fit(new MeasuredReturns(Returns, [.. Returns.Select(_ => 2.0)])));
        Assert.Equal(9, Assert.Throws<SeriesException>(() => new MeasuredReturns(Returns, Measures.With(9, -1))).Index);

        VolatilityFilter filter = Model.CreateFilter(At, data);
        double before = filter.Volatility;
        Refused("give a variance", () => filter.UpdateWithMeasure(1, -1));
        Refused("give a variance", () => filter.UpdateWithMeasure(1, double.PositiveInfinity));
        Assert.Equal((0, before), (filter.Count, filter.Volatility));
    }

    [Fact]
    public void The_range_reaches_the_previous_close_and_refuses_impossible_prices()
    {
        static double Expected(double ratio) => Math.Pow(100 * Math.Log(ratio), 2) / (4 * Math.Log(2));
        var data = MeasuredReturns.FromPrices(
            highs: [101, 104, 109, double.NaN, 105, 103], lows: [99, 98, 107, double.NaN, 101, 103],
            closes: [100, 103, 108, double.NaN, 102, 103]);
        Assert.Equal(100 * Math.Log(102.0 / 108), data.Returns[3]);
        Assert.Equal(
            [Expected(104.0 / 98), Expected(109.0 / 103), double.NaN, Expected(108.0 / 101), double.NaN], data.Measures.ToArray(),
            (a, b) => double.IsNaN(a) ? double.IsNaN(b) : Math.Abs(a - b) < 1e-12);
        Assert.Contains("high is below the low", Assert.Throws<SeriesException>(() => MeasuredReturns.Range(99, 100, 100)).Message);
        Assert.Throws<SeriesException>(() => MeasuredReturns.Range(101, 0, 100));
        Assert.Throws<SeriesException>(() => MeasuredReturns.Range(101, 99, -1));
        Assert.Equal(1, Assert.Throws<SeriesException>(() => MeasuredReturns.FromPrices([2, 2], [1, 1], [1.5, 0.75])).Index);
    }

    [Theory]
    [InlineData(FilterKind.Grid)]
    [InlineData(FilterKind.Particle)]
    public void A_tick_allocates_nothing_and_gives_no_NaN_whatever_the_measure(FilterKind kind)
    {
        VolatilityFilter filter = Model.CreateFilter(At, options: new() { Kind = kind, Particles = 64 });
        double[] returns = [1, -40, 1e-200, 0.5, double.NaN, 1e90, -1];
        double[] measures = [1, 1e-300, double.NaN, 1e300, 0, 1e4, double.Epsilon, 0.5];
        int day = 0;
        double sum = 0;
        void Tick()
        {
            FilterStep step = filter.UpdateWithMeasure(returns[day % returns.Length], measures[day % measures.Length]);
            sum += step.LogLikelihood + step.FilteredVolatility + (step.MeasureResidual ?? 0) + filter.GetRisk(0.01).ValueAtRisk
                + MeasuredReturns.Range(102, 99, 100);
            day++;
        }

        Assert.Equal(0, Allocations.During(Tick, returns.Length * measures.Length));
        Assert.True(double.IsFinite(sum));
    }

    /// <summary>Each of these compiled before the overloads for measures were added, and must go on doing so.</summary>
    [Fact]
    public void Calls_without_a_measure_are_not_ambiguous()
    {
        VolatilityFilter filter = SvModel.Asv.CreateFilter(SampleReturns.Typical, default, new());
        Assert.Equal(Returns.Length, Returns.Select(filter.Update).Count());
        Assert.Equal(0, SvModel.Asv.CreateFilter(SampleReturns.Typical, null).Count);
        Assert.Equal(0, SvModel.Asv.LogLikelihood(default, SampleReturns.Typical).Value);
        Assert.Throws<SeriesException>(() => SvModel.Asv.Fit(new(Returns, 0, 5), new() { Seed = 2 }));
        Assert.Throws<SeriesException>(() => SvModel.Asv.Backtest(null));
    }
}
