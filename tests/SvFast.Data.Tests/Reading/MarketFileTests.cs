using System.Globalization;

namespace SvFast.Data.Tests.Reading;

public class MarketFileTests
{
    [Fact]
    public void Every_download_is_read_as_expected_without_an_option()
    {
        string[][] expected = [.. File.ReadLines(TestFiles.Market("wild/EXPECTED.tsv")).Skip(1).Select(line => line.Split('\t'))];
        Assert.NotEmpty(expected);
        Assert.All(expected, row =>
        {
            string name = row[1] == "5th column (close)" ? "column 5" : row[1].Split('=')[^1];
            Series series = Assert.Single(Read($"wild/{row[0]}").Series, series => series.Name == name);
            Assert.Equal(row[2].StartsWith("returns", StringComparison.Ordinal) ? SeriesKind.Returns : SeriesKind.Prices, series.Kind);
            Assert.Equal((row[4], row[5]), (series.FirstDate ?? "", series.LastDate ?? ""));
            Assert.Equal(
                [.. row[6..10].Prepend(row[3]).Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))],
                [series.ValueCount, series.FirstValue!.Value, series.LastValue!.Value, series.Missing, series.Zeros],
                (double a, double b) => Math.Abs(a - b) <= 1e-12 * Math.Abs(a));
        });
    }

    [Theory]
    [InlineData("series/sp500-1999-2018.csv")]
    [InlineData("series/microsoft-1993-2008.csv")]
    [InlineData("series/treasury-excess-2001-2023.csv")]
    public void Returns_are_given_back_as_they_are_even_without_their_header(string file)
    {
        string text = File.ReadAllText(TestFiles.Market(file));
        Assert.Equal(TestFiles.MarketReturns(file), Inputs.Returns(text));
        Assert.Equal(TestFiles.MarketReturns(file), Inputs.Returns(text[(text.IndexOf('\n') + 1)..]));
    }

    [Theory]
    [InlineData("panels/stocks-300-prices.csv", 300, SeriesKind.Prices)]
    [InlineData("panels/industries-10-returns.csv", 10, SeriesKind.Returns)]
    public void Every_column_of_a_panel_is_a_series(string file, int count, SeriesKind kind)
    {
        SeriesFile panel = Read(file);
        Assert.Equal(Enumerable.Repeat((kind, (string?)null), count), panel.Series.Select(series => (series.Kind, series.Problem)));
        Assert.Empty(panel.Warnings);
    }

    private static SeriesFile Read(string file) => SeriesFile.Read(TestFiles.Market(file));
}
