using System.Text.Json.Nodes;

namespace SvFast.Cli.Tests;

public class RegressorMatchingTests : CliTest
{
    // The returns end on Friday 2023-12-15.
    private static readonly string[] Forecast =
        ["forecast", Made("reg-y.csv"), "--regressors", Made("reg-x.csv"), "--at", At + ",x1=2,x2=10"];

    [Theory]
    [InlineData("date,oil,gold|2023-12-18,-3,0.5")]
    [InlineData("date,GOLD,Oil|2023-12-18,0.5,-3")]
    [InlineData("gold,other,oil|0.5,7,-3")]
    [InlineData("x2,x1|0.5,-3")]
    [InlineData("-3,0.5")]
    [InlineData("date,gold,oil|2023-12-19,1,1|2023-12-18,0.5,-3|2023-12-17,2,2|2023-12-16,2,2|2023-12-15,,3")]
    public void Future_regressors_are_matched_by_name_and_date(string text)
    {
        JsonNode json = Json([.. Forecast, "--future-regressors", Next(text)]);
        Assert.Equal(-1, (double)json["forecasts"]![0]!["mean"]!, 1e-9);
        Assert.DoesNotContain("next.csv", json["warnings"]!.ToJsonString());
    }

    [Fact]
    public void Swapped_columns_give_the_same_risk_after_a_fit()
    {
        double ValueAtRisk(string future) => (double)Json(
            "forecast", Made("reg-y.csv"), "--regressors", Made("reg-x.csv"), "--draws", "100",
            "--future-regressors", Made(future))["forecasts"]![0]!["risk"]![0]!["valueAtRisk"]!;
        double swapped = ValueAtRisk("reg-future-swapped.csv");
        Assert.Equal(ValueAtRisk("reg-future.csv"), swapped);
        Assert.Equal(6.8, swapped, 0.4);
    }

    [Theory]
    [InlineData("date,oil,silver|2023-12-18,-3,0", "has no column 'gold'")]
    [InlineData("date,oil,gold|2023-12-15,-3,0", "no row for the period after the series' last, 2023-12-15")]
    [InlineData("date,oil,gold|2024-02-01,-3,0", "its next row is for 2024-02-01")]
    [InlineData("date,oil,gold|2023-12-18,-3,0|2023-12-18,1,0", "also on line 2")]
    [InlineData("date,oil,gold|01/02/2024,-3,0", "do not apply to regressors")]
    public void Future_regressors_that_do_not_fit_are_refused(string text, string words)
    {
        Outcome run = Run([.. Forecast, "--future-regressors", Next(text)]);
        Assert.Equal(1, run.Code);
        Assert.Contains(words, run.Error);
    }

    [Theory]
    [InlineData("a,b|-3,0", "taken in their order")]
    [InlineData("date,oil,gold|2023-12-19,-3,0", "taken for holidays")]
    [InlineData("oil,gold|102.5,0", "far outside")]
    public void Doubtful_future_regressors_are_warned_of(string text, string words) =>
        Assert.Contains(words, Json([.. Forecast, "--future-regressors", Next(text)])["warnings"]!.ToJsonString());

    [Fact]
    public void Future_variance_regressors_are_matched_too()
    {
        double Volatility(string text) => (double)Json(
            "forecast", Made("reg-y.csv"), "--variance-regressors", Made("reg-x.csv"), "--at", At + ",v1=0.5,v2=0",
            "--future-variance-regressors", Next(text))["forecasts"]![0]!["volatility"]!;
        Assert.Equal(Math.Exp(0.5), Volatility("date,gold,oil|2023-12-15,0,0|2023-12-18,0,2") / Volatility("oil,gold|0,0"), 1e-4);
    }

    [Fact]
    public void A_fit_that_was_saved_without_names_takes_the_columns_in_order_and_says_so()
    {
        string fit = TestFiles.InRepository("tests/SvFast.Data.Tests/Samples/saved/variance-v3/fit.json");
        JsonNode Given(string text) => Json("forecast", "--fit", fit, "--future-variance-regressors", Next(text));
        JsonNode inOrder = Given("a,b|1,0");
        JsonNode byCoefficient = Given("v2,v1|0,1");
        Assert.Contains("are not known", inOrder["warnings"]!.ToJsonString());
        Assert.DoesNotContain("are not known", byCoefficient["warnings"]!.ToJsonString());
        Assert.True(JsonNode.DeepEquals(inOrder["forecasts"], byCoefficient["forecasts"]));
    }

    [Fact]
    public void A_resumed_stream_skips_the_rows_of_the_days_that_it_has_taken()
    {
        Run("fit", Made("reg-y.csv"), "--regressors", Made("reg-x.csv"), "--draws", "20", "--out", Folder["out"]).Succeeded();
        string next = Next("date,x1,x2|2023-12-18,1,0|2023-12-19,-1,0|2023-12-20,2,0|2023-12-21,0,1");
        string[] stream = ["stream", "--fit", Folder["out/fit.json"], "--future-regressors", next];
        string[] resumable = [.. stream, "--state", Folder["state.json"]];
        string resumed = Feed("0.5\n", resumable).Succeeded().Output + Feed("0.7\n", resumable).Succeeded().Output;
        Assert.DoesNotContain("error", resumed);
        Assert.Equal(Feed("0.5\n0.7\n", stream).Output, resumed);
    }

    [Fact]
    public void A_regressor_of_prices_is_warned_of_and_can_be_turned_into_returns()
    {
        string[] fit = ["fit", Made("stock.csv"), "--regressors", Made("market.csv"), "--draws", "100"];
        Assert.Contains("--price-regressors", Json(fit)["warnings"]!.ToJsonString());
        JsonNode fromReturns = Json([.. fit, "--price-regressors", "close"]);
        Assert.Equal(1.2, (double)fromReturns["parameters"]!["x1"]!["mean"]!, 0.05);
        Assert.DoesNotContain("--price-regressors", fromReturns["warnings"]!.ToJsonString());
        Run([.. fit, "--price-regressors", "gold"]).Failed(2, "no regressor 'gold'");
        Run("fit", Made("stock.csv"), "--price-regressors", "all").Failed(2, "give that too");
    }

    [Fact]
    public void The_return_of_a_price_regressor_spans_the_days_that_the_series_own_does()
    {
        string[] lines = File.ReadAllLines(Made("market.csv"));
        string thinned = Folder.Write("thin.csv", string.Join('\n', lines.Where((_, line) => line % 3 != 2)));
        string[] loglik = ["loglik", thinned, "--price-regressors", "all", "--at", At + ",x1=0.5", "--regressors"];
        Assert.Equal((double)Json([.. loglik, thinned])["logLikelihood"]!, (double)Json([.. loglik, Made("market.csv")])["logLikelihood"]!);
    }

    [Fact]
    public void True_and_false_are_one_and_zero()
    {
        string flags = File.ReadAllText(Made("flag.csv"));
        double LogLikelihood(string text, string at) => (double)Json(
            "loglik", Made("reg-y.csv"), "--regressors", Folder.Write("x.csv", text), "--at", $"{At},{at}")["logLikelihood"]!;
        double expected = LogLikelihood(flags.Replace("True", "1").Replace("False", "0"), "x1=2");
        Assert.Equal(expected, LogLikelihood(flags, "x1=2"));
        Assert.Equal(expected, LogLikelihood(flags.Replace("monday", "monday,z").Replace("e\n", "e,0.5\n"), "x1=2,x2=0"));
        Assert.Equal(expected, LogLikelihood(string.Concat(flags.Split('\n')[1..^1].Select(line => $"{line[11..]},no\n")), "x1=2,x2=0"));
    }

    [Theory]
    [InlineData("inspect split-prc-ret.csv", "2023-11-27")]
    [InlineData("inspect code-66.csv", "2023-11-20")]
    [InlineData("inspect log-price.csv", "--log-prices")]
    [InlineData("forecast mixed-units.csv --model factor --draws 10 --warmup 10", "units differ")]
    public void The_readers_warnings_are_in_the_text_and_in_the_json(string line, string words)
    {
        Outcome run = Run([.. line.Split(' ').Select((word, i) => i == 1 ? Made(word) : word), "--json"]).Succeeded();
        Assert.Contains(words, run.Error);
        Assert.Contains(words, JsonNode.Parse(run.Output)!["warnings"]!.ToJsonString());
    }

    [Fact]
    public void Log_prices_have_their_flag()
    {
        Assert.Empty(Json("inspect", Made("log-price.csv"), "--log-prices")["warnings"]!.AsArray());
        Run("inspect", Made("log-price.csv"), "--log-prices", "--returns").Failed(2, "cannot be used together");
    }

    private static string Made(string name) => TestFiles.InRepository($"tests/SvFast.Data.Tests/Samples/columns/{name}");

    private string Next(string text) => Folder.Write("next.csv", text.Replace('|', '\n'));
}
