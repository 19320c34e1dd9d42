using static SvFast.Testing.SampleReturns;

namespace SvFast.Tests.Risk;

public class SideTests
{
    private static readonly double[] Levels = [0.01, 0.8];

    [Theory]
    [InlineData("svml", false)]
    [InlineData("asv", true)]
    public void A_short_position_is_a_long_one_in_the_mirrored_series(string name, bool demean)
    {
        SvModel model = SvModel.FromName(name) with { Demean = demean };
        SvParameters at = TypicalOf(model);
        double[] returns = [.. Simulated(400).Select(y => y + 0.3)];
        BacktestOptions options = new()
        {
            Window = 200,
            RefitEvery = 200,
            Levels = Levels,
            Against = Enum.GetValues<BacktestBaseline>(),
            Fit = new() { Draws = 10, Warmup = 10 },
        };
        Backtest sold = model.FixedAt(at).Backtest(returns, options with { Side = PositionSide.Short });
        Backtest mirrored = model.FixedAt(at with { Rho = -at.Rho, Beta = -at.Beta }).Backtest([.. returns.Select(y => -y)], options);
        Assert.Equal(PositionSide.Short, sold.Side);
        Assert.Equal(returns[200], sold.Days[0].Return);
        Assert.Equal(1 - mirrored.Days[0].Pit!.Value, sold.Days[0].Pit!.Value, 1e-4);
        static IEnumerable<LevelTests> All(Backtest one) => one.Levels.Concat(one.Baselines.SelectMany(other => other.Result.Levels));
        Assert.All(All(sold).Zip(All(mirrored)), pair =>
        {
            Assert.Equal(pair.Second.Breaches, pair.First.Breaches);
            Assert.Equal(pair.Second.QuantileLoss, pair.First.QuantileLoss, 1e-3);
            Assert.Equal(pair.Second.JointLoss ?? 0, pair.First.JointLoss ?? 0, 1e-2);
            Assert.Equal(pair.Second.Shortfall.Statistic, pair.First.Shortfall.Statistic, 1e-2);
        });
    }

    [Fact]
    public void Over_several_days_a_short_position_s_loss_is_the_long_one_s_gain()
    {
        VolatilityFilter filter = (SvModel.Asv with { Demean = true }).CreateFilter(Typical, [.. Simulated(100).Select(y => y + 0.3)]);
        ForecastOptions options = new() { Horizon = 5, Paths = 2000, Levels = [0.01, 0.99] };
        IReadOnlyList<Forecast> sold = filter.Forecast(options with { Side = PositionSide.Short });
        Assert.Equal(-filter.Forecast(options)[4].Risk[1].ValueAtRisk, sold[4].Risk[0].ValueAtRisk, 1e-6);
        Assert.Equal(sold[0].Risk[0], filter.GetRisk(0.01, PositionSide.Short));
        Assert.Equal(0, Allocations.During(() => filter.GetRisk(0.01, PositionSide.Short), 10));
    }

    [Fact]
    public void A_short_portfolio_is_a_long_one_with_the_weights_negated()
    {
        ReturnMatrix returns = new(["A", "B"], [.. Simulated(200).Select(y => y + 0.3)]);
        MultivariateFilter filter = (MultivariateModel.FromName("masv") with { Demean = true })
            .Fit(returns, new() { Draws = 30, Warmup = 30 })
            .CreateFilter(new() { Particles = 256 });
        Assert.All(Levels, level =>
        {
            RiskMeasure sold = filter.GetRisk([0.7, 0.3], level, PositionSide.Short);
            RiskMeasure negated = filter.GetRisk([-0.7, -0.3], level);
            Assert.Equal(negated.ValueAtRisk, sold.ValueAtRisk, 1e-5);
            Assert.Equal(negated.ExpectedShortfall, sold.ExpectedShortfall, 1e-5);
        });
        double[] weights = [0.7, 0.3];
        Assert.Equal(0, Allocations.During(() => filter.GetRisk(weights, 0.01, PositionSide.Short), 10));
        Assert.Throws<ArgumentOutOfRangeException>(() => filter.GetRisk(weights, 0.01, (PositionSide)2));
    }
}
