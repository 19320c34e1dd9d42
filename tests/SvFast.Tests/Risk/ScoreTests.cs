using MathNet.Numerics.Distributions;
using SvFast.Risk;
using SvFast.Simd;
using static SvFast.Testing.SampleReturns;

namespace SvFast.Tests.Risk;

public class ScoreTests
{
    private static readonly SvModel Truth = SvModel.Asv.FixedAt(Typical);

    private static readonly BacktestOptions Quick = new()
    {
        Window = 100,
        RefitEvery = 40,
        Levels = [0.05],
        Against = Enum.GetValues<BacktestBaseline>(),
        Fit = new() { Draws = 30, Warmup = 30, Threads = 2 },
    };

    [Fact]
    public void The_scores_are_means_over_the_days_that_are_not_missing()
    {
        double[] returns = Simulated(200).With(120, double.NaN).With(130, 0);
        Backtest backtest = Truth.Backtest(returns, Quick with { RefitEvery = 100, Levels = [0.05, 0.99] });
        double logLikelihood = Truth.LogLikelihood(returns, Typical).Value - Truth.LogLikelihood(returns.AsSpan(..100), Typical).Value;
        Assert.Equal(logLikelihood / 98, backtest.LogScore!.Value, 1e-5);
        Assert.All([backtest, .. backtest.Baselines.Select(baseline => baseline.Result)], (Backtest one) =>
        {
            Assert.Equal([120, 130], one.Days.Where(day => day.Pit is null).Select(day => day.Target));

            // The papers' forms, in which the quantile q and the shortfall e are returns.
            (double Y, double Q, double E)[] days = [.. one.Days.Where(day => day.Pit is not null)
                .Select(day => (day.Return!.Value, -day.Risk[0].ValueAtRisk, -day.Risk[0].ExpectedShortfall))];
            Assert.Equal(days.Average(d => (0.05 - (d.Y < d.Q ? 1 : 0)) * (d.Y - d.Q)), one.Levels[0].QuantileLoss, 1e-12);
            Assert.Equal(
                days.Average(d => (d.Y <= d.Q ? -(d.Q - d.Y) / (0.05 * d.E) : 0) + (d.Q / d.E) + Math.Log(-d.E) - 1),
                one.Levels[0].JointLoss!.Value, 1e-12);
        });
    }

    [Fact]
    public void The_joint_loss_is_null_if_a_shortfall_is_a_gain()
    {
        Backtest backtest = (Truth with { Demean = true }).Backtest([.. Simulated(220).Select(y => y + 20)], Quick);
        Assert.Null(backtest.Levels[0].JointLoss);
        Assert.Null(backtest.Baselines[1].JointLossTests[0]);
        Assert.NotNull(backtest.Baselines[1].QuantileLossTests[0]);
    }

    [Fact]
    public void The_moving_average_and_historical_simulation_are_the_textbook_s()
    {
        double[] returns = Simulated(420);
        BacktestOptions options = Quick with { Window = 400, Levels = [0.07] };
        Backtest backtest = Truth.Backtest(returns, options);
        BacktestDay ewma = backtest.Baselines[1].Result.Days[^1];
        double volatility = Math.Sqrt(returns[..^1].Aggregate(1.0, (variance, y) => (0.94 * variance) + (0.06 * y * y)));
        Assert.Equal(Normal.InvCDF(0, volatility, 0.93), ewma.Risk[0].ValueAtRisk, 1e-5);
        Assert.Equal(Normal.PDFLn(0, volatility, returns[^1]), ewma.LogDensity!.Value, 1e-8);
        Assert.Equal(Normal.CDF(0, volatility, returns[^1]), ewma.Pit!.Value, 1e-8);

        Backtest historical = backtest.Baselines[2].Result;
        double[] worst = [.. returns[19..^1].Order().Take(28)];
        Assert.Equal(-worst[^1], historical.Days[^1].Risk[0].ValueAtRisk);
        Assert.Equal(-worst.Average(), historical.Days[^1].Risk[0].ExpectedShortfall, 1e-12);
        Assert.Null(historical.LogScore);
        Assert.Null(backtest.Baselines[2].LogScoreTest);

        Backtest expanding = Truth.Backtest(returns, options with { Expanding = true }).Baselines[2].Result;
        Assert.Equal(-returns[..^1].Order().ElementAt(29), expanding.Days[^1].Risk[0].ValueAtRisk);
    }

    [Theory]
    [InlineData(140)]
    [InlineData(150)]
    public void No_baseline_sees_a_crash_before_it_comes(int crash)
    {
        Backtest calm = Truth.Backtest(Simulated(190), Quick);
        Backtest shocked = Truth.Backtest(Simulated(190).With(crash, -20), Quick);
        Assert.All(calm.Baselines.Zip(shocked.Baselines, (one, other) => (Calm: one.Result.Days, Shocked: other.Result.Days)), pair =>
            Assert.Equal(crash + 1, pair.Calm.Zip(pair.Shocked).First(days => days.First.Risk[0] != days.Second.Risk[0]).First.Target));
    }

    [Fact]
    public void The_true_model_beats_the_simple_baselines_and_a_wrong_one_loses()
    {
        BacktestOptions options = Quick with { Window = 500, RefitEvery = 5000 };
        static HypothesisTest?[] Tests(BaselineComparison one) => [one.LogScoreTest, one.QuantileLossTests[0], one.JointLossTests[0]];
        Backtest right = Truth.Backtest(Simulated(5000), options);
        Backtest wrong = SvModel.Asv.FixedAt(Typical with { Mu = -1.4, Sigma = 0.01 }).Backtest(Simulated(5000), options);
        Assert.All(Tests(right.Baselines[1]), test => Assert.True(test is { Statistic: > 0, PValue: < 0.05 }));
        Assert.All(Tests(wrong.Baselines[0]), test => Assert.True(test is { Statistic: < 0, PValue: < 0.001 }));
    }

    [Fact]
    public void The_test_keeps_its_size_when_the_differences_are_correlated()
    {
        const int Replications = 500, Days = 1000;
        RandomStream random = new(1, 0);
        int rejected = Enumerable.Range(0, Replications).Count(_ =>
        {
            double[] noise = [.. Enumerable.Range(0, Days + 2).Select(_ => random.NextNormal())];
            double[] sums = [.. Enumerable.Range(0, Days).Select(t => noise[t] + noise[t + 1] + noise[t + 2])];
            return DieboldMariano.Test(sums, new double[Days])!.Value.PValue < 0.05;
        });

        // A variance that ignored the correlation would reject a quarter of them.
        Assert.InRange(rejected, 12, 50);
        Assert.Null(DieboldMariano.Test(Simulated(100), Simulated(100)));
        Assert.Null(DieboldMariano.Test(Simulated(29), new double[29]));
    }

    [Theory]
    [InlineData(-1.5)]
    [InlineData(-60)]
    public void The_density_of_a_portfolio_of_one_series_is_its_filter_s_likelihood(double value)
    {
        const double Weight = -2;
        MultivariateModel model = MultivariateModel.CommonSvm;
        ReturnMatrix returns = new(["A"], Simulated(101).With(100, value));
        Backtest backtest = model.Backtest(returns, [Weight], Quick);
        double expected = model.Fit(returns.Slice(0, 100), Quick.Fit).CreateFilter().Update([value]) - Math.Log(-Weight);
        Assert.Equal(1, backtest.LogScore!.Value / expected, 1e-4);
        Assert.Equal(Weight * value, backtest.Baselines[0].Result.Days[0].Return);
    }

    [Fact]
    public void A_portfolio_that_has_no_whole_day_in_a_window_goes_without_baselines()
    {
        double[] cells = [.. Simulated(220).Select((y, i) => i < 200 && (i % 4) is 1 or 2 ? double.NaN : y)];
        Backtest backtest = MultivariateModel.CommonSvm.Backtest(new(["A", "B"], cells), [1, 1], Quick);
        Assert.Empty(backtest.Baselines);
        Assert.Contains(backtest.Warnings, warning => warning.Contains("baselines were left out"));
    }
}
