using static SvFast.Testing.SampleReturns;

namespace SvFast.Data.Tests;

public class DateWarningsTests
{
    private static readonly DateTime Start = new(2020, 1, 6, 9, 30, 0);

    [Theory]
    [InlineData(1.0 / 24, "intraday")]
    [InlineData(1, null)]
    [InlineData(7, "weekly")]
    [InlineData(30, "monthly")]
    public void The_daily_prior_warns_of_other_dates(double gap, string? word)
    {
        double[] returns = Simulated(200);
        DateTime[] dates = [.. returns.Select((_, t) => Start.AddDays(gap * t))];
        IReadOnlyList<string> warnings = DateWarnings.Of(SvModel.Risk, returns, dates);
        Assert.Equal(word is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, warning => Assert.Contains($"the dates are {word}", warning));
        Assert.Equal(warnings, DateWarnings.Of(MultivariateModel.FromName("masv") with { Priors = Priors.Daily }, dates));
        Assert.Empty(DateWarnings.Of(SvModel.Asv, returns, dates));
        Assert.Empty(DateWarnings.Of(SvModel.Risk.Fix("phi", 0.9), returns, dates));
        Assert.Empty(DateWarnings.Of(SvModel.Risk, returns, []));
        Assert.Throws<ArgumentException>(() => DateWarnings.Of(SvModel.Risk, returns, dates[1..]));
    }

    [Theory]
    [InlineData(30, 60)]
    [InlineData(5, 15)]
    public void A_busy_opening_is_named_unless_there_are_variance_regressors(int minutes, int days)
    {
        DateTime[] dates = Session(minutes, days);
        double[] returns = [.. Simulated(dates.Length).Select((y, t) => dates[t].Hour == 9 ? 2.5 * y : y)];
        string warning = Assert.Single(DateWarnings.Of(SvModel.Asv, returns.With(3, double.NaN), dates));
        Assert.Contains("high in the half hour from 09:30", warning);
        Assert.Contains("--variance-regressors", warning);
        Assert.Empty(DateWarnings.Of(SvModel.Asv.WithRegressors(dates.Length), returns, dates));
    }

    [Theory]
    [InlineData(30, 12)]
    [InlineData(5, 10)]
    [InlineData(1, 10)]
    public void Volatility_that_only_wanders_is_no_pattern(int minutes, int days)
    {
        DateTime[] dates = Session(minutes, days);
        Assert.All(Enumerable.Range(1, 50), seed => Assert.Empty(DateWarnings.Of(SvModel.Asv, Simulated(dates.Length, seed), dates)));
    }

    [Fact]
    public void A_weak_pattern_is_let_pass_however_certain()
    {
        DateTime[] dates = Session(5, 500);
        double[] returns = [.. Simulated(dates.Length).Select((y, t) => dates[t].Hour == 9 ? 1.3 * y : y)];
        Assert.Empty(DateWarnings.Of(SvModel.Asv, returns, dates));
    }

    /// <summary>Bars from 09:30 to 16:00.</summary>
    private static DateTime[] Session(int minutes, int days) =>
    [
        .. from day in Enumerable.Range(0, days)
           from bar in Enumerable.Range(0, 390 / minutes)
           select Start.AddDays(day).AddMinutes(bar * minutes),
    ];
}
