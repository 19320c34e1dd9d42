using System.Text;
using SvFast.Data.Reading;
using static SvFast.Data.Tests.Reading.FormatSamples;

namespace SvFast.Data.Tests.Reading.Formats;

public class TextTests
{
    [Fact]
    public void A_Polish_header_is_read_in_its_own_code_page() => Assert.Equal("Zamknięcie", Read("cp1250.csv").Single().Name);

    [Theory]
    [InlineData(1250, "Závěr")]
    [InlineData(1250, "Wartość")]
    [InlineData(1254, "Kapanış")]
    [InlineData(1254, "Değer")]
    [InlineData(1252, "Clôture")]
    [InlineData(1252, "Preço")]
    [InlineData(1251, "Закрытие")]
    [InlineData(12001, "Close")]
    public void A_header_shows_its_encoding(int page, string name)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.GetEncoding(page);
        SeriesFile file = Inputs.Read([.. encoding.Preamble, .. encoding.GetBytes(Csv.Replace("Close", name))]);
        Assert.Equal(name, file.Single().Name);
        Assert.Empty(file.Warnings);
    }

    [Fact]
    public void A_line_that_was_lined_up_by_eye_keeps_its_columns()
    {
        SeriesFile file = Read("tabs-and-spaces.txt");
        Assert.Equal([80, 80], file.Series.Select(series => series.ValueCount));
        Assert.Equal([0, -0.01097], file.Series.Select(series => series.ToReturns().Values[40]));
        Assert.Equal([80, 80], Read("tabs-and-spaces.txt", new() { Separator = ' ' }).Series.Select(series => series.ValueCount));
    }

    [Theory]
    [InlineData("2024-01-15   995.75")]
    [InlineData("2024-01-15\t\t995.75")]
    [InlineData("2024-01-15 995.75\t")]
    public void Spaces_or_a_further_tab_may_stand_for_a_tab(string line) =>
        Inputs.AssertHoldsThePrices(Inputs.Read(Csv.Replace(',', '\t').Replace("2024-01-15\t995.75", line)).Single());

    [Fact]
    public void An_empty_cell_between_tabs_stays_empty_beside_a_number_with_a_space()
    {
        SeriesFile file =
            Inputs.Read("d\ta\tb\n2024-01-01\t1.5\t998.5\n2024-01-02\t\t1 001.5\n2024-01-03\t1.6\t999.5\n2024-01-04\t1.7\t997.5");
        Assert.Equal([1, 0], file.Series.Select(series => series.Missing));
    }

    [Theory]
    [InlineData("Date,,A,C", "DAY,,1.5,3.5", "DAY,,1.6,3.6")]
    [InlineData(",A,B,C", "DAY,1.5,,3.5", "DAY,1.6,2.6,3.6")]
    [InlineData("A,B,C", "DAY,1.5,,3.5", "DAY,1.6,2.6,3.6")]
    [InlineData(",A,B,C", "DAY,1.5,2.5", "DAY,1.6,,3.6")]
    public void A_column_that_is_empty_for_long_keeps_its_place_between_tabs(string header, string early, string late)
    {
        IEnumerable<string> rows = Enumerable.Range(0, 200)
            .Select(t => (t < 197 ? early : late).Replace("DAY", $"{new DateTime(2024, 1, 1).AddDays(t):yyyy-MM-dd}"));
        string csv = string.Join('\n', rows.Prepend(header));
        static (string, int, double?)[] Summary(string text) =>
            [.. Inputs.Read(text).Series.Select(series => (series.Name, series.ValueCount, series.LastValue))];
        Assert.Equal(Summary(csv), Summary(csv.Replace(',', '\t')));
    }

    [Fact]
    public void Only_text_is_advised_a_separator()
    {
        Assert.Contains("--separator", Refusal(Utf8("Name\nnone\nyet\n")));
        Assert.DoesNotContain("--separator", Refusal(new XlsxWriter().Sheet("Data", [["Name"], ["none"], ["yet"]]).ToBytes()));
    }

    [Fact]
    public void A_header_in_brackets_is_not_JSON() =>
        Inputs.AssertHoldsThePrices(Inputs.Read(Csv.Replace("Date,Close", "[Date],[Close]")).Single());

    [Fact]
    public void A_quote_that_swallows_megabytes_is_reported_at_its_line() =>
        Assert.Contains("line 7: a quote", Refusal(Utf8(Csv + '"' + string.Concat(Enumerable.Repeat(new string('1', 999) + '\n', 9000)))));

    [Fact]
    public void A_row_gives_back_cells_of_any_size()
    {
        Random random = new(1);
        string[] cells = [.. Enumerable.Range(0, 5000).Select(i => new string(i % 2 == 0 ? 'é' : 'x', 1 + random.Next(300)))];
        Assert.Equal(cells, new Row(1, cells).Cells.ToArray());
    }

    [Fact]
    public void A_row_of_its_own_takes_little_memory() => Assert.InRange(Allocated(() => _ = new Row(1, ["2024-01-11", "1"])), 0, 1000);
}
