using static SvFast.Testing.SampleReturns;

namespace SvFast.Tests;

public class TickTests
{
    private static readonly DateTime Friday = new(2024, 1, 5);
    private static readonly DateTime Monday = Friday.AddDays(3);
    private static readonly SvFit Plain = SvModel.Asv.FixedAt(Typical).Fit(Simulated(200), new() { Draws = 4 });
    private static readonly SvFit Fit = Plain.WithDates(Weekdays(Friday, 200), lastPrice: 100);

    [Theory]
    [InlineData(1, 365)]
    [InlineData(7, 52)]
    [InlineData(30.44, 12)]
    [InlineData(1.0 / 24, 365 * 24)]
    public void The_dates_give_the_frequency(double spacing, double periods)
    {
        VolatilityFilter filter = Plain.WithDates([.. Enumerable.Range(0, 200).Select(t => Friday.AddDays(t * spacing))]).CreateFilter();
        Assert.Equal((periods, 252, null), (filter.PeriodsPerYear, Fit.PeriodsPerYear, Plain.CreateFilter().AnnualisedVolatility));
        Assert.Equal(filter.Volatility * Math.Sqrt(periods), filter.AnnualisedVolatility!.Value, 1e-12);
    }

    [Fact]
    public void A_price_is_its_log_return_from_the_last()
    {
        VolatilityFilter filter = Fit.CreateFilter();
        VolatilityFilter plain = Plain.CreateFilter();
        TickResult result = filter.Take(new() { Date = Monday, Price = 98 });
        Assert.Equal((plain.Update(100 * Math.Log(0.98)), DataFaults.None), (result.Step, result.Faults));
        Assert.Equal((plain.GetRisk(0.01), Monday, 98), (filter.GetRisk(0.01), filter.LastDate, filter.LastPrice));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.7)]
    [InlineData(-1)]
    public void A_repeated_or_earlier_day_is_refused(double days)
    {
        VolatilityFilter filter = Fit.CreateFilter();
        Assert.Contains(
            "2024-01-05", Assert.Throws<SeriesException>(() => filter.Take(new() { Date = Friday.AddDays(days), Price = 1 })).Message);
        Assert.Equal((0, 100, false), (filter.Count, filter.LastPrice, filter.CanUndo));
    }

    [Fact]
    public void A_skipped_day_is_flagged_unless_a_tick_without_a_date_took_it()
    {
        Tick tuesday = new() { Date = Monday.AddDays(1), Price = 101 };
        TickResult result = Fit.CreateFilter().Take(tuesday);
        Assert.Equal((DataFaults.SkippedDays, 1), (result.Faults, result.Days));

        VolatilityFilter filter = Fit.CreateFilter();
        filter.Take(new() { Price = 100.5 });
        Assert.Equal(DataFaults.None, filter.Take(tuesday).Faults);
    }

    [Theory]
    [InlineData(101.2, null, DataFaults.PriceAsReturn)]
    [InlineData(null, 1003.0, DataFaults.Split)]
    [InlineData(null, 49.9, DataFaults.Split)]
    [InlineData(-999.0, null, DataFaults.MissingCode)]
    [InlineData(-90.0, null, DataFaults.Outlier)]
    [InlineData(1e6, null, DataFaults.Outlier)]
    public void An_absurd_tick_is_flagged_and_can_be_undone_or_set_aside(double? value, double? price, DataFaults fault)
    {
        Tick tick = new() { Date = Monday, Return = value, Price = price };
        VolatilityFilter filter = Fit.CreateFilter();
        RiskMeasure before = filter.GetRisk(0.01);
        TickResult result = filter.Take(tick);
        Assert.Equal(fault, result.Faults & ~DataFaults.ExtremeLeverage);
        Assert.Contains("undo", result.GetWarnings()[0]);
        Assert.NotEqual(before, filter.GetRisk(0.01));
        filter.Undo();
        Assert.Equal((before, Friday, 100, 0), (filter.GetRisk(0.01), filter.LastDate, filter.LastPrice, filter.Count));
        Assert.Throws<InvalidOperationException>(filter.Undo);

        VolatilityFilter missing = Plain.CreateFilter();
        missing.Update(double.NaN);
        Assert.True(filter.Take(tick with { MissingIfFlagged = true }).WasSetAside);
        Assert.Equal((missing.GetRisk(0.01), price ?? 100), (filter.GetRisk(0.01), filter.LastPrice));
    }

    [Fact]
    public void A_date_that_comes_too_soon_is_flagged()
    {
        VolatilityFilter weekly = Plain.WithDates([.. Enumerable.Range(-199, 200).Select(week => Friday.AddDays(7 * week))]).CreateFilter();
        Assert.Equal(DataFaults.None, weekly.Take(new() { Date = Friday.AddDays(6), Return = 1 }).Faults);
        Assert.Equal(DataFaults.EarlyDate, weekly.Take(new() { Date = Friday.AddDays(7), Return = 1 }).Faults);

        VolatilityFilter daily = Fit.CreateFilter();
        daily.Update(1);
        Assert.Equal(DataFaults.EarlyDate, daily.Take(new() { Date = Monday, Return = 1 }).Faults);
    }

    [Theory]
    [InlineData(101, 100)]
    [InlineData(50.5, 50)]
    public void The_price_after_one_that_was_set_aside_shows_where_its_return_starts(double next, double start)
    {
        VolatilityFilter filter = Fit.CreateFilter();
        filter.Take(new() { Price = 50, MissingIfFlagged = true });
        Assert.Equal(100 * Math.Log(next / start), filter.Take(new() { Price = next, MissingIfFlagged = true }).Return);
    }

    [Fact]
    public void After_a_missing_return_a_price_spans_both_days_and_a_return_tells_no_price()
    {
        VolatilityFilter filter = Fit.CreateFilter();
        filter.Take(new() { Return = double.NaN });
        Assert.Equal(100 * Math.Log(1.02), filter.Take(new() { Price = 102 }).Return);
        filter.Undo();
        filter.Take(new() { Return = 1 });
        Assert.Null(filter.LastPrice);
    }

    [Fact]
    public void A_wrong_high_is_flagged_and_can_be_left_out()
    {
        SvModel model = SvModel.Risk with { Measure = MeasureKind.Range };
        VolatilityFilter filter = model.CreateFilter(TypicalOf(model));
        filter.Take(new() { Price = 100 });
        VolatilityFilter without = filter.Clone();
        without.Take(new() { Price = 101 });
        TickResult result = filter.Take(new() { Price = 101, High = 1015, Low = 99, MissingIfFlagged = true });
        Assert.Equal((DataFaults.MeasureOutlier, null, without.Volatility), (result.Faults, result.Measure, filter.Volatility));
    }

    [Fact]
    public void A_price_that_stands_still_is_flagged_on_the_fifth_day()
    {
        VolatilityFilter filter = Fit.CreateFilter();
        Assert.Equal(
            [0, 0, 0, 0, DataFaults.FrozenPrice], Enumerable.Range(0, 5).Select(_ => filter.Take(new() { Price = 100 }).Faults).ToArray());
    }

    [Fact]
    public void In_a_halt_the_risk_is_that_of_all_its_days_and_so_is_the_return_that_ends_it()
    {
        DateTime[] dates = Weekdays(new(2024, 2, 7), 23);
        VolatilityFilter halted = Fit.CreateFilter();
        Array.ForEach(dates[..22], date => halted.Take(new() { Date = date, Price = double.NaN }));
        double exact = Fit.CreateFilter().Forecast(new() { Horizon = 23 })[^1].Risk[0].ValueAtRisk;
        Assert.Equal((Monday, 23), (dates[0], halted.NextReturnDays));
        Assert.Equal(exact, halted.GetRisk(0.01).ValueAtRisk, 0.03 * exact);

        // The dates alone tell the same halt. A fall that is huge for one day is ordinary for 23.
        VolatilityFilter silent = Fit.CreateFilter();
        Tick reopening = new() { Date = dates[^1], Price = 93 };
        TickResult result = silent.Take(reopening);
        Assert.Equal((result, DataFaults.Halt, 23), (halted.Take(reopening), result.Faults, result.Days));
        Assert.Equal((silent.GetRisk(0.01), 1), (halted.GetRisk(0.01), halted.NextReturnDays));
        double[] paths = new double[23 * 20_000];
        Fit.CreateFilter().SimulatePaths(23, paths);
        Assert.Equal(paths.Chunk(23).Average(path => path.Sum() < result.Return ? 1 : 0), result.Step.Pit!.Value, 0.02);

        silent.Undo();
        Assert.InRange(silent.Take(reopening with { Days = 1 }).Step.Pit!.Value, 0, 0.002);
    }

    [Theory]
    [InlineData("asv-su+ar1", FilterKind.Grid, 4)]
    [InlineData("asv-t", FilterKind.Grid, 0)]
    [InlineData("superposition", FilterKind.Particle, 0)]
    public void Taking_and_undoing_allocate_nothing_and_leave_no_trace(string name, FilterKind kind, int draws)
    {
        SvModel model = Named(name);
        SvFit fit = model.Fit(Simulated(model, 100), new() { Draws = 10, Warmup = 30, Chains = 1 }).WithDates(Weekdays(Friday, 100), 100);
        VolatilityFilter filter = fit.CreateFilter(new() { Kind = kind, Particles = 64, ParameterDraws = draws });
        VolatilityFilter untouched = filter.Clone();
        Position position = new(1e6);
        void TakeAndUndo()
        {
            filter.Take(new() { Date = Monday.AddDays(30), Price = 80 });
            filter.GetRisk(0.01, PositionSide.Short, position);
            filter.Undo();
        }

        Assert.Equal(0, Allocations.During(TakeAndUndo, 5));
        Assert.Equal(untouched.Update(1), filter.Update(1));
        Assert.Equal(untouched.GetRisk(0.01), filter.GetRisk(0.01));
    }

    [Fact]
    public void A_filter_says_when_the_posterior_mean_cannot_stand_in_for_the_posterior()
    {
        SvFit wide = SvModel.Asv.Fit(Simulated(300, at: new(0, 0, 1e-8)), new() { Sampler = Sampler.Guided, Draws = 100 });
        Assert.Contains("too wide", Assert.Single(wide.CreateFilter().Warnings));
        Assert.Empty(wide.CreateFilter(new() { ParameterDraws = 10 }).Warnings);
        Assert.Empty(Fit.CreateFilter().Warnings);
    }

    [Fact]
    public void So_it_does_before_the_crash_of_1987()
    {
        double[] returns = TestFiles.MarketReturns("series/sp500-1980-2000.csv");
        int crash = Array.IndexOf(returns, returns.Min());
        Assert.Single(SvModel.Asv.Fit(returns.AsSpan(crash - 1000, 1000), new() { Sampler = Sampler.Guided }).CreateFilter().Warnings);
    }
}
