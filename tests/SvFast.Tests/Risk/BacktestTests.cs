using SvFast.Risk;
using SvFast.Simd;
using static SvFast.Testing.SampleReturns;

namespace SvFast.Tests.Risk;

public class BacktestTests
{
    private static readonly BacktestOptions Quick =
        new() { Window = 150, RefitEvery = 5, Fit = new() { Draws = 30, Warmup = 30, Threads = 2 } };

    [Theory]
    [InlineData(170, false)]
    [InlineData(173, true)]
    public void A_planted_crash_changes_no_forecast_up_to_its_own_day_and_raises_the_next(int crash, bool expanding)
    {
        SvModel model = SvModel.Asv with { Demean = true };
        BacktestOptions options = Quick with { Expanding = expanding };
        Backtest calm = model.Backtest(Simulated(190), options);
        Backtest shocked = model.Backtest(Simulated(190).With(crash, -20), options with { Fit = options.Fit with { Threads = 1 } });
        Assert.Equal(Enumerable.Range(150, 40), calm.Days.Select(day => day.Target));
        Assert.Equal(8, calm.Fits);
        Assert.All(
            calm.Days.Zip(shocked.Days).Where(pair => pair.First.Target <= crash), pair => Assert.Equal(pair.First.Risk, pair.Second.Risk));
        Assert.True(shocked.Days[crash + 1 - 150].Volatility > 1.5 * calm.Days[crash + 1 - 150].Volatility);
    }

    [Fact]
    public void Between_refits_the_forecasts_are_those_of_the_last_fit_s_filter()
    {
        double[] returns = Simulated(165).With(157, double.NaN);
        Backtest backtest = SvModel.Sv.Backtest(returns, Quick);
        VolatilityFilter filter = SvModel.Sv.Fit(returns.AsSpan(5, 150), Quick.Fit).CreateFilter();
        foreach (BacktestDay day in backtest.Days.Skip(5).Take(5))
        {
            Assert.Equal(filter.GetRisk(0.05), day.Risk[1]);
            Assert.Equal(filter.Update(returns[day.Target]).Pit, day.Pit);
        }

        Assert.Equal(15, backtest.Days.DistinctBy(day => day.Volatility).Count());
        Assert.Equal(14, backtest.Levels[0].Observations);
    }

    [Fact]
    public void The_true_model_passes_and_one_with_half_the_volatility_fails()
    {
        const int Seeds = 60;
        BacktestOptions options = Quick with { Window = 50, RefitEvery = 3000, Levels = [0.05] };
        HypothesisTest[] Run(SvParameters at, int seed)
        {
            Backtest test = SvModel.Asv.FixedAt(at).Backtest(Simulated(3050, seed), options);
            LevelTests level = test.Levels[0];
            return [level.Coverage, level.ConditionalCoverage, level.Shortfall, test.Uniformity, test.SizeIndependence];
        }

        // Each test rejects 3 of the 60 series on average, and more than 9 with probability 0.001.
        HypothesisTest[][] right = [.. Enumerable.Range(1, Seeds).Select(seed => Run(Typical, seed))];
        Assert.All(Enumerable.Range(0, right[0].Length), k => Assert.InRange(right.Count(run => run[k].PValue < 0.05), 0, 9));
        Assert.All(Run(Typical with { Mu = -1.4, Sigma = 0.01 }, 1), test => Assert.InRange(test.PValue, 0, 1e-6));
    }

    [Fact]
    public void A_window_that_cannot_be_fitted_is_bridged_with_a_warning()
    {
        double[] returns = [.. Simulated(40), .. new double[60], .. Simulated(40, 2)];
        Assert.Contains(
            SvModel.Sv.Backtest(returns, Quick with { Window = 40, RefitEvery = 20 }).Warnings, warning => warning.Contains("carried on"));
        Assert.Contains(
            "first window",
            Assert.Throws<SeriesException>(() => SvModel.Sv.Backtest(returns.AsSpan(40), Quick with { Window = 40 })).Message);
        Assert.Contains("shorter window", Assert.Throws<SeriesException>(() => SvModel.Sv.Backtest(returns, Quick)).Message);
    }

    [Theory]
    [InlineData("factor")]
    [InlineData("masv")]
    [InlineData("common-svm")]
    public void A_portfolio_s_window_that_cannot_be_fitted_is_bridged_by_the_filter_before_it(string name)
    {
        var model = MultivariateModel.FromName(name);
        double[] weights = [0.6, 0.4];
        double[] stale = [.. Simulated(40), .. new double[40], .. Simulated(40, 2)];
        ReturnMatrix returns = new(["A", "B"], [.. Simulated(120, 3).Zip(stale).SelectMany(day => (double[])[day.First, day.Second])]);
        BacktestOptions options = Quick with { Window = 40, RefitEvery = 20, Filter = new() { Particles = 64 } };
        Backtest backtest = model.Backtest(returns, weights, options);
        Assert.Equal(3, backtest.Fits);
        Assert.Equal(Enumerable.Range(40, 80), backtest.Days.Select(day => day.Target));
        string warning = Assert.Single(backtest.Warnings, one => one.Contains("carried on"));
        Assert.Contains("1 of 4 windows", warning);
        Assert.Contains("days 41 to 80. 'B'", warning);

        MultivariateFilter filter = model.Fit(returns.Slice(20, 40), options.Fit).CreateFilter(options.Filter);
        foreach (BacktestDay day in backtest.Days.Skip(20).Take(40))
        {
            Assert.Equal(filter.GetRisk(weights, 0.05), day.Risk[1]);
            filter.Update(returns[day.Target]);
        }

        Assert.Contains(
            "first window", Assert.Throws<SeriesException>(() => model.Backtest(returns.Slice(40, 80), weights, options)).Message);
        Assert.Contains("shorter window", Assert.Throws<SeriesException>(() => model.Backtest(returns, weights, Quick)).Message);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void One_series_and_a_portfolio_treat_zeros_progress_and_cancellation_alike(bool keepZeros)
    {
        double[] returns = Simulated(162).With(153, 0).With(157, double.NaN);
        SvModel one = SvModel.Sv with { KeepZeros = keepZeros };
        MultivariateModel several = MultivariateModel.CommonSvm with { KeepZeros = keepZeros };
        Check((progress, cancellation) => one.Backtest(returns, Quick, progress, cancellation));
        Check((progress, cancellation) => several.Backtest(new(["A"], returns), [1], Quick, progress, cancellation));

        void Check(Func<IProgress<double>, CancellationToken, Backtest> run)
        {
            List<double> shares = [];
            Backtest backtest = run(new Listener(shares.Add), CancellationToken.None);
            Assert.Equal([1 / 3.0, 2 / 3.0, 1], shares);
            Assert.Equal(keepZeros ? [157] : [153, 157], backtest.Days.Where(day => day.Pit is null).Select(day => day.Target));

            using CancellationTokenSource source = new();
            Assert.ThrowsAny<OperationCanceledException>(() => run(new Listener(_ => source.Cancel()), source.Token));
        }
    }

    // Kupiec's statistic is 2 [x log(x / np) + (n − x) log((n − x) / (n − np))].
    [Theory]
    [InlineData(250, 0, 5.025168, BaselZone.Green)]
    [InlineData(250, 1, 1.176491, BaselZone.Green)]
    [InlineData(250, 4, 0.769138, BaselZone.Green)]
    [InlineData(250, 5, 1.956810, BaselZone.Yellow)]
    [InlineData(250, 9, 10.229031, BaselZone.Yellow)]
    [InlineData(250, 10, 12.955491, BaselZone.Red)]
    [InlineData(250, 250, 2302.585093, BaselZone.Red)]
    [InlineData(5000, 250, 412.910850, BaselZone.Red)]
    [InlineData(1, 0, 0.020101, BaselZone.Green)]
    public void Breaches_on_the_last_days_give_finite_textbook_statistics(int days, int breaches, double kupiec, BaselZone zone)
    {
        bool[] hits = [.. Enumerable.Range(0, days).Select(day => day >= days - breaches)];
        double[] pits = Array.ConvertAll(hits, hit => hit ? 0.005 : 0.5);
        LevelTests tests = new(0.01, hits, pits);
        Assert.Equal(kupiec, tests.Coverage.Statistic, 1e-5);
        Assert.Equal(zone, tests.Zone);
        Assert.All(
            [
                tests.Coverage, tests.Independence, tests.ConditionalCoverage, tests.Shortfall,
                PitTests.Uniformity(pits), PitTests.Independence(pits),
            ],
            test => Assert.True(double.IsFinite(test.Statistic) && test.PValue is >= 0 and <= 1));
        Assert.Equal(breaches > 1 && breaches < days, tests.Independence.PValue < 1e-4);
    }

    [Fact]
    public void Every_test_rejects_right_forecasts_at_about_its_size()
    {
        const int Replications = 1000, Days = 1500;
        RandomStream random = new(1, 0);
        HypothesisTest[][] runs = [.. Enumerable.Range(0, Replications).Select(_ =>
        {
            double[] pits = [.. Enumerable.Range(0, Days).Select(_ => random.NextUniform())];
            LevelTests tests = new(0.1, Array.ConvertAll(pits, u => u < 0.1), pits);
            return (HypothesisTest[])
            [
                tests.Coverage, tests.Independence, tests.ConditionalCoverage, tests.Shortfall,
                PitTests.Uniformity(pits), PitTests.Independence(pits), PitTests.SizeIndependence(pits),
            ];
        })];
        Assert.All(
            Enumerable.Range(0, runs[0].Length),
            k => Assert.Equal(0.1 * Replications, runs.Count(run => run[k].PValue < 0.1), 4 * Math.Sqrt(0.09 * Replications)));
    }

    private sealed class Listener(Action<double> onReport) : IProgress<double>
    {
        public void Report(double value) => onReport(value);
    }
}
