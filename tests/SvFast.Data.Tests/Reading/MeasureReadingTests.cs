using static SvFast.Data.Tests.Reading.Inputs;

namespace SvFast.Data.Tests.Reading;

public class MeasureReadingTests
{
    private const string Bars = """
        Date,Open,High,Low,Close
        2024-01-11,100,101,99,100
        2024-01-12,100,104,98,103
        2024-01-15,107,109,107,108
        2024-01-16,104,105,101,102
        """;

    private const string Variances = "date,close,rv\n2024-01-11,100,1.5\n2024-01-12,103,2.5\n2024-01-15,108,\n2024-01-16,102,0.5\n";

    private static readonly ReadOptions Range = new() { Measure = "range" };
    private static readonly double[] Ranges = [RangeOf(104.0 / 98), RangeOf(109.0 / 103), RangeOf(108.0 / 101)];

    [Fact]
    public void The_range_is_read_only_if_asked_for_and_in_either_order_of_the_rows()
    {
        string[] lines = Bars.Split('\n');
        AssertClose(Ranges, Measures(Bars, Range));
        AssertClose(Ranges, Measures(string.Join('\n', [lines[0], .. lines[1..].Reverse()]), Range));
        Assert.Empty(Measures(Bars, null));
        Assert.Throws<DataFileException>(() => Read(Bars).Single().ToReturns().WithMeasures());
    }

    [Fact]
    public void The_high_and_low_are_adjusted_as_the_close_is()
    {
        const string Split = """
            Date,High,Low,Close,Adj Close
            2024-01-11,202,198,200,100
            2024-01-12,208,196,206,103
            2024-01-15,109,107,108,108
            2024-01-16,105,101,102,102
            """;
        AssertClose(Ranges, Measures(Split, Range));
    }

    [Theory]
    [InlineData("107,109", "high is below the low")]
    [InlineData("108,108", "high equals the low")]
    [InlineData("109,0", "zero")]
    [InlineData("107,106", "close")]
    public void A_bad_bar_loses_its_range_with_a_warning_and_keeps_its_return(string highAndLow, string words)
    {
        SeriesFile file = Read(Bars.Replace("109,107,108", $"{highAndLow},108"), Range);
        ReturnSeries series = file.Single().ToReturns();
        AssertClose([Ranges[0], double.NaN, Ranges[2]], series.Measures.ToArray());
        Assert.Equal(Returns(Bars), series.Values.ToArray());
        Assert.Matches($"Line 4 has no range.*{words}", Assert.Single(file.Warnings));
    }

    [Fact]
    public void Each_ticker_of_a_long_table_has_its_own_range()
    {
        IEnumerable<string> rows = Bars.Split('\n')[1..].SelectMany(row => (string[])[$"A,{row}", $"B,{row[..10]},50,55,45,50"]);
        string table = string.Join('\n', ["Ticker,Date,Open,High,Low,Close", .. rows]);
        AssertClose(Ranges, Measures(table, Range with { Column = "A", Kind = SeriesKind.Prices }));
        AssertClose([.. Ranges.Select(_ => RangeOf(55.0 / 45))], Measures(table, Range with { Column = "B", Kind = SeriesKind.Prices }));
    }

    [Fact]
    public void A_column_gives_each_return_the_measure_of_its_own_day() =>
        Assert.Equal([2.5, double.NaN, 0.5], Measures(Variances, new() { Measure = "rv" }));

    [Theory]
    [InlineData("-2.5", "rv", "is not a variance")]
    [InlineData("2.5", "bv", "--measure")]
    public void A_bad_measure_is_refused_by_name(string cell, string column, string words) => Assert.Contains(
        words, Assert.Throws<DataFileException>(() => Measures(Variances.Replace("2.5", cell), new() { Measure = column })).Message);

    private static double RangeOf(double ratio) => Math.Pow(100 * Math.Log(ratio), 2) / (4 * Math.Log(2));

    private static double[] Measures(string text, ReadOptions? options) => Read(text, options).Single().ToReturns().Measures.ToArray();

    private static void AssertClose(double[] expected, double[] actual) =>
        Assert.Equal(expected, actual, (a, b) => double.IsNaN(a) ? double.IsNaN(b) : Math.Abs(a - b) < 1e-9);
}
