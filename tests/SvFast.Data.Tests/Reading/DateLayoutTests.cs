using static SvFast.Data.Tests.Reading.ColumnSamples;

namespace SvFast.Data.Tests.Reading;

public class DateLayoutTests
{
    [Fact]
    public void Series_with_their_own_dates_give_what_the_aligned_table_does()
    {
        SeriesFile pairs = Read("date-pairs.csv");
        ReturnMatrix aligned = Read("date-pairs.aligned.csv").ToMatrix();
        Assert.Empty(pairs.Warnings);
        Assert.Equal(aligned.Names, pairs.ToMatrix().Names);
        Assert.Equal(aligned.Dates, pairs.ToMatrix().Dates);
        Assert.Equal(aligned.Values, pairs.ToMatrix().Values);
        Assert.Equal("2023-12-22", Read("date-pairs.csv", new() { Column = "Beta", DateColumn = "date" }).Single().LastDate);
        Assert.Contains("own dates", Assert.Single(Read("date-pairs.csv", new() { DateColumn = "1" }).Warnings));
    }

    [Theory]
    [InlineData("Date,A,Date,B|2024-01-15,1.5,2024-01-16,2.5|2024-01-16,1.6,2024-01-17,2.6|,,2024-01-19,2.7", "A,B")]
    [InlineData("A,Date,B,Date|1.5,2024-01-15,2.5,2024-01-16|1.6,2024-01-16,2.6,2024-01-17|,,2.7,2024-01-19", "A,B")]
    [InlineData("A,,,B,|2024-01-15,1.5,,1/16/2024,2.5|2024-01-16,1.6,,1/17/2024,2.6|,,,1/19/2024,2.7", "A,B")]
    [InlineData("Date,A,Date,B|2024-01-15,1.5,45307,2.5|2024-01-16,1.6,45308,2.6|,,45310,2.7", "A,B")]
    [InlineData(
        "Security,A,,Security,B||Date,PX_LAST,,Date,PX_LAST|2024-01-15,1.5,,2024-01-16,2.5|2024-01-16,1.6,,2024-01-19,2.7",
        "A,B")]
    [InlineData("A date,A,B date,B|45306,1.5,45310,2.7|45307,1.6,45308,2.6|,,45307,2.5", "A,B")]
    [InlineData("2024-01-15,1.5,2024-01-16,2.5|2024-01-16,1.6,2024-01-17,2.6|,,2024-01-19,2.7", "column 2,column 4")]
    [InlineData(
        "Date,Open,Close,Date,Open,Close|2024-01-15,1.4,1.5,2024-01-16,2.4,2.5|2024-01-16,1.5,1.6,2024-01-17,2.5,2.6|,,,2024-01-19,2.6,2.7",
        "series 1,series 2")]
    public void Each_series_keeps_its_own_dates(string text, string names)
    {
        SeriesFile file = Lines(text);
        Assert.Empty(file.Warnings);
        Assert.Equal(names.Split(','), file.Series.Select(series => series.Name));
        Assert.Equal(
            [("2024-01-15", "2024-01-16", 1.6), ("2024-01-16", "2024-01-19", 2.7)],
            file.Series.Select(series => (series.FirstDate!, series.LastDate!, series.LastValue!.Value)));
    }

    [Theory]
    [InlineData("Trade date,A,Settlement date,B|2024-01-15,1.5,2024-01-17,2.5|2024-01-16,1.6,2024-01-18,2.6")]
    [InlineData("date,A,as of,B|2024-01-15,1.5,2024-02-01,2.5|2024-01-16,1.6,2024-02-01,2.6")]
    [InlineData("date,A,stamp,B|2024-01-15,1.5,2024-01-15 16:00,2.5|2024-01-16,1.6,2024-01-16 16:00,2.6")]
    public void A_second_date_that_describes_the_row_starts_no_series(string text)
    {
        SeriesFile file = Lines(text);
        Assert.Empty(file.Warnings);
        Assert.Equal(["2024-01-16", "2024-01-16"], file.Series.Select(series => series.LastDate));
    }

    [Theory]
    [InlineData("d1,d2,A,B|2024-01-15,2024-01-16,1.5,2.5|2024-01-16,2024-01-18,1.6,2.6")]
    [InlineData("Date,A,Value date,B|2024-01-15,1.5,2024-01-16,2.5|2024-01-16,1.6,2024-03-18,2.6")]
    public void Other_dates_that_may_be_a_series_own_are_warned_of(string text) =>
        Assert.Contains("differ from", Assert.Single(Lines(text).Warnings));

    [Fact]
    public void A_date_is_made_from_three_columns()
    {
        SeriesFile file = Read("year-month-day.csv", new() { From = new(2022, 7, 1), To = new(2023, 1, 31) });
        Assert.Empty(file.Warnings);
        Assert.Equal(153, file.Single().ToReturns().Values.Length);
        Assert.Equal(("2022-07-01", "2023-01-31"), (file.Single().FirstDate, file.Single().LastDate));
    }

    [Theory]
    [InlineData("Tag;Monat;Jahr;Kurs|1;2;2024;1,5|2;2;2024;1,6", "2024-02-01", "2024-02-02")]
    [InlineData("p,yr,mo,dy|1.5,99,12,31|1.6,0,1,3", "1999-12-31", "2000-01-03")]
    [InlineData("year,month,day,p|2024.0,1.0,31.0,1.5|2024.0,2.0,1.0,1.6", "2024-01-31", "2024-02-01")]
    [InlineData("Year,Month,p|2023,Dec,1.5|2024,January,1.6", "2023-12-01", "2024-01-01")]
    [InlineData("Year,Period,p|2023,M12,1.5|2024,M01,1.6", "2023-12-01", "2024-01-01")]
    [InlineData("year,quarter,p|2023,4,1.5|2024,1,1.6", "2023-10-01", "2024-01-01")]
    [InlineData("year,doy,p|2024,60,1.5|2024,366,1.6", "2024-02-29", "2024-12-31")]
    [InlineData("year,month,day,p|,-,-,-|2024,1,30,1.5|2024,1,31,1.6|NA,NA,NA,NA", "2024-01-30", "2024-01-31")]
    [InlineData("year,week,p|2020,53,1.5|2021,1,1.6", "2020-12-28", "2021-01-04")]
    [InlineData("year,date,p|2024,Feb 29,1.5|2024,Mar 1,1.6", "2024-02-29", "2024-03-01")]
    [InlineData("year,date,p|2024,Feb-24,1.5|2024,Mar-24,1.6", "2024-02-01", "2024-03-01")]
    [InlineData("year,mmdd,p|2024,229,1.5|2024,1001,1.6", "2024-02-29", "2024-10-01")]
    [InlineData("month,day,p|2024-02,29,1.5|2024-03,1,1.6", "2024-02-29", "2024-03-01")]
    [InlineData("2024,1,30,1.5|2024,1,31,1.6|2024,2,1,1.7", "2024-01-30", "2024-02-01")]
    [InlineData("30 Jan 2024 1.5|31 Jan 2024 1.6|1 Feb 2024 1.7", "2024-01-30", "2024-02-01")]
    [InlineData("year,month,date,p|2024,1,20240130,1.5|2024,1,20240131,1.6", "2024-01-30", "2024-01-31")]
    [InlineData("year,month,day,hour,minute,p|2024,1,2,9,5,1.5|2024,1,2,10,0,1.6", "2024-01-02T09:05", "2024-01-02T10:00")]
    [InlineData("year,month,day,time,p|2024,1,2,9:05,1.5|2024,1,2,10:00,1.6", "2024-01-02T09:05", "2024-01-02T10:00")]
    [InlineData("date,hour,p|2024-01-02,23,1.5|2024-01-02,24,1.6", "2024-01-02T23:00", "2024-01-03T00:00")]
    [InlineData("date,time,p|20240102,930,1.5|20240102,1000,1.6", "2024-01-02T09:30", "2024-01-02T10:00")]
    [InlineData("date,time,p|20240102,93015,1.5|20240102,100000,1.6", "2024-01-02T09:30:15", "2024-01-02T10:00:00")]
    [InlineData("date,p|99/12/31,1.5|100/01/03,1.6", "2010-12-31", "2011-01-03")]
    [InlineData("date,p|民國113年2月29日,1.5|民國113年3月1日,1.6", "2024-02-29", "2024-03-01")]
    [InlineData("date,p|H31.4.26,1.5|令和元年5月7日,1.6", "2019-04-26", "2019-05-07")]
    [InlineData("date,p|29/02/2567,1.5|01/03/2567,1.6", "2024-02-29", "2024-03-01")]
    [InlineData("date,p|1899-12-29,1.5|1899-12-30,1.55|1900-01-02,1.6", "1899-12-29", "1900-01-02")]
    [InlineData("date,p|2/16/1885,1.5|2/17/1885,1.6", "1885-02-16", "1885-02-17")]
    [InlineData("date,p|18850216,1.5|18850217,1.6", "1885-02-16", "1885-02-17")]
    [InlineData("date,p|1899-12-29 10:00,1.5|1899-12-30 11:00,1.6", "1899-12-29T10:00", "1899-12-30T11:00")]
    [InlineData("date,p|1526-03-01,1.5|1526-04-01,1.6", "1526-03-01", "1526-04-01")]
    [InlineData("Date,p|1871.09,1.5|1871.1,1.6", "1871-09-01", "1871-10-01")]
    [InlineData("date,p|-172800,1.5|-86400,1.55|172800000,1.6", "1969-12-30", "1975-06-24")]
    [InlineData("date,p|9998,1.5|9999,1.55|10000,1.6", "1927-05-16", "1927-05-18")]
    [InlineData("date,p|31012024,1.5|1022024,1.6", "2024-01-31", "2024-02-01")]
    public void Dates_are_read_in_further_forms(string text, string first, string last)
    {
        SeriesFile file = Lines(text);
        Series series = Assert.Single(file.Series);
        Assert.Empty(file.Warnings);
        Assert.Equal((first, last, 1.5, null), (series.FirstDate, series.LastDate, series.FirstValue, series.Problem));
    }

    [Fact]
    public void The_parts_of_a_date_can_be_named() => Assert.Equal(
        "2024-02-01",
        Lines("p,a,b,c|1.5,1,2,24|1.6,2,2,24", new() { DateColumn = "a,b,c", DateOrder = DateOrder.DayFirst }).Single().FirstDate);

    [Theory]
    [InlineData("20240111", "20240112", "2024-01-11")]
    [InlineData("202401", "202402", "2024-01-01")]
    public void A_total_of_the_dates_does_not_make_them_Unix_times(string first, string second, string expected)
    {
        string text = $"ticker,date,close|A,{first},1.5|A,{second},1.6|Total,101200571,3.1";
        Assert.Equal(expected, Lines(text, new() { TickerColumn = "ticker" }).Series[0].FirstDate);
    }

    [Fact]
    public void The_year_112_is_2023()
    {
        Series series = Read("roc-years.csv").Single();
        Assert.Equal(("2023-01-02", "2023-02-24", 40), (series.FirstDate, series.LastDate, series.ValueCount));
    }

    [Fact]
    public void A_repeated_date_matters_only_where_it_is_used()
    {
        Assert.Contains("2023-01-09", Read("repeated-date.csv").Single().Problem);
        SeriesFile later = Read("repeated-date.csv", new() { From = new(2023, 3, 1) });
        Assert.Empty(later.Warnings);
        Assert.Equal(new DateTime(2023, 3, 1), later.Single().ToReturns().Dates[0]);

        const string Text = "d,p|2024-01-01,1.4|2024-01-02,1.5|2024-01-03,1.6|2024-01-03,1.7|2024-01-04,1.8";
        Assert.Null(Lines(Text, new() { To = new(2024, 1, 2) }).Single().Problem);
        Assert.Contains("also on line 4", Refusal(Text, new() { From = new(2024, 1, 4) }));
    }

    [Fact]
    public void Tickers_may_be_numbers()
    {
        SeriesFile file = Read("numeric-ticker.csv");
        Assert.Empty(file.Warnings);
        Assert.Equal([("600101", 60), ("600202", 60)], file.Series.Select(series => (series.Name, series.ValueCount)));
    }

    [Theory]
    [InlineData("date,firm,p|2024-01-01,7,1.5|2024-01-01,8,2.5|2024-01-02,7,1.6|2024-01-02,8,2.6")]
    [InlineData("7,20240101,1.5|7,20240102,1.6|8,20240101,2.5|8,20240102,2.6")]
    [InlineData("code,date,p|7,2024-01-01,1.5|7,2024-01-02,1.6|7,2024-01-03,1.7|8,2024-01-04,2.5|8,2024-01-05,2.6|8,2024-01-06,2.7")]
    [InlineData("permno,p|7,1.5|7,1.6|7,1.7|8,2.5|8,2.6|8,2.7")]
    public void Series_are_not_joined_end_to_end(string text) =>
        Assert.Equal([("7", 1.5), ("8", 2.5)], Lines(text).Series.Select(series => (series.Name, series.FirstValue!.Value)));

    [Fact]
    public void A_stack_without_tickers_is_not_advised_to_keep_its_order_and_is_warned_of_if_it_does()
    {
        const string Text = "d,p|2024-01-01,1.5|2024-01-02,1.6|2024-01-01,2.5|2024-01-02,2.6";
        Assert.Contains("--ticker-column", Refusal(Text));
        Assert.DoesNotContain("--row-order", Refusal(Text));
        Assert.Contains("stacks several series", Assert.Single(Lines(Text, new() { RowOrder = RowOrder.OldestFirst }).Warnings));
    }

    [Fact]
    public void Rows_that_are_read_without_their_dates_are_warned_of()
    {
        Assert.Contains("not a date in a known form", Assert.Single(Lines("date,p|1120103,1.5|1120102,1.6").Warnings));
        Assert.Contains("seem to fall", Assert.Single(Lines("d,p|2024-01-02,1.5|2024-01-01,1.6", new() { DateColumn = "none" }).Warnings));
    }

    [Theory]
    [InlineData("d,p|2024-01-01,1.5|2024-01-02,1.6|2024-13-03,1.7", "line 4: '2024-13-03' is not a date like the others")]
    [InlineData("d,p|28 Oct 2024,1.5|29 Oct 2024,1.6|01 Kas 2024,1.7", "line 4: '01 Kas 2024' is not a date")]
    [InlineData("d,p|2024-01-01,1.5|2024-01-02,1.6|2024-01-03,1.6|,1.7|,1.8|,1.9", "line 5: the row has numbers but no date")]
    [InlineData("Date,A,Date,B|2024-01-15,1.5,2024-01-16,2.5|2024-01-16,1.6,,2.6", "line 3: the row has numbers but no date")]
    [InlineData("year,month,day,p|2023,2,28,1.5|2023,2,29,1.6", "line 3: '2023/02/29' is not a date")]
    [InlineData("year,month,day,p|2023,2,27,1.5|2023,2,28,1.6|,3,1,1.7", "line 4: '/03/1' is not a date")]
    [InlineData("date,p|week one,1.5|week two,1.6", "not a date in a known form")]
    [InlineData("name,2024-01-01,2024-01-02,2024-01-03|A,1.5,1.6,1.7|B,2.5,2.6,2.7|C,3.5,3.6,3.7", "across the top")]
    [InlineData("date,close|2024-01-01,|2024-01-02,", "there are dates, but no column of numbers")]
    public void A_fault_in_the_dates_is_named(string text, string words) => Assert.Contains(words, Refusal(text));

    [Theory]
    [InlineData("d,p|2024-01-01,1.5|2024-01-02,1.6||Source: none|Mean,1.55|52 week high,1.9", "leaves out 2 rows with numbers")]
    [InlineData("d,p|2024-01-01,1.5|2024-01-02,1.6|,3.1", "leaves out 1 row with numbers")]
    [InlineData("d,p|2024-01-01,1.5|2024-01-02,1.6||d,p|2024-01-03,1.7|2024-01-04,1.8|2024-01-05,1.9", "leaves out 3 rows with numbers")]
    [InlineData("d,p|2024-01-01,1.5|#2024-01-02,9.5|2024-01-03,1.6", "leaves out 1 row with numbers")]
    [InlineData("Date,p|Today,1.7|Yesterday,1.65|2024-01-02,1.6|2024-01-01,1.5", "leaves out 2 rows with numbers")]
    public void Rows_with_numbers_that_are_left_out_are_counted(string text, string words)
    {
        SeriesFile file = Lines(text);
        Assert.Equal(2, file.Single().ValueCount);
        Assert.Contains(words, Assert.Single(file.Warnings));
    }
}
