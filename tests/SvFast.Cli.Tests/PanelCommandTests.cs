using System.Text.Json.Nodes;

namespace SvFast.Cli.Tests;

public class PanelCommandTests : CliTest
{
    private static readonly string[] Quick = ["--draws", "40", "--warmup", "60"];

    [Theory]
    [InlineData("factor", "loading[B,factor1]")]
    [InlineData("masv", "cross[C,A]")]
    [InlineData("common-svm", "beta[B]")]
    public void A_model_goes_through_every_command(string name, string parameter)
    {
        string at = SamplePanels.TypicalOf(SamplePanels.Named(name)).ToString();
        string panel = Folder["panel.csv"];
        string[] model = ["--model", name];
        string[] weights = ["--weights", Folder.Write("weights.csv", "name,weight\nC,2\nA,-1\n")];
        Run(["simulate", .. model, "--at", at, "--length", "150", "--out", panel]).Succeeded();
        Assert.InRange((double)Json(["loglik", panel, .. model, "--at", at, "--particles", "500"])["standardError"]!, 0.01, 1);

        JsonNode fit = Json(["fit", panel, .. model, .. Quick, "--out", Folder["out"]]);
        Assert.NotNull(fit["parameters"]![parameter]!["rhat"]);
        Assert.StartsWith("day,average,\"corr[A,B]\"", File.ReadAllText(Folder["out/correlations.csv"]));
        Assert.All(
            ["volatility", "correlations", "covariances"], file => Assert.Equal(151, File.ReadAllLines(Folder[$"out/{file}.csv"]).Length));

        string[] saved = ["--fit", Folder["out/fit.json"], .. weights];
        JsonNode next = Json(["forecast", .. saved, "--horizon", "2"])["forecasts"]![0]!;
        double Covariance(int i, int j) => (double)next["covariance"]![i]![j]!;
        Assert.Equal(Math.Sqrt(Covariance(0, 0) + (4 * Covariance(2, 2)) - (4 * Covariance(0, 2))), (double)next["volatility"]!, 1e-4);
        Assert.Equal($"{next}", $"{Json(["forecast", panel, .. model, .. Quick, .. weights])["forecasts"]![0]}");

        string[] whole = Feed("1,NA,-2\n1,2\n\n-3,-3,-3\n", ["stream", .. saved]).Succeeded().Output.TrimEnd().Split('\n');
        Assert.Contains("send 3", whole[1]);
        Feed("1,,-2\n\n", ["stream", .. saved, "--state", Folder["state.json"]]).Succeeded();
        Assert.Equal(whole[3], Feed("-3,-3,-3", ["stream", .. saved, "--state", Folder["state.json"]]).Output.TrimEnd());
        Run(["stream", .. model, "--at", at, "--state", Folder["state.json"]]).Failed(1, "another fit");

        JsonNode test =
            Json(["backtest", panel, .. model, .. Quick, .. weights, "--window", "100", "--refit-every", "30", "--out", Folder["test"]]);
        Assert.Equal((50, 2), ((int)test["days"]!, (int)test["fits"]!));
    }

    [Fact]
    public void Series_are_chosen_by_name_and_their_names_stay_text()
    {
        ReturnMatrix returns = SamplePanels.Simulated(MultivariateModel.Factor, 80);
        string panel = Folder.Write(
            "panel.csv", "<script>,B,=C\n" + string.Concat(returns.Values.ToArray().Chunk(3).Select(row => string.Join(',', row) + "\n")));
        JsonNode fit =
            Json(["fit", panel, "--model", "factor", "--fix", "rho=0", "--columns", "=C,<script>", "--out", Folder["out"], .. Quick]);
        Assert.Equal(["=C", "<script>"], fit["series"]!.AsArray().Select(series => (string)series!["name"]!));
        Assert.Null(fit["parameters"]!["rho[=C]"]);
        Assert.DoesNotContain("<script", File.ReadAllText(Folder["out/report.html"]));
        Assert.StartsWith("day,'=C,", File.ReadAllText(Folder["out/volatility.csv"]));
    }

    [Theory]
    [InlineData("fit --model factor", 2, "give more series")]
    [InlineData("fit --factors 2", 2, "--factors is for several series")]
    [InlineData("fit --model masv --mean ar1", 2, "--mean does not apply")]
    [InlineData("fit --model masv --fix phi=0.9", 2, "only rho=0")]
    [InlineData("fit --model masv --no-leverage", 2, "no choice")]
    [InlineData("fit --model masv --column gold", 1, "no series 'gold'")]
    [InlineData("compare --models sv,masv", 2, "masv is for several series")]
    [InlineData("batch --model factor --out unused", 2, "factor is for several series")]
    [InlineData("loglik --model masv --at mu=0,phi=0.9,sigma=0.2", 2, "has no value")]
    [InlineData("loglik --model masv --at mu=0,phi=0.9,sigma=0.2,rho=0 --filter grid", 2, "no grid")]
    public void What_does_not_apply_is_refused_by_name(string command, int code, string words) =>
        Run([.. command.Split(' '), Sample]).Failed(code, words);
}
