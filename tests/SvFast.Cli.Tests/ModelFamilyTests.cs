using System.Text.Json.Nodes;
using static SvFast.Testing.SampleReturns;

namespace SvFast.Cli.Tests;

public class ModelFamilyTests : CliTest
{
    public static TheoryData<string> Names { get; } =
        ["sv-t", "asv-t", "sv-g", "asv-g", "svm", "svml", "sv-boxcox", "asv-boxcox", "superposition", "sv-dp", "asv-dp", "asv-t+ar1"];

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_model_works_in_every_command(string name)
    {
        Slow.Skip();
        SvModel model = Named(name);
        string[] mean = model.Mean.Lags > 0 ? ["--mean", "ar1"] : [];
        string[] named = ["--model", model.Name, .. mean];
        string[] at = [.. named, "--at", TypicalOf(model).ToString()];
        string[] brief = ["--draws", "60", "--chains", "8", "--warmup", "60"];
        string path = Folder["data.csv"];
        string saved = Folder["fit/fit.json"];
        Run(["simulate", .. at, "--length", "120", "--out", path]).Succeeded();
        string[] data = [path, "--column", "return", "--returns"];

        JsonNode fit = Json(["fit", .. data, .. named, .. brief, "--out", Folder["fit"]]);
        Assert.Equal(model.ParameterNames, fit["parameters"]!.AsObject().Select(member => member.Key));
        Assert.Contains($"Model {model}.", File.ReadAllText(Folder["fit/report.html"]));
        Assert.InRange((double)Json(["loglik", .. data, .. at])["logLikelihood"]!, -400, -50);

        JsonNode next = Json("forecast", "--fit", saved, "--horizon", "2", "--paths", "1000")["forecasts"]![0]!;
        Assert.InRange((double)next["risk"]![0]!["valueAtRisk"]!, 0.3, 20);

        string[] stream = ["stream", "--fit", saved];
        string[] resumed = [.. stream, "--state", Folder["state.json"]];
        Assert.Equal(Feed("1\nNA\n-2\n", stream).Succeeded().Output, Feed("1\nNA\n", resumed).Output + Feed("-2\n", resumed).Output);

        Assert.Equal(20, (int)Json(["backtest", .. data, .. named, .. brief, "--window", "100"])["days"]!);
        Run(["batch", .. data, .. named, .. brief, "--out", Folder["batch"]]).Succeeded();
        Assert.Equal(File.ReadAllText(saved), File.ReadAllText(Folder["batch/fits/return.json"]));
    }

    [Fact]
    public void Compare_ranks_by_the_scores_where_a_model_has_no_marginal_likelihood()
    {
        string path = WriteReturns(Simulated(Named("sv-t"), 150));
        JsonNode json = Json("compare", path, "--models", "sv-t,sv-dp,svm", "--ess", "100", "--out", Folder["out"]);
        JsonNode[] models = [.. json["models"]!.AsArray().OfType<JsonNode>()];
        Assert.Equal([false, true, false], models.Select(model => model["logMarginalLikelihood"] is null));
        Assert.Equal([1, 2, 3], models.OrderBy(model => (double)model["logPredictiveScore"]!).Select(model => (int)model["rank"]!));
        Assert.Contains("no marginal likelihood", json["warnings"]!.ToJsonString());
        Assert.Contains("ranked by their log predictive scores", File.ReadAllText(Folder["out/report.html"]));
    }

    [Fact]
    public void Regressors_are_matched_by_date_and_their_later_rows_serve_the_forecast()
    {
        double[] noise = Simulated(200);
        double[] x = Simulated(210, seed: 2);
        string Day(int t) => $"{new DateTime(2020, 1, 1).AddDays(t):yyyy-MM-dd}";
        string returns = Folder.Write("y.csv", "date,y\n" + string.Concat(noise.Select((e, t) => $"{Day(t + 8)},{(3 * x[t + 8]) + e}\n")));
        string Regressors(int days) => Folder.Write("x.csv", "date,x\n" + string.Concat(x[..days].Select((v, t) => $"{Day(t)},{v}\n")));
        JsonNode fit = Json("fit", returns, "--regressors", Regressors(210), "--ess", "200", "--out", Folder["out"]);
        Assert.Equal(3, (double)fit["parameters"]!["x1"]!["mean"]!, 0.15);

        string[] forecast = ["forecast", "--fit", Folder["out/fit.json"]];
        Assert.Equal(3 * x[209], (double)Json([.. forecast, "--horizon", "2"])["forecasts"]![1]!["mean"]!, 0.2 * Math.Abs(x[209]));
        Run([.. forecast, "--horizon", "3"]).Failed(1, "cover 2 coming days");
        JsonNode given = Json([.. forecast, "--future-regressors", Folder.Write("next.csv", "x\n10.5\n-1.5\n")]);
        Assert.Equal(31.5, (double)given["forecasts"]![0]!["mean"]!, 1.5);

        Run("fit", returns, "--regressors", Regressors(208), "--draws", "20", "--out", Folder["out"]).Succeeded();
        Assert.Contains("no forecast", File.ReadAllText(Folder["out/report.html"]));
        Assert.Contains($"no row for {Day(200)}", Run("fit", returns, "--regressors", Regressors(200)).Error);
    }

    [Theory]
    [InlineData("fit FILE --model svml-t", "needs normal errors")]
    [InlineData("fit FILE --model asv-dp --mean ar1", "do not combine")]
    [InlineData("fit FILE --model superposition --sampler block", "cannot fit superposition")]
    [InlineData("fit FILE --model asv-t --correction reweight", "exact correction")]
    [InlineData("fit FILE --mixture published30", "svm and svml")]
    [InlineData("fit FILE --components 3", "superposition")]
    [InlineData("fit FILE --mean ar11", "--mean")]
    [InlineData("fit FILE --mean constant --demean", "demean")]
    [InlineData("compare FILE --models sv,sv-t --method chib", "importance method for sv-t")]
    [InlineData("backtest FILE --regressors FILE", "cannot use them")]
    public void What_is_not_supported_is_refused_by_name(string line, string words) =>
        Run([.. line.Split(' ').Select(word => word == "FILE" ? Sample : word)]).Failed(2, words);
}
