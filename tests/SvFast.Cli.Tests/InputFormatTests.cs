using System.Text.Json.Nodes;
using Parquet.Serialization;
using SvFast.Data;

namespace SvFast.Cli.Tests;

/// <summary>What depends on the process that reads or writes a file: its time zone and its memory.</summary>
public class InputFormatTests : CliTest
{
    [Fact]
    public void Timestamps_do_not_depend_on_the_machines_zone()
    {
        string path = TestFiles.InRepository("tests/SvFast.Data.Tests/Samples/formats/naive-hourly.parquet");
        JsonNode series = JsonNode.Parse(Spawn(["inspect", path, "--json"], "TZ=America/New_York").Succeeded().Output)!["series"]![0]!;
        Assert.Equal(
            ("2024-03-08T00:00", "2024-03-12T23:00", null),
            ((string?)series["firstDate"], (string?)series["lastDate"], (string?)series["problem"]));
    }

    [Theory]
    [InlineData(24, "2024-03-10T00:00")]
    [InlineData(1, "2024-03-10T02:30")]
    public async Task The_Parquet_summary_has_integers_and_dates_in_any_zone(int hours, string lastDate)
    {
        DateTime last = DateTime.Parse(lastDate, System.Globalization.CultureInfo.InvariantCulture);
        string rows = string.Concat(Enumerable.Range(0, 60).Select(t => $"{last.AddHours(hours * (t - 59)):s},{Math.Sin(t * t + 1)},\n"));
        string path = Folder.Write("panel.csv", "date,A,empty\n" + rows);
        Outcome outcome = Spawn(["batch", path, "--draws", "200", "--parquet", "--out", Folder["out"]], "TZ=America/New_York");
        Assert.Contains("empty failed", outcome.Error);

        await using FileStream file = File.OpenRead(Folder["out/summary.parquet"]);
        var summary = await ParquetSerializer.DeserializeUntypedAsync(file);
        string[] counts = ["observations", "missing", "zeros"];
        Assert.Equal([60, 0, 0], counts.Select(name => Assert.IsType<int>(summary.Data[0][name])));
        Assert.IsType<DateTime>(summary.Data[0]["last_date"]);
        Assert.Null(summary.Data[1].GetValueOrDefault("observations"));
        ReadOptions options = new() { Column = "observations", TickerColumn = "none", Kind = SeriesKind.Returns };
        Assert.Equal(last, SeriesFile.Read(Folder["out/summary.parquet"], options).Single().ToReturns().Dates[0]);
    }

    [Fact]
    public void A_large_panel_is_read_in_a_heap_of_three_times_its_size_and_a_smaller_heap_is_named()
    {
        Slow.Skip();
        string path = WritePanel(days: 2500, series: 5600);
        Assert.InRange(new FileInfo(path).Length, 98_000_000, 99_000_000);
        string[] args = ["batch", path, "--draws", "200", "--shard", "1/5600", "--out", Folder["out"]];
        Spawn(args, $"DOTNET_GCHeapHardLimit={300_000_000:X}").Succeeded();
        Spawn(args, $"DOTNET_GCHeapHardLimit={80_000_000:X}").Failed(1, "not enough memory to read the file");
    }

    [Fact]
    public void Text_just_past_the_limit_on_cells_is_named_in_a_heap_of_one_gibibyte()
    {
        Slow.Skip();
        Spawn(["fit", WritePanel(days: 5000, series: 5999)], "DOTNET_GCHeapHardLimit=40000000").Failed(1, "30,000,000 cells");
    }

    private string WritePanel(int days, int series)
    {
        Random random = new(1);
        string[] prices = [.. Enumerable.Range(10_000, 200).Select(cents => $"{cents / 100.0:F2}")];
        using StreamWriter file = new(Folder["panel.csv"]) { NewLine = "\n" };
        file.WriteLine("date," + string.Join(',', Enumerable.Range(0, series).Select(i => $"S{i}")));
        for (int t = 0; t < days; t++)
        {
            file.WriteLine($"{new DateTime(2000, 1, 1).AddDays(t):yyyy-MM-dd},{string.Join(',', random.GetItems(prices, series))}");
        }

        return Folder["panel.csv"];
    }
}
