using System.Text.Json.Nodes;
using static SvFast.Testing.SampleRegressors;
using static SvFast.Testing.SampleReturns;

namespace SvFast.Cli.Tests;

public class VarianceRegressorCommandTests : CliTest
{
    private const int Days = 300;

    private const string AtWithEffects = At + ",v1=1.5,v2=2";

    [Fact]
    public void Rows_are_matched_by_date_and_the_later_ones_serve_forecasts_and_streams()
    {
        // The returns start on the regressors' sixth day. The headings are those of a price file, and both columns must count.
        string returns = Dated("y.csv", "y", Scaled(Simulated(Days)).Select(y => $"{y}"), Day, skip: 5);
        string regressors = Dated("x.csv", "open,close", Enumerable.Range(0, Days + 3).Select(t => $"{SlowAt(t)},{FlagAt(t)}"), Day);
        Outcome run = Run("fit", returns, "--variance-regressors", regressors, "--ess", "200", "--out", Folder["out"], "--json");
        JsonNode fit = JsonNode.Parse(run.Succeeded().Output)!;
        double flagEffect = (double)fit["parameters"]!["v2"]!["mean"]!;
        Assert.Contains("v1 is 'open', v2 is 'close'", run.Error);
        Assert.Equal("guided", (string)fit["diagnostics"]!["sampler"]!);
        Assert.Equal(FlagEffect, flagEffect, 0.9);
        Assert.Contains("with the coefficients v1", File.ReadAllText(Folder["out/report.html"]));

        string[] forecast = ["forecast", "--fit", Folder["out/fit.json"]];
        double Volatility(int day, params string[] more) => (double)Json([.. forecast, .. more])["forecasts"]![day]!["volatility"]!;
        Assert.Equal(flagEffect / 2, Math.Log(Volatility(2, "--horizon", "3") / Volatility(0)), 0.2);
        Run([.. forecast, "--horizon", "4"]).Failed(1, "variance regressors cover 3 coming days");
        string flagged = Folder.Write("next.csv", $"a,b\n{SlowAt(Days)},1\n3.1,0\n");
        Assert.Equal(flagEffect / 2, Math.Log(Volatility(0, "--future-variance-regressors", flagged) / Volatility(0)), 0.1);
        Run([.. forecast, "--future-variance-regressors", returns]).Failed(1, "has 1 columns, and the model 2 variance regressors");

        string[] stream = ["stream", "--fit", Folder["out/fit.json"], "--state", Folder["state.json"]];
        double first = (double)JsonNode.Parse(Feed("5\n", stream).Succeeded().Output)!["volatility"]!;
        string[] resumed = Feed("5\n5\n", stream).Succeeded().Output.Split('\n');
        Assert.Equal(flagEffect / 2, Math.Log((double)JsonNode.Parse(resumed[0])!["volatility"]! / first), 0.2);
        Assert.Contains("variance regressors cover 1 coming days", resumed[1]);
    }

    [Fact]
    public void Simulate_loglik_compare_and_backtest_take_them()
    {
        string[] given = ["--variance-regressors", Undated()];
        Run(["simulate", "--at", AtWithEffects, "--length", $"{Days}", "--out", Folder["y.csv"], .. given]).Succeeded();
        double expected = SvModel.Asv.LogLikelihood(Simulated(Days), Typical).Value - (Enumerable.Range(0, Days).Sum(OffsetAt) / 2);
        Assert.Equal(expected, (double)Json(["loglik", Folder["y.csv"], "--at", AtWithEffects, .. given])["logLikelihood"]!, 1e-2);
        Assert.All(
            Json(["compare", Folder["y.csv"], "--ess", "200", .. given])["models"]!.AsArray(),
            model => Assert.InRange((double)model!["logMarginalLikelihood"]!, expected - 30, expected));

        string[] backtest = ["backtest", Folder["y.csv"], "--window", "150", "--refit-every", "75", "--ess", "200"];
        Assert.True((double)Json([.. backtest, .. given])["logScore"]! > (double)Json(backtest)["logScore"]!);
    }

    [Theory]
    [InlineData("fit --sampler block", "cannot fit asv with variance regressors")]
    [InlineData("fit --model asv-dp", "Variance regressors need the guided sampler")]
    [InlineData("fit --model masv", "--variance-regressors does not apply")]
    [InlineData("compare --method chib", "does not take variance regressors")]
    public void What_cannot_take_them_says_so(string command, string words) =>
        Run([.. command.Split(' '), WriteReturns(Simulated(Days)), "--variance-regressors", Undated()]).Failed(2, words);

    [Fact]
    public void A_batch_gives_each_series_the_rows_of_its_own_dates()
    {
        Directory.CreateDirectory(Folder["panel"]);
        string[] returns = [.. Scaled(Simulated(Days + 2)).Select(y => $"{y}")];
        string late = Dated("panel/late.csv", "return", returns[..Days], Day, skip: 37);
        Dated("panel/unforeseen.csv", "return", returns[..(Days + 1)], Day);
        Dated("panel/uncovered.csv", "return", returns, Day);
        string Regressors(double flag) =>
            Dated("x.csv", "slow,flag", Enumerable.Range(0, Days + 1).Select(t => $"{SlowAt(t)},{flag * FlagAt(t)}"), Day);
        string[] options = ["--variance-regressors", Regressors(1), "--draws", "50"];
        string[] batch = ["batch", Folder["panel"], "--out", Folder["out"], .. options];
        Run(batch);
        JsonNode saved = JsonNode.Parse(File.ReadAllText(Folder["out/fits/late.json"]))!;
        Assert.True(JsonNode.DeepEquals(Json(["fit", late, .. options])["parameters"], saved["parameters"]));
        string summary = File.ReadAllText(Folder["out/summary.csv"]);
        Assert.Contains("v2_mean", summary);
        Assert.Contains("one for the next day", summary);
        Assert.Contains($"no row for {Day(Days + 1)}", summary);

        Regressors(2);
        Assert.Contains("other data or warm starts for 1 series (late)", Run(batch).Error.Replace("'", ""));
    }

    [Theory]
    [InlineData("fit --model risk --draws 20")]
    [InlineData("forecast --model risk --draws 20")]
    [InlineData("backtest --model risk --draws 20 --window 600 --refit-every 100")]
    [InlineData("compare --models risk --ess 100")]
    [InlineData("batch --model risk --draws 20 --out OUT")]
    public void Intraday_returns_are_warned_of_the_daily_prior_and_of_their_pattern(string command)
    {
        string[] args = [.. command.Split(' ').Select(word => word == "OUT" ? Folder["out"] : word)];
        string returns = Dated("y.csv", "return", Simulated(650).Select((y, t) => $"{(t % 13 == 0 ? 3 * y : y)}"), HalfHour);
        string error = Run([.. args, returns]).Succeeded().Error;
        Assert.Contains("the dates are intraday", error);
        Assert.Contains("strong daily pattern", error);
    }

    private static string Day(int t) => $"{new DateTime(2020, 1, 1).AddDays(t):yyyy-MM-dd}";

    private static string HalfHour(int t) => $"{new DateTime(2020, 1, 1, 9, 30, 0).AddDays(t / 13).AddMinutes(30 * (t % 13)):s}";

    private string Dated(string name, string headings, IEnumerable<string> rows, Func<int, string> date, int skip = 0) =>
        Folder.Write(name, $"date,{headings}\n" + string.Concat(rows.Select((row, t) => $"{date(t)},{row}\n").Skip(skip)));

    private string Undated() =>
        Folder.Write("x.csv", "slow,flag\n" + string.Concat(Enumerable.Range(0, Days).Select(t => $"{SlowAt(t)},{FlagAt(t)}\n")));
}
