using System.Diagnostics;
using System.Text.Json.Nodes;
using SvFast.Data;
using static SvFast.Testing.SampleReturns;

namespace SvFast.Cli.Tests;

/// <summary>A batch at night and a stream by day, on prices with dates.</summary>
public class DailyRoutineTests : CliTest
{
    // The first batch has the prices up to this one.
    private const int Last = 200;

    private static readonly string[] Names = ["A", "B", "C"];
    private static readonly string[] Risk = ["--model", "risk", "--ess", "100"];
    private static readonly DateTime[] Dates = Weekdays(new(2024, 1, 10), Last + 4);
    private static readonly double[][] Prices = [.. Names.Select((_, i) => PricesOf(Simulated(Dates.Length, seed: i + 1)))];

    [Fact]
    public void Three_days_with_a_kill_and_a_refit_equal_an_unbroken_run()
    {
        string[] Stream(string batch) => ["stream", "--batch", Folder[batch], "--state", Folder["book.jsonl"]];
        Batch(Last, "first");
        string answered = Feed(Lines(Last + 1), Stream("first")).Succeeded().Output;
        using (Process process = Start(Stream("first")))
        {
            process.StandardInput.Write(Line(0, Last + 2));
            process.StandardInput.Flush();
            answered += process.StandardOutput.ReadLine() + "\n";
            Run(Stream("first")).Failed(1, "in use");
            process.Kill();
            process.WaitForExit();
        }

        File.AppendAllText(Folder["book.jsonl"], """{"series":"B","date":"2024-""");
        string[] resent = Feed(Lines(Last + 2), Stream("first")).Succeeded().Output.Split('\n', 2);
        Assert.Contains("not after the last", (string)JsonNode.Parse(resent[0])!["error"]!);
        Assert.Equal(Feed(Lines(Last + 1) + Lines(Last + 2), "stream", "--batch", Folder["first"]).Output, answered + resent[1]);

        // The refit has the first of those two days, so the book must take only the second from its state.
        Batch(Last + 1, "second");
        string unbroken = Feed(Lines(Last + 2) + Lines(Last + 3), "stream", "--batch", Folder["second"]).Succeeded().Output;
        string third = Feed(Lines(Last + 3), Stream("second")).Succeeded().Output;
        Assert.Equal(unbroken.Split('\n', Names.Length + 1)[^1], third);
        Assert.Equal(2, (int)JsonNode.Parse(third.Split('\n')[0])!["step"]!);
        Assert.DoesNotContain("warnings", third);

        string unnamed = (Line(1, Last + 2) + Line(1, Last + 3)).Replace("\"series\":\"B\",", "");
        string alone = Feed(unnamed, "stream", "--fit", Folder["second/fits/B.json"]).Output;
        Assert.Equal(alone.Split('\n')[1], third.Split('\n')[1].Replace("\"series\":\"B\",", ""));
    }

    [Theory]
    [InlineData("--batch", "out", "\"series\":\"A\",")]
    [InlineData("--fit", "out/fits/A.json", "")]
    public void A_wrong_tick_is_flagged_and_undone_after_a_restart(string option, string source, string series)
    {
        Batch(Last, "out");
        string[] args = ["stream", option, Folder[source], "--state", Folder["state"]];
        string right = Line(0, Last + 1).Replace("\"series\":\"A\",", series);
        string wrong = $$"""{{{series}}"date":"{{Dates[Last + 1]:yyyy-MM-dd}}","return":{{Prices[0][Last + 1]}}}""";
        string undo = $$"""{{{series}}"undo":true}""" + "\n";
        Assert.Contains("close to the last price", Feed(wrong, args).Succeeded().Output);
        string[] answers = Feed(undo + undo, args).Succeeded().Output.Split('\n');
        Assert.Equal($"{Dates[Last]:yyyy-MM-dd}", (string)JsonNode.Parse(answers[0])!["date"]!);
        Assert.Contains("no tick to undo", answers[1]);
        Assert.Equal(Feed(right, args[..3]).Output, Feed(right, args).Output);
        Assert.Contains("counts as missing", Feed(wrong, [.. args[..3], "--flagged", "missing"]).Succeeded().Output);
    }

    [Fact]
    public void A_book_refuses_a_bad_line_and_goes_on()
    {
        Batch(Last, "out");
        string bad = """
            1.5
            {"series":"Z","date":"2024-01-08","price":1}
            {"series":"A","price":100}
            {"series":"A","date":"08/01/2024","price":100}
            {"series":"A","date":"2042-01-08","price":100}

            """;
        string[] answers = Feed(bad + Line(0, Last + 1), "stream", "--batch", Folder["out"]).Succeeded().Output.Split('\n');
        Assert.All(
            answers.Zip(["names no series", "no filter for 'Z'", "has no date", "year-month-day", "check its date"]),
            one => Assert.Contains(one.Second, (string)JsonNode.Parse(one.First)!["error"]!));
        Assert.Equal(1, (int)JsonNode.Parse(answers[5])!["step"]!);
    }

    [Fact]
    public void A_batch_names_each_bad_day_and_can_leave_it_out()
    {
        double Dirty(int series, int t) => series switch
        {
            0 => Prices[0][t] * (t == Last ? 10 : 1),
            1 => Prices[1][t] / (t >= 100 ? 2 : 1),
            _ => Prices[2][t is >= 150 and <= 172 ? 150 : t],
        };
        string panel = WritePanel(Last, Dirty);
        Assert.Contains("3 with warnings", Run(["batch", panel, "--out", Folder["kept"], .. Risk]).Succeeded().Output);
        foreach (string file in (string[])["kept/summary.csv", "kept/report.html"])
        {
            string text = File.ReadAllText(Folder[file]);
            Assert.Contains($"on {Dates[Last]:yyyy-MM-dd} looks like a split or a misplaced decimal point", text);
            Assert.Contains($"on {Dates[100]:yyyy-MM-dd} looks like a split", text);
            Assert.Contains($"from {Dates[151]:yyyy-MM-dd}, as that of a frozen price", text);
        }

        Run(["batch", panel, "--out", Folder["cleaned"], "--flagged", "missing", .. Risk]).Succeeded();
        Batch(Last, "clean");
        BatchRow cleaned = BatchFolder.Open(Folder["cleaned"]).Rows[0];
        Assert.Contains("counts as missing", cleaned.Warnings[0]);
        Assert.InRange(cleaned.Values["var_0.01"] / BatchFolder.Open(Folder["clean"]).Rows[0].Values["var_0.01"], 0.75, 1.33);
    }

    [Fact]
    public void A_forecast_has_money_a_yearly_volatility_and_scenarios()
    {
        Run(["fit", WritePanel(Last), "--column", "A", "--out", Folder["out"], .. Risk]).Succeeded();
        string[] args = ["forecast", "--fit", Folder["out/fit.json"], "--horizon", "3", "--paths", "1000", "--position", "2e6"];
        JsonNode day = Json([.. args, "--scenarios", Folder["paths.csv"]])["forecasts"]![2]!;
        Assert.Equal((double)day["volatility"]! * Math.Sqrt(252), (double)day["annualisedVolatility"]!);
        Assert.Equal(2e6 * (1 - Math.Exp((double)day["risk"]![0]!["valueAtRisk"]! / -100)), (double)day["risk"]![0]!["valueAtRiskAmount"]!);
        Assert.Contains("in money", Run([.. args, "--scenarios", Folder["paths.parquet"]]).Succeeded().Output);

        Run([.. args, "--units", "fraction"]).Failed(2, "drop --units");
        Run([.. args, "--scenarios", Folder["out/fit.json"]]).Failed(2, "would replace the input");

        double[] paths = new double[3000];
        FitFile.Load(Folder["out/fit.json"]).CreateFilter(new() { ParameterDraws = 200 }).SimulatePaths(3, paths);
        foreach (string file in (string[])["paths.csv", "paths.parquet"])
        {
            ReturnSeries column = SeriesFile.Read(Folder[file], new() { Column = "day_2", DateColumn = "none" }).Single().ToReturns();
            Assert.Equal(paths.Where((_, i) => i % 3 == 1), column.Values.ToArray());
        }

        string[] fractions = ["forecast", WriteReturns(Simulated(50).Select(y => y / 100)), "--at", "mu=-9,phi=0.9,sigma=0.2,rho=0"];
        Run([.. fractions, "--position", "1e6"]).Failed(2, "--units");
        JsonNode risk = Json([.. fractions, "--position", "1e6", "--units", "fraction"])["forecasts"]![0]!["risk"]![0]!;
        Assert.Equal(1e6 * (double)risk["expectedShortfall"]!, (double)risk["expectedShortfallAmount"]!, 1e-6);
    }

    private static double[] PricesOf(double[] returns) => [.. returns.Select((_, t) => 100 * Math.Exp(returns[..t].Sum() / 100))];

    private static string Line(int series, int t) =>
        $$"""{"series":"{{Names[series]}}","date":"{{Dates[t]:yyyy-MM-dd}}","price":{{Prices[series][t]}}}""" + "\n";

    private static string Lines(int t) => string.Concat(Names.Select((_, series) => Line(series, t)));

    private void Batch(int last, string folder) => Run(["batch", WritePanel(last), "--out", Folder[folder], .. Risk]).Succeeded();

    private string WritePanel(int last, Func<int, int, double>? price = null)
    {
        string Row(int t) => $"{Dates[t]:yyyy-MM-dd},{string.Join(',', Names.Select((_, i) => price?.Invoke(i, t) ?? Prices[i][t]))}\n";
        return Folder.Write("panel.csv", $"date,{string.Join(',', Names)}\n" + string.Concat(Enumerable.Range(0, last + 1).Select(Row)));
    }
}
