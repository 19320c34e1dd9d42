using System.Text.Json.Nodes;

namespace SvFast.Cli.Tests;

/// <summary>Portfolios of more series than particles can follow.</summary>
public class PortfolioCommandTests : CliTest
{
    private const string Day = "-1,2,NA,0.5,-3,1,0.2,-0.4\n";

    private static readonly string[] Model = ["--model", "factor", "--at", "loading=1,mu=0,phi=0.95,sigma=0.25,rho=-0.4"];
    private static readonly string[] Stream = ["stream", .. Model, "--series", "8"];

    [Fact]
    public void The_factorised_filter_serves_loglik_and_backtest_and_particles_warn_when_they_collapse()
    {
        string panel = Panel();
        JsonNode factorised = Json(["loglik", panel, .. Model]);
        JsonNode particles = Json(["loglik", panel, .. Model, "--particles", "2000"]);
        Assert.Equal(("factorised", true), ((string)factorised["filter"]!, (bool)factorised["approximate"]!));
        Assert.Equal("particle", (string)particles["filter"]!);
        Assert.Equal((double)particles["logLikelihood"]!, (double)factorised["logLikelihood"]!, 1.5);

        string[] backtest = ["backtest", panel, "--model", "factor-su", "--prior", "daily", "--window", "100", "--refit-every", "50"];
        JsonNode test = Json([.. backtest, "--draws", "20", "--warmup", "30"]);
        Assert.Equal(["gjr", "ewma", "historical"], test["baselines"]!.AsArray().Select(baseline => (string)baseline!["name"]!));
        Assert.Contains("use --filter factorised", Run([.. backtest, "--draws", "20", "--warmup", "30", "--particles", "64"]).Error);

        const string Crash = "-20,-3,-15,9,-20,-1,-30,-12\n";
        Assert.DoesNotContain("effective particles", Feed(Crash, Stream).Succeeded().Error);
        Assert.Contains("use --filter factorised", Feed(Crash, [.. Stream, "--filter", "particle"]).Succeeded().Error);
    }

    [Theory]
    [InlineData("factorised", "particle")]
    [InlineData("particle", "factorised")]
    public void A_state_resumes_with_its_own_filter_unless_the_other_is_asked_for(string filter, string other)
    {
        string[] state = ["--state", Folder["state.json"]];
        string unbroken = Feed(Day + Day, [.. Stream, "--filter", filter]).Succeeded().Output.TrimEnd().Split('\n')[1];
        Feed(Day, [.. Stream, .. state, "--filter", filter]).Succeeded();
        Feed(Day, [.. Stream, .. state, "--filter", other]).Failed(1, "other filter options");
        Assert.Equal(unbroken, Feed(Day, [.. Stream, .. state]).Succeeded().Output.TrimEnd());
    }

    [Fact]
    public void A_forecast_shares_out_each_risk_among_the_holdings_and_the_sources()
    {
        string[] forecast = ["forecast", Panel(), .. Model, "--horizon", "2", "--paths", "2000", "--position", "1e6"];
        foreach (JsonNode? risk in Json(forecast)["forecasts"]!.AsArray().SelectMany(day => day!["risk"]!.AsArray()))
        {
            Assert.Equal(8, risk!["contributions"]!.AsArray().Count);
            Assert.Equal(["factor1", "residuals"], risk["sources"]!.AsArray().Select(part => (string)part!["name"]!));
            Assert.All(["valueAtRisk", "expectedShortfall", "valueAtRiskAmount", "expectedShortfallAmount"], field =>
                Assert.Equal(1, risk["contributions"]!.AsArray().Sum(part => (double)part![field]!) / (double)risk[field]!, 1e-9));
        }

        Assert.Matches(@"\ntotal .* 100\.0%", Run(forecast).Succeeded().Output);
    }

    [Fact]
    public void Each_of_several_portfolios_is_priced_as_it_would_be_alone_in_weights_or_in_money()
    {
        string[] forecast = ["forecast", Panel(), .. Model];
        string owned = Folder.Write("owned.csv", "name,weight,Market Value\ny1,0.75,3000\ny2,0.25,1000\n");
        string hedged = Folder.Write("hedged.csv", "y3,500\ny4,-500\n");
        string shares = Folder.Write("shares.csv", "y1,0.75\ny2,0.25\n");
        JsonNode both = Json([.. forecast, "--holdings", owned, "--holdings", hedged]);
        Assert.Equal(["owned", "hedged"], both["portfolios"]!.AsArray().Select(one => (string)one!["name"]!));
        static string Risk(JsonNode? portfolio) => $"{portfolio!["forecasts"]![0]!["risk"]}";
        Assert.Equal(Risk(Json([.. forecast, "--weights", shares, "--position", "4000"])), Risk(both["portfolios"]![0]));
        Assert.Equal(Risk(both["portfolios"]![0]), Risk(both));
        Assert.Equal(Risk(Json([.. forecast, "--holdings", hedged])), Risk(both["portfolios"]![1]));

        JsonNode Tick(params string[] options) => JsonNode.Parse(Feed(Day, [.. Stream, .. options]).Succeeded().Output)!;
        JsonNode tick = Tick("--holdings", owned, "--holdings", hedged);
        Assert.Equal($"{Tick("--holdings", hedged)["risk"]}", $"{tick["portfolios"]![1]!["risk"]}");
        Assert.Equal($"{Tick("--weights", shares, "--position", "4000")["risk"]}", $"{tick["risk"]}");

        Run([.. forecast, "--holdings", Folder.Write("percent.csv", "y1,75%\n")]).Failed(1, "not an amount");
        Run([.. forecast, "--holdings", owned, "--weights", shares]).Failed(2, "cannot be used together");
        Run([.. forecast, "--holdings", owned, "--position", "5"]).Failed(2, "cannot be used together");
        Run(["backtest", Panel(), "--model", "factor", "--weights", shares, "--weights", hedged]).Failed(2, "one portfolio");
        Run(["forecast", Sample, "--holdings", owned]).Failed(2, "--holdings is for several series");
    }

    [Fact]
    public void A_fit_suggests_its_factors_and_its_report_has_the_contributions()
    {
        string[] fit = ["fit", Panel(), "--model", "factor", "--factors", "2", "--draws", "20", "--warmup", "30"];
        Assert.Equal(1, (int)Json([.. fit, "--out", Folder["out"]])["suggestedFactors"]!);
        Assert.Contains("suggest --factors 1", Run(fit).Succeeded().Output);
        Assert.Contains("residuals", File.ReadAllText(Folder["out/report.html"]).Split("risk comes from")[1]);
    }

    private string Panel()
    {
        Run(["simulate", .. Model, "--series", "8", "--length", "150", "--out", Folder["panel.csv"]]).Succeeded();
        return Folder["panel.csv"];
    }
}
