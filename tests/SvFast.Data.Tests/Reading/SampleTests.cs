using System.Globalization;

namespace SvFast.Data.Tests.Reading;

public class SampleTests
{
    public static TheoryData<string, string> OneSeries => new()
    {
        { "plain.csv", "price" },
        { "plain.csv.gz", "price" },
        { "utf16-tabs.txt", "price" },
        { "utf16-unmarked-bars.txt", "price" },
        { "spaces.txt", "price" },
        { "adjusted-close.csv", "Adj Close" },
        { "dollars-newest-first.csv", "Close/Last" },
        { "polish-1250.csv", "Zamknięcie" },
        { "german-quoted.csv", "Zuletzt" },
        { "french-1252.csv", "Clôture" },
        { "spanish.csv", "Último" },
        { "japanese-932.csv", "調整後終値" },
        { "chinese-936.csv", "收盘价" },
        { "angle-brackets.txt", "<CLOSE>" },
        { "bars-without-header.csv", "column 6" },
        { "epoch-milliseconds.csv", "column 5" },
        { "excel-serials.csv", "Rate" },
        { "metadata-first.csv", "XX.RATE" },
        { "metadata-last.csv", "XXRATE" },
        { "title-and-footer.csv", "Close" },
        { "row-names.txt", "level" },
        { "suffixed-bars.csv", "ABC.Adjusted" },
        { "offsets.csv", "Close" },
    };

    [Theory]
    [MemberData(nameof(OneSeries))]
    public void Every_form_gives_the_same_series_in_every_locale(string file, string column)
    {
        CultureInfo original = CultureInfo.CurrentCulture;
        try
        {
            foreach (string culture in new[] { "en-US", "de-DE", "tr-TR" })
            {
                CultureInfo.CurrentCulture = new CultureInfo(culture);
                Series series = Inputs.ReadSample(file).Single();
                Assert.Equal(column, series.Name);
                Inputs.AssertHoldsThePrices(series);

                // Only a local or universal time could be shifted by the machine's zone.
                Assert.All(series.ToReturns().Dates, date => Assert.Equal(DateTimeKind.Unspecified, date.Kind));
            }
        }
        finally
        {
            CultureInfo.CurrentCulture = original;
        }
    }

    [Theory]
    [InlineData("two-tickers.csv", "ABC XYZ")]
    [InlineData("long.csv", "ABC XYZ")]
    [InlineData("wide.csv", "ABC LOW OPEN")]
    public void A_file_of_several_series_lists_them_and_asks_for_one(string file, string names)
    {
        SeriesFile all = Inputs.ReadSample(file);
        Assert.Equal(names.Split(' '), all.Series.Select(series => series.Name));
        Assert.Contains("--column", Assert.Throws<DataFileException>(all.Single).Message);
        Inputs.AssertHoldsThePrices(Inputs.ReadSample(file, new() { Column = "abc" }).Single());
    }

    [Fact]
    public void A_second_table_is_left_out_until_its_header_is_named()
    {
        SeriesFile monthly = Inputs.ReadSample("monthly-then-annual.csv", new() { Column = "Beta" });
        Assert.Equal([double.NaN, 0.4, -1.1, 2], monthly.Single().ToReturns().Values.ToArray());
        Assert.Equal("2023-11-01", monthly.Single().FirstDate);
        Assert.Contains("second table", Assert.Single(monthly.Warnings));

        Series annual = Inputs.ReadSample("monthly-then-annual.csv", new() { Column = "Beta", HeaderLine = 11 }).Single();
        Assert.Equal([-3, 5.5], annual.ToReturns().Values.ToArray());
    }

    [Fact]
    public void The_notes_give_each_guess() => Assert.Equal(
        [
            "Format: text in utf-8.", "Separator: ','.", "Header: line 1.", "Dates: 'Datum'.", "Date order: day first.",
            "Decimal mark: comma.", "Values: 'Zuletzt'.", "Order: newest first in the file, and reversed.",
        ],
        Inputs.ReadSample("german-quoted.csv").Notes);
}
