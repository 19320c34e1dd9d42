using System.Globalization;
using System.Text.Json.Nodes;
using MathNet.Numerics.Distributions;
using SvFast.Data;
using static SvFast.Testing.SampleReturns;

namespace SvFast.Cli.Tests;

public class ScoreCommandTests : CliTest
{
    private const string TooCalm = "mu=-1.4,phi=0.95,sigma=0.01,rho=0";

    private static readonly string[] Quick = ["--draws", "20", "--warmup", "20"];

    [Fact]
    public void A_backtest_is_scored_against_every_baseline_unless_told_otherwise()
    {
        string[] command = ["backtest", WriteReturns(Simulated(400)), "--fix", At, "--window", "200", "--refit-every", "200", .. Quick];
        JsonNode json = Json([.. command, "--side", "short", "--out", Folder["out"]]);
        JsonArray baselines = json["baselines"]!.AsArray();
        Backtest expected = SvModel.Asv.FixedAt(Typical).Backtest(
            Simulated(400), new() { Window = 200, RefitEvery = 200, Side = PositionSide.Short, Against = [BacktestBaseline.Gjr] });
        BaselineComparison gjr = expected.Baselines[0];
        Assert.Equal(["gjr", "ewma", "historical"], baselines.Select(baseline => (string?)baseline!["name"]));
        Assert.Equal("short", (string?)json["side"]);
        Assert.Equal(expected.Levels[1].QuantileLoss, (double)json["levels"]![1]!["quantileLoss"]!, 1e-9);
        Assert.Equal(gjr.Result.LogScore, (double)baselines[0]!["logScore"]!);
        Assert.Equal(gjr.Result.Levels[1].JointLoss, (double)baselines[0]!["levels"]![1]!["jointLoss"]!);
        Assert.Equal(
            gjr.QuantileLossTests[1]!.Value.Statistic,
            (double)baselines[0]!["levels"]![1]!["dieboldMariano"]!["quantileLoss"]!["statistic"]!, 1e-6);
        Assert.Null(baselines[0]!["levels"]![0]!["dieboldMariano"]!["quantileLoss"]);
        Assert.Null(baselines[2]!["logScore"]);

        string[][] rows = Rows("out/forecasts.csv")[1..];
        Assert.Equal((double)json["logScore"]!, rows.Average(row => Number(row[^2])), 1e-12);
        Assert.All(rows, row => Assert.Equal("short", row[^1]));
        Assert.Contains("a short position", File.ReadAllText(Folder["out/report.html"]));
        Assert.Empty(Json([.. command, "--against", "none"])["baselines"]!.AsArray());
    }

    [Fact]
    public void A_model_that_understates_its_losses_is_said_to_lose_and_gets_a_remedy()
    {
        string path = WriteReturns(Simulated(900));
        string[] design = ["--window", "300", "--refit-every", "600", "--out", Folder["out"], .. Quick];
        string Backtest(string at, string model = "asv") =>
            Run(["backtest", path, "--model", model, "--fix", at, .. design]).Succeeded().Output;
        string output = Backtest(TooCalm);
        Assert.All([output, File.ReadAllText(Folder["out/report.html"])], (string text) =>
        {
            Assert.Contains("The model loses to GJR-GARCH with skewed t errors on every score", text);
            Assert.Contains("try --model risk", text);
        });
        Assert.DoesNotContain("--model risk", Backtest("mu=2,phi=0.95,sigma=0.25,rho=-0.6"));
        Assert.EndsWith("The model understates its losses.\n", Backtest(TooCalm + ",tail=0.1,skew=0", "risk"));
        Run(["fit", path, "--fix", TooCalm, "--out", Folder["out"], .. Quick]).Succeeded();
        Assert.Contains("try --model risk", File.ReadAllText(Folder["out/report.html"]));
    }

    [Fact]
    public void Forecast_and_stream_give_the_risk_of_the_side_that_they_name()
    {
        const string InMean = At + ",beta=0.4";
        double[] returns = Simulated(3);
        VolatilityFilter filter = SvModel.FromName("svml").CreateFilter(Typical with { Beta = 0.4 }, returns);
        foreach ((string name, PositionSide side) in ((string, PositionSide)[])[("long", PositionSide.Long), ("short", PositionSide.Short)])
        {
            string[] options = ["--model", "svml", "--at", InMean, "--side", name];
            JsonNode forecast = Json(["forecast", WriteReturns(returns), "--returns", .. options]);
            string lines = Feed(string.Join('\n', returns), ["stream", .. options]).Succeeded().Output;
            JsonNode answer = JsonNode.Parse(lines.Split('\n')[2])!;
            double expected = filter.GetRisk(0.01, side).ValueAtRisk;
            Assert.Equal((name, name), ((string?)forecast["side"], (string?)answer["side"]));
            Assert.Equal(expected, (double)forecast["forecasts"]![0]!["risk"]![0]!["valueAtRisk"]!, 1e-4);
            Assert.Equal(expected, (double)answer["risk"]![0]!["valueAtRisk"]!, 1e-4);
        }
    }

    [Fact]
    public void A_batch_keeps_to_its_side()
    {
        string[] command = ["batch", WriteReturns(Simulated(100).Select(y => y + 1)), "--demean", "--out", Folder["out"], .. Quick];
        Assert.Equal("short", (string?)Json([.. command, "--side", "short"])["side"]);
        var folder = BatchFolder.Open(Folder["out"]);
        BatchRow row = Assert.Single(folder.Rows);
        Forecast next = folder.LoadFit(row.Series).Forecast(new() { Side = PositionSide.Short })[0];
        Assert.Equal(next.Risk[0].ValueAtRisk, row.Values["var_0.01"]);
        Assert.Equal(["side", "short"], Rows("out/summary.csv").Select(cells => cells[^1]));
        Run(command).Failed(1, "other options");

        // A long position's manifest must stay as release 1.0.0 wrote it, or that release's folders would count as another batch.
        Run([.. command, "--replace"]).Succeeded();
        Assert.DoesNotContain("\"side\"", File.ReadAllText(Folder["out/batch.json"]));
    }

    [Fact]
    public void A_fit_s_residuals_are_the_transforms_of_its_filter()
    {
        double[] returns = Simulated(60).With(5, double.NaN);
        Run(["fit", WriteReturns(returns), "--fix", At, "--out", Folder["out"], .. Quick]).Succeeded();
        string[][] rows = Rows("out/residuals.csv");
        double pit = SvModel.Asv.CreateFilter(Typical, returns.AsSpan(..^1)).Update(returns[^1]).Pit!.Value;
        Assert.Equal(["day", "return", "pit", "normal_score"], rows[0]);
        Assert.Equal(["6", "", "", ""], rows[6]);
        Assert.Equal(pit, Number(rows[60][2]), 1e-5);
        Assert.Equal(pit, Normal.CDF(0, 1, Number(rows[60][3])), 1e-5);
    }

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private string[][] Rows(string file) => [.. File.ReadLines(Folder[file]).Select(line => line.Split(','))];
}
