using System.Globalization;
using System.Text.Json.Nodes;
using static SvFast.Testing.SampleReturns;

namespace SvFast.Cli.Tests;

public class RiskCommandTests : CliTest
{
    [Fact]
    public void Loglik_and_forecast_at_given_parameters_are_the_library_s()
    {
        double[] returns = Simulated(200).With(100, -25).With(5, double.NaN);
        string path = WriteReturns(returns);
        JsonNode grid = Json("loglik", path, "--at", At);
        JsonNode particle = Json("loglik", path, "--at", At, "--filter", "particle", "--particles", "5000");
        Assert.Equal(
            (SvModel.Asv.LogLikelihood(returns, Typical).Value, 0), ((double)grid["logLikelihood"]!, (double)grid["standardError"]!));
        Assert.Equal((double)grid["logLikelihood"]!, (double)particle["logLikelihood"]!, 4 * (double)particle["standardError"]!);

        JsonNode last = Json("forecast", path, "--at", At, "--horizon", "3", "--levels", "0.025")["forecasts"]![2]!;
        Forecast expected = SvModel.Asv.CreateFilter(Typical, returns).Forecast(new() { Horizon = 3, Levels = [0.025] })[2];
        JsonNode risk = Assert.Single(last["risk"]!.AsArray())!;
        Assert.Equal((3, expected.Volatility), ((int)last["horizon"]!, (double)last["volatility"]!));
        Assert.Equal(expected.Risk[0], new((double)risk["level"]!, (double)risk["valueAtRisk"]!, (double)risk["expectedShortfall"]!));
    }

    [Fact]
    public void A_saved_fit_forecasts_as_the_file_does_and_scales_with_the_units()
    {
        string path = WriteReturns(Simulated(300));
        Run("fit", path, "--out", Folder["out"]).Succeeded();
        JsonNode direct = Json("forecast", path)["forecasts"]!;
        JsonNode decimals = Json("forecast", WriteReturns(Simulated(300).Select(y => y / 100)))["forecasts"]!;
        Assert.Equal(direct.ToJsonString(), Json("forecast", "--fit", Folder["out/fit.json"])["forecasts"]!.ToJsonString());
        Assert.Equal(0.01, (double)decimals[0]!["risk"]![0]!["valueAtRisk"]! / (double)direct[0]!["risk"]![0]!["valueAtRisk"]!, 2e-4);
        Assert.Contains("VaR 1%", Run("forecast", "--fit", Folder["out/fit.json"], "--parameter-draws", "0").Succeeded().Output);
    }

    [Fact]
    public void A_backtest_writes_a_dated_row_per_day_and_uses_no_hindsight()
    {
        string[] Rows(string path)
        {
            JsonNode json = Json(
                "backtest", path, "--to", "2018-12-31", "--window", "200", "--refit-every", "20", "--draws", "40", "--out", Folder["out"]);
            Assert.InRange((double)json["levels"]![0]!["kupiec"]!["pValue"]!, 0, 1);
            return File.ReadAllLines(Folder["out/forecasts.csv"]);
        }

        string[] calm = Rows(Sample);
        string[] lines = File.ReadAllLines(Sample);
        Assert.Equal("origin,target,return,volatility,var_0.01,es_0.01,var_0.05,es_0.05,pit,log_density,side", calm[0]);
        Assert.Equal(60, calm.Length);
        Assert.StartsWith("2018-10-09,2018-10-10,", calm[1]);

        IEnumerable<string> crashed =
            lines.Select((line, i) => i < 232 ? line : $"{line[..10]},{0.8 * double.Parse(line[11..], CultureInfo.InvariantCulture)}");
        string[] shocked = Rows(Folder.Write("crash.csv", string.Join('\n', crashed)));
        Assert.Equal(calm[..31], shocked[..31]);
        Assert.Equal(calm[31].Split(',')[3..^3], shocked[31].Split(',')[3..^3]);
        Assert.NotEqual(calm[32].Split(',')[3], shocked[32].Split(',')[3]);
    }

    [Fact]
    public void Compare_finds_the_leverage()
    {
        JsonArray models =
            Json("compare", WriteReturns(Simulated(600)), "--models", "sv,asv", "--fix", "rho=-0.6,mu=0")["models"]!.AsArray();
        JsonNode sv = models[0]!;
        JsonNode asv = models[1]!;
        Assert.Equal(("sv", "asv"), ((string?)sv["model"], (string?)asv["model"]));
        Assert.Equal((double)sv["logMarginalLikelihood"]! - (double)asv["logMarginalLikelihood"]!, (double)sv["logBayesFactor"]!);
        Assert.True((double)asv["probability"]! > 0.9 && (double)asv["logPredictiveScore"]! < (double)sv["logPredictiveScore"]!);
        Assert.InRange((double)asv["standardError"]!, 0.001, 0.02);
    }

    [Theory]
    [InlineData("forecast", 2, "either a FILE")]
    [InlineData("forecast --fit x.json --model sv", 2, "together")]
    [InlineData("forecast --fit absent.json", 1, "does not exist")]
    [InlineData("forecast --fit FILE", 1, "saved fit")]
    [InlineData("forecast FILE --levels 1", 2, "0.01")]
    [InlineData("forecast FILE --horizon 0", 2, "--horizon")]
    [InlineData("forecast FILE --particles 100", 2, "--filter particle")]
    [InlineData("loglik FILE", 2, "--at")]
    [InlineData("backtest FILE --window 5000", 1, "shorter window")]
    [InlineData("backtest FILE --against garch", 2, "gjr,ewma,historical")]
    [InlineData("backtest FILE --against gjr,none", 2, "none alone")]
    [InlineData("backtest FILE --against gjr,gjr", 2, "each once")]
    [InlineData("compare FILE --models sv,garch", 2, "--models")]
    [InlineData("compare FILE --draws 2", 1, "fit with more")]
    public void Mistakes_are_named(string line, int code, string words) =>
        Run([.. line.Split(' ').Select(word => word == "FILE" ? Sample : word)]).Failed(code, words);
}
