using MathNet.Numerics;
using static SvFast.Testing.SampleReturns;

namespace SvFast.Tests.Risk;

public class PositionTests
{
    private const double Amount = 1e6;

    /// <summary>
    /// The shortfall is the mean of the quantiles beyond the level, and each quantile of the money is that of the return.
    /// </summary>
    [Theory]
    [InlineData("asv", PositionSide.Long, 0.01)]
    [InlineData("asv-su+ar1", PositionSide.Long, 0.025)]
    [InlineData("asv-su+ar1", PositionSide.Short, 0.01)]
    public void Amounts_are_those_of_the_simple_return(string name, PositionSide side, double level)
    {
        SvModel model = Named(name);
        VolatilityFilter filter = model.CreateFilter(TypicalOf(model) with { Mu = 3 }, [5, -9]);
        double Money(double tail)
        {
            double loss = filter.GetRisk(tail, side).ValueAtRisk / 100;
            return Amount * (side == PositionSide.Long ? 1 - Math.Exp(-loss) : Math.Exp(loss) - 1);
        }

        RiskMeasure risk = filter.GetRisk(level, side, new(Amount));
        double shortfall = Integrate.GaussLegendre(s => Money(level * Math.Exp(-s)) * Math.Exp(-s), 0, 16, order: 64);
        Assert.Equal(Money(level), risk.ValueAtRiskAmount!.Value, 1e-6);
        Assert.Equal(shortfall, risk.ExpectedShortfallAmount!.Value, 1e-3 * shortfall);
        Assert.Equal(risk, filter.Forecast(new() { Levels = [level], Side = side, Position = new(Amount) })[0].Risk[0]);
    }

    [Fact]
    public void The_units_decide_the_amounts()
    {
        VolatilityFilter percent = SvModel.Asv.CreateFilter(Typical);
        VolatilityFilter fractions = SvModel.Asv.CreateFilter(Typical with { Mu = 2 * Math.Log(0.01) });
        static double Shortfall(VolatilityFilter filter, ReturnUnits units) =>
            filter.GetRisk(0.01, PositionSide.Long, new(Amount, units)).ExpectedShortfallAmount!.Value;
        Assert.Equal(Shortfall(percent, ReturnUnits.LogPercent), Shortfall(fractions, ReturnUnits.Log), 0.1);
        Assert.Equal(Amount * percent.GetRisk(0.01).ExpectedShortfall / 100, Shortfall(percent, ReturnUnits.Percent), 1e-6);
        Assert.Equal(Shortfall(percent, ReturnUnits.Percent), Shortfall(fractions, ReturnUnits.Fraction), 0.1);
        Assert.Null(percent.GetRisk(0.01).ValueAtRiskAmount);
        Assert.Throws<ArgumentException>(() => new Position(-1));
    }
}
