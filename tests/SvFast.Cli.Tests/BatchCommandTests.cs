using System.Diagnostics;
using System.Text.Json.Nodes;
using SvFast.Data;
using static SvFast.Testing.SampleReturns;

namespace SvFast.Cli.Tests;

public class BatchCommandTests : CliTest
{
    private const int Days = 150;

    private static readonly string[] Quick = ["--ess", "100", "--prior", "omori"];
    private static readonly string[] Names = [.. Enumerable.Range(0, 24).Select(i => $"S{i}")];

    [Fact]
    public void Alone_shuffled_killed_and_resumed_or_in_merged_shards_every_series_gets_the_same_numbers()
    {
        Slow.Skip();
        string panel = WritePanel(Names);
        Batch(panel, "whole", "--threads", "1").Succeeded();
        Batch(WritePanel([.. Names.Reverse()], "shuffled.csv"), "shuffled", "--threads", "2").Succeeded();
        Assert.Equal(Summary("whole").Order(), Summary("shuffled").Order());

        Run(["fit", panel, "--column", "S7", "--out", Folder["alone"], .. Quick]).Succeeded();
        Assert.Equal(File.ReadAllText(Folder["alone/fit.json"]), File.ReadAllText(Folder["whole/fits/S7.json"]));

        Array.ForEach(["3/3", "1/3"], shard => Batch(panel, "sharded", "--shard", shard).Succeeded());
        Run("merge", Folder["sharded"]).Failed(1, "8 of 24", "missing shards: 2/3.");
        Batch(panel, "sharded", "--shard", "2/3").Succeeded();
        Run("merge", Folder["sharded"]).Succeeded();
        Assert.Equal(Summary("whole"), Summary("sharded"));

        using (Process process = Start(["batch", panel, "--out", Folder["killed"], "--threads", "1", .. Quick]))
        {
            string rows = Folder["killed/rows"];
            SpinWait.SpinUntil(() => process.HasExited || (Directory.Exists(rows) && Directory.GetFiles(rows, "*.json").Length > 0));
            process.Kill();
            process.WaitForExit();
        }

        int finished = BatchFolder.Open(Folder["killed"]).Rows.Count;
        Folder.Write("killed/fits/S0.json.0123.tmp", "half");
        Assert.InRange(finished, 1, Names.Length - 1);
        Assert.Equal(Names.Length - finished, DoneBy(panel, "killed"));
        Assert.Equal(Summary("whole"), Summary("killed"));
        Assert.Empty(Directory.GetFiles(Folder["killed"], "*.tmp", SearchOption.AllDirectories));
    }

    [Fact]
    public void The_summary_has_each_series_posterior_and_the_risk_that_its_saved_fit_forecasts()
    {
        Batch(WritePanel(Names[..2]), "out", "--parquet", "--levels", "0.025").Succeeded();
        string[] lines = Summary("out");
        Dictionary<string, string> row = lines[0].Split(',').Zip(lines[2].Split(',')).ToDictionary();
        JsonNode next = Json("forecast", "--fit", Folder["out/" + row["fit"]], "--levels", "0.025")["forecasts"]![0]!;
        SvFit fit = BatchFolder.Open(Folder["out"]).LoadFit("S1");
        Assert.Equal(("S1", "ok", "true"), (row["series"], row["status"], row["converged"]));
        Assert.Equal(($"{fit["rho"].Mean}", $"{fit["mu"].StandardDeviation}"), (row["rho_mean"], row["mu_sd"]));
        Assert.Equal(($"{fit.Parameters.Min(p => p.Ess)}", $"{fit.Parameters.Max(p => p.RHat)}"), (row["min_ess"], row["max_rhat"]));
        Assert.Equal(($"{next["volatility"]}", $"{next["risk"]![0]!["expectedShortfall"]}"), (row["volatility"], row["es_0.025"]));
        JsonNode parquet =
            Json("inspect", Folder["out/summary.parquet"], "--column", "rho_mean", "--date-column", "none", "--ticker-column", "none");
        Assert.Equal(fit["rho"].Mean, (double)parquet["series"]![0]!["lastValue"]!);
    }

    [Fact]
    public void Bad_series_fail_alone_and_odd_names_stay_text()
    {
        string[] names = ["flat", "text", "=1+1", "<script>", "../up", "a", "A", "nul"];
        Outcome outcome = Batch(
            WritePanel(names, cell: (name, y) => name == "flat" ? "0.01" : name == "text" && y > 2 ? "oops" : $"{y}"), "out", "--returns");
        Assert.Equal(3, outcome.Code);
        IReadOnlyList<BatchRow> rows = BatchFolder.Open(Folder["out"]).Rows;
        Assert.Equal(names, rows.Select(row => row.Series));
        Assert.Contains("constant", rows[0].Status);
        Assert.Contains("oops", rows[1].Status);
        Assert.Equal(6, Directory.GetFiles(Folder["out/fits"]).Distinct(StringComparer.OrdinalIgnoreCase).Count());
        Assert.StartsWith("'=1+1,ok,", Summary("out")[3]);
        string report = File.ReadAllText(Folder["out/report.html"]);
        Assert.Contains("<dt>flat</dt><dd>Failed. The series is constant", report);
        Assert.DoesNotContain("<script", report);
        Assert.Equal(3, Run("merge", Folder["out"]).Code);
    }

    [Fact]
    public void A_folder_of_files_and_a_long_table_give_the_same_fits()
    {
        Directory.CreateDirectory(Folder["files"]);
        Folder.Write("files/.hidden", "x");
        Folder.Write("files/notes.txt", "nothing here");
        string table = "date,ticker,return\n";
        foreach ((string name, int start, int length) in (ReadOnlySpan<(string, int, int)>)[("AA", 0, 120), ("BB", 40, 110)])
        {
            DateOnly first = new DateOnly(2020, 1, 1).AddDays(start);
            (string Date, double Value)[] days = [.. Simulated(length, start).Select((y, t) => ($"{first.AddDays(t):O}", y))];
            Folder.Write($"files/{name}.csv", "date,return\n" + string.Concat(days.Select(day => $"{day.Date},{day.Value}\n")));
            table += string.Concat(days.Select(day => $"{day.Date},{name},{day.Value}\n"));
        }

        Assert.Equal(3, Batch(Folder["files"], "a").Code);
        Batch(Folder.Write("long.csv", table), "b").Succeeded();
        Assert.Equal(Summary("b"), Summary("a")[..3]);
        Assert.Contains("<dt>AA</dt><dd>Ends on 2020-04-29", File.ReadAllText(Folder["b/report.html"]));
    }

    [Fact]
    public void Changed_data_or_options_are_noticed_and_only_what_differs_is_refitted()
    {
        string panel = WritePanel(Names[..3]);
        string changed = WritePanel(["S0", "S1", "S9"], "changed.csv", (name, y) => $"{(name == "S1" ? 2 * y : y)}");
        Assert.Equal((3, 0), (DoneBy(panel, "out"), DoneBy(panel, "out", "--threads", "1")));
        string[] before = Summary("out");
        Batch(panel, "out", "--seed", "2").Failed(1, "other options", "--replace");
        Batch(changed, "out").Failed(1, "3 series", "S1", "--replace");
        Assert.Equal(before, Summary("out"));

        Assert.Equal(2, DoneBy(changed, "out", "--replace"));
        Assert.Equal((before[1], false), (Summary("out")[1], File.Exists(Folder["out/fits/S2.json"])));
        Folder.Write("out/fits/S0.json", "{");
        Folder.Write("out/rows/S9.json", "{");
        Assert.Equal(2, DoneBy(changed, "out"));
        Assert.Equal(3, DoneBy(changed, "out", "--replace", "--seed", "2"));
    }

    [Fact]
    public void Shards_may_start_together_but_a_second_run_of_the_same_one_is_turned_away()
    {
        string panel = WritePanel(Names[..4]);
        Assert.All(
            Enumerable.Range(1, 4).AsParallel().WithDegreeOfParallelism(4).Select(i => Batch(panel, "out", "--shard", $"{i}/4")),
            one => one.Succeeded());
        Run("merge", Folder["out"]).Succeeded();
        using FileStream running = File.Open(Folder["out/locks/shard-1-of-1"], FileMode.Create, FileAccess.Write, FileShare.None);
        Batch(panel, "out").Failed(1, "in use");
    }

    [Fact]
    public void A_warm_start_uses_the_earlier_fits_that_there_are()
    {
        Batch(WritePanel(Names[..2]), "yesterday").Succeeded();
        Batch(WritePanel(Names[1..3]), "today", "--warm-start", Folder["yesterday"]).Succeeded();
        var today = BatchFolder.Open(Folder["today"]);
        Assert.Equal((60, 150), (today.LoadFit("S1").Diagnostics.Warmup, today.LoadFit("S2").Diagnostics.Warmup));
        Batch(Folder["panel.csv"], "today").Failed(1, "warm starts for 1 series");
        Batch(Folder["panel.csv"], "today", "--warm-start", Folder["today"], "--replace").Failed(1, "would be lost");
        Batch(Folder["panel.csv"], "x", "--warm-start", Folder["absent"]).Failed(1, "holds no batch");
    }

    [Theory]
    [InlineData("SLURM_ARRAY_TASK_ID=2 SLURM_ARRAY_TASK_MIN=1 SLURM_ARRAY_TASK_MAX=3 SLURM_ARRAY_TASK_COUNT=3", "", "2/3")]
    [InlineData("SLURM_ARRAY_TASK_ID=4 SLURM_ARRAY_TASK_MIN=0 SLURM_ARRAY_TASK_COUNT=4 SLURM_ARRAY_TASK_STEP=2", "", "3/4")]
    [InlineData("SLURM_ARRAY_TASK_ID=5 SLURM_ARRAY_TASK_MIN=1 SLURM_ARRAY_TASK_MAX=5 SLURM_ARRAY_TASK_COUNT=3", "", null)]
    [InlineData("SLURM_ARRAY_TASK_ID=5", "--shard 1/2", "1/2")]
    [InlineData("JOB_COMPLETION_INDEX=0", "--shards 5", "1/5")]
    [InlineData("JOB_COMPLETION_INDEX=0", "", null)]
    [InlineData("", "--shard 0/2", null)]
    [InlineData("", "--shards 2", null)]
    public void The_shard_is_read_from_the_scheduler(string variables, string options, string? shard)
    {
        const StringSplitOptions Words = StringSplitOptions.RemoveEmptyEntries;
        Outcome outcome = Feed(
            "",
            variables.Split(' ', Words).Select(pair => pair.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]),
            ["batch", WritePanel(Names[..2]), "--out", Folder["out"], "--draws", "5", "--json", .. options.Split(' ', Words)]);
        Assert.Equal(
            (shard is null ? 2 : 0, shard), (outcome.Code, outcome.Code == 0 ? (string?)JsonNode.Parse(outcome.Output)!["shard"] : null));
    }

    private Outcome Batch(string panel, string folder, params string[] options) =>
        Run(["batch", panel, "--out", Folder[folder], .. Quick, .. options]);

    private int DoneBy(string panel, string folder, params string[] options) =>
        (int)JsonNode.Parse(Batch(panel, folder, [.. options, "--json"]).Succeeded().Output)!["doneInThisRun"]!;

    private string[] Summary(string folder) => File.ReadAllLines(Folder[$"{folder}/summary.csv"]);

    private string WritePanel(string[] names, string file = "panel.csv", Func<string, double, string>? cell = null)
    {
        double[][] columns = Array.ConvertAll(names, name => Simulated(Days, seed: name.Aggregate(0, (seed, c) => (31 * seed) + c)));
        IEnumerable<string> rows = Enumerable.Range(0, Days)
            .Select(t => string.Join(',', names.Select((name, i) => cell?.Invoke(name, columns[i][t]) ?? $"{columns[i][t]}")));
        return Folder.Write(file, string.Join('\n', [string.Join(',', names), .. rows]));
    }
}
