namespace SvFast.Data.Tests.Reading;

public sealed class PanelTests : IDisposable
{
    private static readonly string[] Series = ["Energy", "Tech, US", "7203"];

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_series_of_a_long_table_are_matched_by_date()
    {
        const string Table =
            "date,ticker,return\n2024-01-02,A,1\n2024-01-03,A,-2\n2024-01-04,A,3\n2024-01-03,B,4\n2024-01-04,B,-5\n2024-01-05,B,6\n";
        var file = SeriesFile.Read(_folder.Write("long.csv", Table));
        ReturnMatrix returns = file.ToMatrix("b", "A");
        Assert.Equal(["B", "A"], returns.Names);
        Assert.Equal([double.NaN, 1, 4, -2, -5, 3, 6, double.NaN], returns.Values);
        Assert.Equal([2, 3, 4, 5], returns.Dates.Select(date => date.Day));
        Assert.Contains("no series 'C'", Assert.Throws<DataFileException>(() => file.ToMatrix("C")).Message);
    }

    [Fact]
    public void Prices_without_dates_are_matched_by_row()
    {
        ReturnMatrix returns =
            SeriesFile.Read(_folder.Write("wide.csv", "A,B\n100,\n104,50\n102,51\n"), new() { Kind = SeriesKind.Prices }).ToMatrix();
        Assert.Equal([100 * Math.Log(1.04), double.NaN, 100 * Math.Log(102.0 / 104), 100 * Math.Log(1.02)], returns.Values);
    }

    [Theory]
    [InlineData("Energy,0.6\n7203,-0.25\n")]
    [InlineData("My book\n\nname,weight\n7203,-25%\nenergy,60%\n")]
    [InlineData("Name;Gewicht\r\nEnergy;0,6\r\nTech, US;0\r\n7203;-0,25\r\n")]
    [InlineData("weight,shares,ticker\n0.6,100,Energy\n-0.25,-40,7203\n")]
    [InlineData("7203,Energy\n-0.25,0.6\n")]
    [InlineData("weight\n0.6\n0\n-0.25\n")]
    [InlineData("0.6,0,-0.25\n")]
    public void Weights_are_read_in_any_usual_form(string text) =>
        Assert.Equal([0.6, 0, -0.25], WeightsFile.Read(_folder.Write("weights.csv", text), Series));

    [Theory]
    [InlineData("Energy,0.6\nGold,0.4\n", "line 2: 'Gold' is not a series")]
    [InlineData("Gold,0.4\nEnergy,0.6\n", "line 1: 'Gold' is not a series")]
    [InlineData("Energy,0.6\nEnergy,0.4\n", "second weight")]
    [InlineData("Energy,0.6\n7203,half\n", "'half' is not a weight")]
    [InlineData("Energy,0.6,0.3\n7203,0.2,0.1\n", "not a name and a weight")]
    [InlineData("Energy;1,250\n7203;2,500\n", "decimals or thousands")]
    [InlineData("0.5\n0.5\n", "2 weights for 3 series")]
    [InlineData("Energy,0\n", "no weight other than zero")]
    public void Doubtful_weights_are_refused(string text, string words) =>
        Assert.Contains(
            words, Assert.Throws<DataFileException>(() => WeightsFile.Read(_folder.Write("weights.csv", text), Series)).Message);
}
