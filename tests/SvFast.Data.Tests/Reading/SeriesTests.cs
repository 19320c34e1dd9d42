namespace SvFast.Data.Tests.Reading;

public class SeriesTests
{
    [Fact]
    public void A_return_spans_missing_prices_and_remembers_its_line()
    {
        Series series = Inputs.Read("date,p\n2024-01-01,10\n2024-01-02,NA\n2024-01-03,11\n2024-01-04,11\n").Single();
        Assert.Equal((3, 1, 1, 1), (series.ValueCount, series.Missing, series.Zeros, series.Observations));
        Assert.Equal(Inputs.LogReturns([10, 11, 11]), series.ToReturns().Values.ToArray());
        Assert.Equal(["2024-01-03", "2024-01-04"], series.ToReturns().Labels);
        Assert.Equal(4, series.ToReturns().LineOf(0));
    }

    [Theory]
    [InlineData("return\n0.5\n\n-0.25\n\n")]
    [InlineData("return\n0.5\n   \n-0.25\n")]
    [InlineData("0,5\n\n-0,25\n")]
    [InlineData("return,h\n0.5,-1\n,-1.1\n-0.25,-1.2\n")]
    [InlineData(",0\n0,0.5\n1,\n2,-0.25\n")]
    [InlineData("\"\",\"x\"\n\"1\",0.5\n\"2\",NA\n\"3\",-0.25\n")]
    public void Returns_without_dates_keep_their_gaps(string text)
    {
        ReturnSeries returns = Inputs.Read(text).Single().ToReturns();
        Assert.Equal([0.5, double.NaN, -0.25], returns.Values.ToArray());
        Assert.Equal(["1", "2", "3"], returns.Labels);
        Assert.Empty(returns.Dates);
    }

    [Fact]
    public void A_range_uses_the_price_before_it_and_leaves_faults_outside()
    {
        const string Text = "t,close\n2024-01-01 16:00,-1\n2024-01-02 16:00,10\n2024-01-03 16:00,11\n2024-01-04 16:00,oops\n";
        DateTime day = new(2024, 1, 3);
        Assert.Equal(Inputs.LogReturns([10, 11]), Inputs.Returns(Text, new() { From = day, To = day }));
    }

    [Fact]
    public void One_bad_column_does_not_spoil_a_panel()
    {
        SeriesFile file = Inputs.Read("date,A,B\n2024-01-01,10,20\n2024-01-02,oops,21\n2024-01-03,11,22\n");
        Assert.Equal([true, false], file.Series.Select(series => series.Problem is not null));
    }

    [Fact]
    public void First_days_of_months_are_told_from_first_days_of_January()
    {
        string text = string.Concat(Enumerable.Range(0, 20).Select(i => $"{1 + (i % 12)}/1/{2020 + (i / 12)},{100 + i}.5\n"));
        Assert.Equal("2021-08-01", Inputs.Read(text).Single().LastDate);
    }

    [Fact]
    public void Times_stay_in_order_when_summer_time_ends()
    {
        Series series = Inputs.Read("t,p\n2023-11-05 01:30:00-04:00,10.5\n2023-11-05 01:00:00-05:00,11.5\n").Single();
        Assert.Equal(("2023-11-05T05:30", 10.5), (series.FirstDate, series.FirstValue));
    }

    [Fact]
    public void Unordered_rows_are_sorted_with_a_warning()
    {
        SeriesFile file = Inputs.Read("d,p\n2024-01-01,10\n2024-01-03,12\n2024-01-02,11\n");
        Assert.Equal(Inputs.LogReturns([10, 11, 12]), file.Single().ToReturns().Values.ToArray());
        Assert.Contains("sorted", Assert.Single(file.Warnings));
    }

    [Fact]
    public void Every_guess_can_be_overridden()
    {
        Assert.Equal("2024-01-02", One("01/02/2024,1.5\n01/03/2024,1.6", new() { DateOrder = DateOrder.MonthFirst }).FirstDate);
        Assert.Equal(1234, One("p\n1.234\n1.250", new() { DecimalMark = ',' }).FirstValue);
        Assert.Equal(1.5, One("a:b\n9:1.5\n7:1.6", new() { Separator = ':', Column = "b" }).FirstValue);
        Assert.Equal(2.5, One("1.5\n2.5", new() { RowOrder = RowOrder.NewestFirst }).FirstValue);
        Assert.Equal(1, One("1.5\nshut\n2.5", new() { Missing = ["shut"] }).Missing);
        Assert.Equal("7203", One("7203\n1.5\n2.5", new() { HeaderLine = 1 }).Name);
        Assert.Equal("Ã©", One("é\n1.5\n2.5", new() { Encoding = "1252" }).Name);
        Assert.Null(One("2024-01-01,1.5\n2024-01-02,2.5", new() { DateColumn = "none" }).FirstDate);
        Assert.Equal("2023-01-01", One("a,b,p\n2024-01-01,2023-01-01,1.5\n2024-01-02,2023-01-02,2", new() { DateColumn = "b" }).FirstDate);
        Assert.Equal(4, One("k,a,b\n7,1,2\n8,3,4\n8,5,6", new() { TickerColumn = "k", ValueColumn = "b", Column = "8" }).FirstValue);
        Assert.Equal(2000, Inputs.ReadSample("adjusted-close.csv", new() { Column = "Open" }).Single().FirstValue);

        Series told = One("1.5\n2.5", new() { Kind = SeriesKind.Returns });
        Assert.Equal((SeriesKind.Returns, false), (told.Kind, told.KindWasDetected));

        static Series One(string text, ReadOptions options) => Inputs.Read(text, options).Single();
    }
}
