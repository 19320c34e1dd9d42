using System.Text;
using SvFast.Data.Reading.Formats.Workbooks;
using static SvFast.Data.Tests.Reading.FormatSamples;
using static SvFast.Data.Tests.Reading.XlsxWriter;

namespace SvFast.Data.Tests.Reading.Formats;

public class WorkbookTests
{
    [Fact]
    public void Percent_cells_give_what_their_text_gives() =>
        Assert.Equal(Read("percent.csv").Single().ToReturns().Values.ToArray(), Read("percent.xlsx").Single().ToReturns().Values.ToArray());

    [Theory]
    [InlineData("date1904.xlsx", 40, 0, "2024-02-09")]
    [InlineData("err-name.xlsx", 39, 1, "2024-02-09")]
    [InlineData("styled-A65536.xlsx", 100, 0, "2024-04-09")]
    [InlineData("styled-XFD1.xlsx", 10, 0, "2024-01-10")]
    public void A_sample_has_its_dates_and_values(string name, int values, int missing, string last)
    {
        Series series = Read(name).Single();
        Assert.Equal(
            (values, missing, "2024-01-01", last, null),
            (series.ValueCount, series.Missing, series.FirstDate, series.LastDate, series.Problem));
    }

    [Theory]
    [InlineData("prices.xls")]
    [InlineData("percent-1904.xls")]
    [InlineData("chart-first.xlsx")]
    public void Hidden_sheets_and_charts_are_passed_over_without_a_warning(string name)
    {
        SeriesFile file = Read(name);
        Inputs.AssertHoldsThePrices(file.Single());
        Assert.Empty(file.Warnings);
    }

    [Theory]
    [InlineData("hidden")]
    [InlineData("veryHidden")]
    public void A_hidden_sheet_is_read_only_by_name_or_for_want_of_another(string state)
    {
        byte[] both = new XlsxWriter().Sheet("Old", Prices(2), state).Sheet("New", Prices(1)).ToBytes();
        Inputs.AssertHoldsThePrices(Inputs.Read(both).Single());
        Assert.Equal(2001, Inputs.Read(both, new() { Sheet = "Old" }).Single().FirstValue);

        SeriesFile file = Inputs.Read(new XlsxWriter().Sheet("Cover", [["A title"]]).Sheet("Data", Prices(1), state).ToBytes());
        Inputs.AssertHoldsThePrices(file.Single());
        Assert.Contains("the hidden sheet 'Data'", Assert.Single(file.Warnings));
    }

    [Fact]
    public void A_sheet_of_an_xls_can_be_named_but_a_chart_cannot()
    {
        Assert.Equal(2001, Read("prices.xls", new() { Sheet = "Secret" }).Single().FirstValue);
        Assert.Contains("'Chart' is a chart. Give --sheet one of 'Sheet'", Refusal(Bytes("chart-first.xlsx"), new() { Sheet = "Chart" }));
    }

    [Theory]
    [InlineData("0.00%", "Percent")]
    [InlineData("[Green]+0.0%;[Red]\\-0.0%", "Percent")]
    [InlineData("0.00\"%\"", "Number")]
    [InlineData("0.00\\%", "Number")]
    [InlineData("0.00_%", "Number")]
    [InlineData("General", "Number")]
    [InlineData("General\" days\"", "Number")]
    [InlineData("0.00E+00", "Number")]
    [InlineData("#,##0.00\\ \"USD\"", "Number")]
    [InlineData("#,##0.00\\ [$SEK]", "Number")]
    [InlineData("#,##0.00 DM", "Number")]
    [InlineData("@", "Number")]
    [InlineData("[$-409]mmm\\-yy;@", "Date")]
    [InlineData("yyyy\"年\"m\"月\"d\"日\"", "Date")]
    [InlineData("yyyy-mm-dd hh:mm:ss.000", "Date")]
    [InlineData("h:mm AM/PM", "Time")]
    public void A_format_says_what_its_number_is(string code, string shown) => Assert.Equal(shown, NumberFormat.OfCode(code).ToString());

    [Theory]
    [InlineData(4)]
    [InlineData(1)]
    public void A_column_that_is_partly_shown_as_percent_has_one_scale(int shownSo)
    {
        double[] fractions = [0.0125, -0.02, 0.005, 0.015, -0.0075];
        object?[][] rows = [["Return"], .. fractions.Select((value, i) => new object?[] { new Formatted(value, i < shownSo ? 10 : 0) })];
        SeriesFile file = Inputs.Read(new XlsxWriter().Sheet("Data", rows).ToBytes());
        Assert.Equal(shownSo > 2 ? [1.25, -2, 0.5, 1.5, -0.75] : fractions, file.Single().ToReturns().Values.ToArray());
        Assert.Contains("shown as percent", Assert.Single(file.Warnings));
    }

    [Theory]
    [InlineData("-0.02", true)]
    [InlineData("-2.0%", false)]
    [InlineData("-99.99", false)]
    public void Text_of_an_unknown_scale_among_percent_cells_is_warned_of(string text, bool warns)
    {
        object?[][] rows = [["Return"], [new Formatted(0.0125, 10)], [text], [new Formatted(-0.005, 10)], [new Formatted(0.015, 10)]];
        SeriesFile file = Inputs.Read(new XlsxWriter().Sheet("Data", rows).ToBytes());
        Assert.Equal(warns, file.Warnings.Any(warning => warning.Contains("text without a percent sign")));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Times_and_dates_without_a_format_follow_the_date_system(bool uses1904)
    {
        object?[][] rows =
        [
            ["Date", "Time", "Close"],
            .. Inputs.Prices.Select((price, i) => new object?[] { uses1904 ? 43830 : 45292, new Formatted((9 + i) / 24.0, 20), price }),
        ];
        Series series = Inputs.Read(new XlsxWriter { Uses1904 = uses1904 }.Sheet("Data", rows).ToBytes()).Single();
        Assert.Equal(("2024-01-01T09:00", "2024-01-01T13:00"), (series.FirstDate, series.LastDate));
    }

    [Fact]
    public void The_first_days_of_1900_allow_for_a_leap_day_that_never_was()
    {
        int[] serials = [58, 59, 61, 62];
        object?[][] rows = [.. serials.Select(serial => new object?[] { new Formatted(serial, 14), serial + 0.5 })];
        ReturnSeries returns = Inputs.Read(new XlsxWriter().Sheet("Data", rows).ToBytes()).Single().ToReturns();
        Assert.Equal(["1900-02-28", "1900-03-01", "1900-03-02"], returns.Labels);
    }

    [Fact]
    public void Formatted_text_is_joined_without_its_pronunciation()
    {
        object?[][] rows = Prices(1);
        rows[0][1] = new Xml("inlineStr", "<is><r><rPr><b/></rPr><t>終</t></r><r><t>値_x000D_</t></r><rPh><t>オワリネ</t></rPh></is>");
        Assert.Equal("終値", Inputs.Read(new XlsxWriter().Sheet("Data", rows).ToBytes()).Single().Name);
    }

    [Fact]
    public void A_formula_gives_its_saved_value_and_one_without_is_reported()
    {
        object?[][] rows = Prices(1);
        rows[1][1] = new Xml("n", "<f>1000+0.5</f><v>1000.5</v>");
        rows[3][1] = new Xml("n", "<f>B3</f><v/>");
        SeriesFile file = Inputs.Read(new XlsxWriter().Sheet("Data", rows).ToBytes());
        Assert.Equal((1000.5, 1), (file.Single().FirstValue, file.Single().Missing));
        Assert.Contains("without their values", Assert.Single(file.Warnings));

        Array.ForEach(rows[1..], row => row[1] = rows[3][1]);
        Assert.Contains("without their values", Refusal(new XlsxWriter().Sheet("Data", rows).ToBytes()));
    }

    [Fact]
    public void A_format_in_the_last_cell_of_a_sheet_costs_nothing()
    {
        byte[] bytes = new XlsxWriter().Sheet("Data", Prices(1), moreRows: "<row r='1048576'><c r='XFD1048576' s='1'/></row>").ToBytes();
        Assert.InRange(Allocated(() => Inputs.AssertHoldsThePrices(Inputs.Read(bytes).Single())), 0, 2 << 20);
    }

    [Fact]
    public void Large_shared_text_leaves_nothing_in_the_temporary_folder()
    {
        string mark = $"remark {Guid.NewGuid()}";
        byte[] bytes = new XlsxWriter().Sheet("Data", Prices(1))
            .Sheet("Remarks", Enumerable.Range(0, 200).Select(i => new object?[] { $"{i} {mark}".PadRight(30_000, 'x') })).ToBytes();
        string[] before = Directory.GetFiles(System.IO.Path.GetTempPath());
        Inputs.AssertHoldsThePrices(Inputs.Read(bytes).Single());
        Assert.DoesNotContain(Directory.GetFiles(System.IO.Path.GetTempPath()).Except(before), Holds);

        bool Holds(string path)
        {
            try
            {
                return new FileInfo(path).Length > 0 && File.ReadAllBytes(path).AsSpan().IndexOf(Utf8(mark)) >= 0;
            }
            catch (Exception e) when (e is IOException or UnauthorizedAccessException)
            {
                // It is another process's file.
                return false;
            }
        }
    }

    [Fact]
    public void The_bare_records_of_the_oldest_xls_are_read()
    {
        static byte[] Number(double value, int row) => [3, 0, 15, 0, (byte)row, 0, 0, 0, 0, 0, 0, .. BitConverter.GetBytes(value)];
        byte[] bytes = [9, 0, 4, 0, 2, 0, 0x10, 0, .. Inputs.Prices.SelectMany(Number), 10, 0, 0, 0];
        Assert.Equal(Inputs.LogReturns(Inputs.Prices), Inputs.Read(bytes).Single().ToReturns().Values.ToArray());
        Assert.Contains("cut short", Refusal(bytes[..^23]));
    }

    [Theory]
    [InlineData("EncryptionInfo", "a workbook with a password")]
    [InlineData("WordDocument", "without a workbook")]
    public void A_compound_file_without_a_readable_workbook_is_named(string stream, string expected)
    {
        byte[] bytes = Bytes("prices.xls");
        Encoding.Unicode.GetBytes(stream).CopyTo(bytes, bytes.AsSpan().IndexOf(Encoding.Unicode.GetBytes("Workbook")));
        Assert.Contains(expected, Refusal(bytes));
    }
}
