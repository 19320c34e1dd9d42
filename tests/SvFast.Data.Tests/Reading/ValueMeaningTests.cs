using SvFast.Data.Reading;
using static SvFast.Data.Tests.Reading.ColumnSamples;

namespace SvFast.Data.Tests.Reading;

public class ValueMeaningTests
{
    [Fact]
    public void A_price_that_parts_from_the_returns_beside_it_is_warned_of_by_its_day()
    {
        string warning = Assert.Single(Read("split-prc-ret.csv").Warnings);
        Assert.Contains("'PRC' changes by -50.1% on 2023-11-27", warning);
        Assert.Contains("--column 'RET'", warning);
        Assert.Empty(Read("split-prc-ret.csv", new() { Column = "RET" }).Warnings);
        Assert.Empty(Read("split-prc-ret.csv", new() { To = new(2023, 11, 24) }).Warnings);
    }

    [Theory]
    [InlineData("Change %", 100, 0.9, true)]
    [InlineData("log_ret", 1, 10, true)]
    [InlineData("Change %", 100, 1, false)]
    public void So_it_is_for_other_splits_and_units(string heading, double unit, double factor, bool warns)
    {
        string text = Daily(
            $"Close,{heading}", 40, t => $"{Price(t) * (t < 20 ? 1 : factor)},{unit * ((Price(t) / Price(t - 1)) - 1)}");
        Assert.Equal(warns, Lines(text).Warnings.Any(warning => warning.Contains("on 2024-01-21", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_code_among_fractions_is_missing_and_its_day_is_named()
    {
        SeriesFile file = Read("code-66.csv");
        Assert.Contains("'-66' on 2023-11-20", Assert.Single(file.Warnings));
        Assert.Equal((499, 1), (file.Single().ValueCount, file.Single().Missing));
        Assert.Equal(Read("code-66.csv", new() { Missing = ["-66"] }).Single().ToReturns().Values, file.Single().ToReturns().Values);
    }

    [Theory]
    [InlineData(0.01, "-88.000000", 1, 1)]
    [InlineData(0.01, "-99", 30, 30)]
    [InlineData(1, "-999.99", 1, 1)]
    [InlineData(1, "-99.0", 3, 3)]
    [InlineData(1, "-66", 1, 0)]
    [InlineData(80, "-99", 3, 0)]
    public void A_code_is_missing_only_where_it_cannot_be_a_return(double size, string code, int count, int missing)
    {
        SeriesFile file = Lines(Daily("ret", 50, t => $"{(t < count ? code : size * Noise(t))}"));
        Assert.Equal(missing, file.Single().Missing);
        Assert.Equal(missing > 0, file.Warnings.Any(warning => warning.Contains("code", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData(-99, SeriesKind.Prices, "vendor's code")]
    [InlineData(99_999, SeriesKind.Prices, "vendor's code")]
    [InlineData(0, SeriesKind.Returns, "--missing 0")]
    public void Codes_among_prices_are_warned_of(double code, SeriesKind kind, string words)
    {
        SeriesFile file = Lines(Daily("A", 60, t => $"{(t % 7 == 5 ? code : Price(t))}"));
        Assert.Equal((kind, null), (file.Single().Kind, file.Single().Problem));
        Assert.Contains(words, Assert.Single(file.Warnings));
    }

    [Fact]
    public void Log_prices_are_warned_of_and_can_be_declared()
    {
        Assert.Contains("--log-prices", Assert.Single(Read("log-price.csv").Warnings));
        SeriesFile file = Read("log-price.csv", new() { LogPrices = true });
        Assert.Empty(file.Warnings);
        Assert.Equal(100 * (4.595594 - 4.599243), file.Single().ToReturns().Values[0], 1e-9);
        Assert.Equal(Math.Exp(4.761028), file.Single().ToReturns().LastPrice!.Value, 1e-9);
        Assert.Contains("too large", Refusal("p|1500.5|1600.5", new() { LogPrices = true }));
    }

    [Theory]
    [InlineData("lnP", true)]
    [InlineData("LogClose", true)]
    [InlineData("log(SPX)", true)]
    [InlineData("ln_gold", true)]
    [InlineData("LOGPRICE", true)]
    [InlineData("VOD LN Equity", false)]
    [InlineData("LOGI", false)]
    [InlineData("Catalog", false)]
    public void A_heading_tells_logarithms_from_tickers(string heading, bool warns) =>
        Assert.Equal(warns, Lines(Daily(heading, 40, t => $"{Math.Log(Price(t))}")).Warnings.Count > 0);

    [Fact]
    public void Gross_returns_are_not_advised_to_be_read_as_returns() =>
        Assert.Contains("subtract 1", Assert.Single(Lines(Daily("A", 60, t => $"{1 + (Noise(t) / 100)}")).Warnings));

    [Fact]
    public void Many_series_with_one_fault_are_counted()
    {
        string header = string.Join(',', Enumerable.Range(0, 9).Select(i => $"log_p{i}"));
        SeriesFile file = Lines(Daily(header, 5, t => $"{string.Join(',', Enumerable.Repeat($"4.{t}", 9))}"));
        Assert.Equal(6, file.Warnings.Count);
        Assert.Contains("4 in all", file.Warnings[^1]);
    }

    [Fact]
    public void Mixed_units_reach_the_warnings_of_a_fit()
    {
        ReturnMatrix returns = Read("mixed-units.csv").ToMatrix();
        MultivariateFit fit = MultivariateModel.FromName("factor").Fit(returns, new() { Draws = 10, Warmup = 10, Chains = 1 });
        Assert.Contains(fit.Warnings, warning => warning.Contains("'B_ret' are far smaller than those of 'A'", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(0.01, true)]
    [InlineData(100, true)]
    [InlineData(0.2, false)]
    public void Returns_in_other_units_are_warned_of(double unit, bool warns) =>
        Assert.Equal(warns, PortfolioWarnings(Daily("A,B", 60, t => $"{Noise(t)},{unit * Noise(t + 99)}")).Contains("units differ"));

    [Fact]
    public void Prices_are_never_in_other_units() =>
        Assert.Empty(PortfolioWarnings(Daily("A,Pegged", 60, t => $"{Price(t)},{7 + (Price(t + 99) / 1e4)}")));

    [Fact]
    public void Other_calendars_are_warned_of()
    {
        static string With(Func<int, object> b) => PortfolioWarnings(Daily("A,B", 140, t => $"{Price(t)},{b(t)}"));
        Assert.Contains("'B' has a return on only 99 of", With(t => t % 7 < 5 ? Price(t + 9) : ""));
        Assert.Contains("different calendars", With(t => Price(t - Math.Max(0, (t % 7) - 4) + 9)));
        Assert.Contains("different calendars", With(t => t % 7 == 4 ? Price(t + 9) : ""));
        Assert.Empty(With(t => t < 60 || t % 40 == 0 ? "" : Price(t + 9)));
        Assert.Contains("ends before", PortfolioWarnings(Daily("A,B", 40, t => $"{(t < 20 ? Price(t) : "")},{(t < 20 ? "" : Price(t))}")));
        Assert.Empty(MixedSeries.Warnings([.. Read("date-pairs.csv").Series]));
    }

    [Fact]
    public void A_regressor_of_prices_reaches_the_warnings_of_a_fit()
    {
        double[] returns = [.. Enumerable.Range(0, 60).Select(Noise)];
        bool Warns(Func<int, double> regressor) =>
            (SvModel.Sv with { Mean = MeanEquation.Zero.WithRegressors([.. Enumerable.Range(0, 60).Select(regressor)], 1) })
            .Fit(returns, new() { Draws = 10, Warmup = 10, Chains = 1 })
            .Warnings.Any(text => text.Contains("as a price does", StringComparison.Ordinal));
        Assert.True(Warns(Price));
        Assert.False(Warns(t => Price(t) - 100));
        Assert.False(Warns(t => t + 1));
    }

    [Fact]
    public void The_close_is_taken_without_a_high_or_a_low()
    {
        Series series = Assert.Single(Read("open-close-german.csv").Series);
        Assert.Equal(("Schlusskurs", 101_020), (series.Name, series.FirstValue));
    }

    [Theory]
    [InlineData("PX_OPEN,PX_LAST,PX_VOLUME", "PX_LAST")]
    [InlineData("PX_BID,PX_LAST,CUR_MKT_CAP", "PX_LAST")]
    [InlineData("VOLATILITY_30D,PX_LAST,PE_RATIO", "PX_LAST")]
    [InlineData("Open,Close,Contracts", "Close")]
    [InlineData("A,NAV,LOW", "A NAV LOW")]
    public void An_instrument_is_told_from_a_panel(string header, string names) => Assert.Equal(
        names.Split(' '), Lines(Daily(header, 9, t => $"{Price(t - 1)},{Price(t)},{500 + t}")).Series.Select(series => series.Name));

    [Theory]
    [InlineData("date,Open,Close|2024-01-01,1.5,|2024-01-02,1.6,", "'Close' is empty")]
    [InlineData("date,Open,High,Low,Close|2024-01-01,1.5,2,1,null|2024-01-02,1.6,2,1,null", "'Close' is empty")]
    [InlineData("date,Close,Volume|2024-01-01,,100|2024-01-02,,200", "'Close' is empty")]
    [InlineData("date,Open,Close|2024-01-01,1.5,1.5K|2024-01-02,1.6,1.6K", "'1.5K' in 'Close'")]
    public void An_empty_close_is_an_error_and_not_the_open(string text, string words) => Assert.Contains(words, Refusal(text));

    [Fact]
    public void An_empty_adjusted_close_is_warned_of() => Assert.Contains(
        "'Adj Close' is empty", Assert.Single(Lines("date,Close,Adj Close|2024-01-01,1.5,|2024-01-02,1.6,").Warnings));

    [Theory]
    [InlineData("#NAME?")]
    [InlineData("#NULL!")]
    [InlineData("#SPILL!")]
    [InlineData("#¿NOMBRE?")]
    [InlineData("#DIV/0!")]
    [InlineData("Err:502")]
    public void A_spreadsheets_error_is_a_missing_value(string cell) =>
        Assert.Equal(1, Lines($"d,p|2024-01-01,1.5|2024-01-02,{cell}|2024-01-03,1.6").Single().Missing);

    [Fact]
    public void True_and_false_are_numbers_only_where_there_are_no_others()
    {
        Assert.Equal([1, 0, 0], Read("flag.csv").Single().ToReturns().Values[..3]);
        Assert.Single(Lines("d,p,final|2024-01-01,1.5,true|2024-01-02,1.6,false").Series);
    }

    [Theory]
    [InlineData("d,close|2024-01-01,20.5|2024-01-02,21.5K|2024-01-03,22.5", "--missing")]
    [InlineData("d,p|2024-01-01,1,5|2024-01-02,1,6", "--header-line")]
    [InlineData("d,p|2024-01-01,1.5|2024-02-30,1.6|2024-03-01,1.7", "--date-order")]
    public void A_remedy_that_would_misread_the_file_is_not_offered(string text, string option) =>
        Assert.DoesNotContain(option, Refusal(text));

    [Fact]
    public void Prices_that_once_fall_below_zero_are_not_advised_to_be_returns() =>
        Assert.DoesNotContain("--returns", Refusal(Daily("oil", 90, t => $"{(t == 50 ? -3 : Price(t))}")));

    private static string PortfolioWarnings(string text) => string.Join(' ', MixedSeries.Warnings([.. Lines(text).Series]));
}
