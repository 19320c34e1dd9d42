using System.Globalization;
using SvFast.Data.Reading.Cells;

namespace SvFast.Data.Tests.Reading;

public class CellTests
{
    [Theory]
    [InlineData("-$1,234.50", '.', -1234.5)]
    [InlineData("(1.25%)", '.', -1.25)]
    [InlineData("\u22120,5 %", ',', -0.5)]
    [InlineData("1'234.5", '.', 1234.5)]
    [InlineData("1,23,456.5", '.', 123456.5)]
    [InlineData("1 234,5 zł", ',', 1234.5)]
    [InlineData("1,5E-3", ',', 0.0015)]
    [InlineData("1,23", '.', double.NaN)]
    [InlineData("0.123", ',', double.NaN)]
    [InlineData("1,2.5", ',', double.NaN)]
    [InlineData("1e999", '.', double.NaN)]
    [InlineData("Infinity", '.', double.NaN)]
    [InlineData("1.2M", '.', double.NaN)]
    public void Numbers(string text, char mark, double expected) => Assert.Equal(expected, NumberText.Parse(text, mark));

    [Theory]
    [InlineData("Friday, March 1st, 2024", "2024-03-01")]
    [InlineData("1. März 2024", "2024-03-01")]
    [InlineData("01 Mar 99", "1999-03-01")]
    [InlineData("01MAR2024", "2024-03-01")]
    [InlineData("1 de marzo de 2024", "2024-03-01")]
    [InlineData("2024M03", "2024-03-01")]
    [InlineData("2024-Q2", "2024-04-01")]
    [InlineData("1/3/2024 4:05 PM", "2024-03-01 16:05")]
    [InlineData("2024-03-01T09:30:15.250000000Z", "2024-03-01 09:30:15.25")]
    [InlineData("01.03.2024 09:30:00.000 GMT+0100", "2024-03-01 09:30")]
    [InlineData("20240301 09:30:00", "2024-03-01 09:30")]
    [InlineData("20240301 093000", "2024-03-01 09:30")]
    [InlineData("202403010930", "2024-03-01 09:30")]
    [InlineData("45352.5", "2024-03-01 12:00")]
    [InlineData("1709251200", "2024-03-01")]
    [InlineData("1709251200000000000", "2024-03-01")]
    public void Dates(string text, string expected)
    {
        Assert.True(DateText.TryParse(text, DateOrder.DayFirst, out DateTime date, out _) || NumericDate.TryParse(text, out date));
        Assert.Equal(DateTime.Parse(expected, CultureInfo.InvariantCulture), date);
    }
}
