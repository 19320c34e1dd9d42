using static SvFast.Testing.SampleReturns;

namespace SvFast.Tests;

public class ScreeningTests
{
    private static readonly double[] Clean = Simulated(600);

    [Theory]
    [InlineData(230.3, 599, DataFaults.Split)]
    [InlineData(-69.3, 300, DataFaults.Split)]
    [InlineData(-50.4, 300, DataFaults.Split)]
    [InlineData(-110.5, 0, DataFaults.Split)]
    [InlineData(90, 300, DataFaults.Outlier)]
    [InlineData(-66, 300, DataFaults.MissingCode)]
    [InlineData(-999, 300, DataFaults.MissingCode)]
    public void One_wrong_return_is_named_with_its_day(double value, int day, DataFaults fault)
    {
        DataFlag flag = Assert.Single(Screening.Screen(Clean.With(day, value)));
        Assert.Equal((fault, day), (flag.Fault, Assert.Single(flag.Days)));
        Assert.Contains($"day {day + 1} ", flag.ToString());
    }

    [Fact]
    public void Fractions_are_screened_as_percentages_are()
    {
        double[] fractions = [.. Clean.With(100, -69.3).Select(y => y / 100)];
        Assert.Equal([DataFaults.Split, DataFaults.MissingCode], Screening.Screen(fractions.With(400, -66)).Select(flag => flag.Fault));
    }

    [Theory]
    [InlineData(230, -229)]
    [InlineData(-20, 21)]
    [InlineData(900, -90)]
    public void A_spike_that_reverses_loses_both_its_ends(double first, double second)
    {
        double[] returns = Clean.With(300, first).With(302, second);
        Assert.Equal(DataFaults.Reversal, Assert.Single(Screening.Screen(returns)).Fault);
        Assert.Equal(Clean.With(300, double.NaN).With(302, double.NaN), Screening.WithoutFlagged(returns));
    }

    [Fact]
    public void A_frozen_price_is_flagged_with_its_catching_up_unless_the_price_often_stands_still()
    {
        static double[] Frozen(double[] returns, int days) => [.. returns.Select((y, t) => t >= 200 && t < 200 + days ? 0 : y)];
        DataFlag flag = Assert.Single(Screening.Screen(Frozen(Clean, 22)));
        Assert.Equal((DataFaults.FrozenPrice, 200, 222), (flag.Fault, flag.Days[0], flag.Days[^1]));
        Assert.Single(Screening.Screen(Frozen(Clean, 400)));
        Assert.Empty(Screening.Screen(Frozen([.. Clean.Select((y, t) => t % 3 == 0 ? 0 : y)], 6)));
    }

    [Fact]
    public void A_huge_measure_is_flagged_unless_its_return_explains_it()
    {
        MeasuredReturns data = Measured(Named("asv-su+measure"), 600);
        double[] measures = data.Measures.ToArray().With(599, 1000);
        DataFlag flag = Assert.Single(Screening.Screen(data.Returns, measures));
        Assert.Equal((DataFaults.MeasureOutlier, 599), (flag.Fault, flag.Days[0]));
        Assert.Empty(Screening.Screen(data.Returns.ToArray().With(599, -18), measures));
    }

    [Fact]
    public void Heavy_tails_are_no_errors() =>
        Assert.All(Enumerable.Range(1, 30), seed => Assert.Empty(Screening.Screen(Simulated(Named("asv-su"), 1500, seed))));

    [Fact]
    public void The_crash_of_1987_is_no_error() => Assert.Empty(Screening.Screen(TestFiles.MarketReturns("series/sp500-1980-2000.csv")));

    [Fact]
    public void A_fit_warns_by_date_once_it_has_dates_and_changes_nothing()
    {
        double[] returns = Clean.With(300, -69.3);
        SvFit fit = SvModel.Risk.Fit(returns, new() { Draws = 20 });
        DateTime[] dates = [.. returns.Select((_, t) => new DateTime(2020, 1, 1).AddDays(t))];
        Assert.Contains("-69.3 on day 301 looks like a split", fit.Warnings[0]);
        Assert.Contains("-69.3 on 2020-10-27 looks like a split", fit.WithDates(dates).Warnings[0]);
        Assert.Equal(returns, fit.Returns.ToArray());
        Assert.Throws<ArgumentException>(() => fit.WithDates(dates[1..]));
    }
}
