using System.Text.Json.Nodes;
using SvFast.Data;
using static SvFast.Testing.SampleReturns;

namespace SvFast.Cli.Tests;

public class FitCommandTests : CliTest
{
    [Fact]
    public void The_sample_gives_back_the_parameters_that_made_it_and_its_files()
    {
        JsonNode json = Json("fit", Sample, "--out", Folder["a/b"]);
        (string, double)[] truths = [("mu", -0.2), ("phi", 0.97), ("sigma", 0.2), ("rho", -0.65)];
        foreach ((string name, double truth) in truths)
        {
            JsonNode parameter = json["parameters"]![name]!;
            Assert.Equal(truth, (double)parameter["mean"]!, 3 * (double)parameter["sd"]!);
            Assert.True((double)parameter["ess"]! >= 1000 && (double)parameter["rhat"]! <= 1.01);
            Assert.All(
                ["q025", "median", "q975", "mcse", "inefficiency"], field => Assert.True(double.IsFinite((double)parameter[field]!)));
        }

        Assert.Equal(("asv", "prices", "[]"), ((string?)json["model"], (string?)json["input"]!["kind"], json["warnings"]!.ToJsonString()));
        SvFit fit = FitFile.Load(Folder["a/b/fit.json"]);
        string[] draws = File.ReadAllLines(Folder["a/b/draws.csv"]);
        string[] volatility = File.ReadAllLines(Folder["a/b/volatility.csv"]);
        Assert.Equal((".chain,.iteration,mu,phi,sigma,rho", fit.Draws.Count + 1), (draws[0], draws.Length));
        Assert.StartsWith($"8,{fit.Draws.PerChain},{fit.Draws["mu"][^1]},", draws[^1]);
        Assert.Equal(("date,return,mean,sd,q025,median,q975,h_mean", 2001), (volatility[0], volatility.Length));
        Assert.StartsWith($"2018-01-03,{fit.Returns[0]},{fit.Volatility[0].Mean},", volatility[1]);
    }

    [Fact]
    public void A_simulated_series_can_be_piped_into_a_fit()
    {
        string csv = Run("simulate", "--at", At, "--length", "300", "--seed", "4").Succeeded().Output;
        Assert.StartsWith($"return,h\n{Simulated(300, seed: 4)[0]},", csv);
        string table = Feed(csv, "fit", "-", "--model", "sv", "--fix", "mu=0,phi=0.95", "--ess", "200").Succeeded().Output;
        Assert.Contains("column 'return', read as returns (detected)", table);
        Assert.Contains("300 returns used", table);
        Assert.Matches(@"phi +0\.9500 +fixed", table);
    }

    [Fact]
    public void Options_reach_the_library()
    {
        string path = WriteReturns(Simulated(200).With(5, 0).With(6, double.NaN));
        JsonNode json = Json(
            "fit", path, "--prior", "rho=uniform(-1,0),omori", "--prior", "sigma2=gamma(1, 2)", "--zeros", "keep", "--demean", "--draws",
            "7",
            "--chains", "3", "--thin", "2", "--warmup", "20", "--seed", "9", "--correction", "reweight", "--mixture", "published7");
        Priors priors = Priors.Omori with { Rho = Prior.Uniform(-1, 0), SigmaSquared = Prior.Gamma(1, 2) };
        SvFit fit = (SvModel.Asv with { Priors = priors, KeepZeros = true, Demean = true }).Fit(
            Simulated(200).With(5, 0).With(6, double.NaN),
            new FitOptions { Draws = 7, Chains = 3, Thin = 2, Warmup = 20, Seed = 9 } with
            {
                Correction = Correction.Reweight,
                Mixture = MixtureTable.Published7,
            });
        Assert.Equal(fit["rho"].Mean, (double)json["parameters"]!["rho"]!["mean"]!);
        Assert.Equal((199, 1, 1), ((int)json["observations"]!, (int)json["missing"]!, (int)json["zeros"]!));
    }

    [Fact]
    public void Awkward_series_get_their_warnings_in_the_json_and_on_standard_error()
    {
        (string[] Args, string Words)[] cases =
        [
            ([WriteReturns(Simulated(400).Select(y => Math.Round(y)), "rounded.csv")], "exactly zero"),
            ([Sample, "--returns"], "Every value is positive"),
            ([WriteReturns(Simulated(40), "short.csv")], "only 40 returns"),
        ];
        foreach ((string[] args, string words) in cases)
        {
            Outcome outcome = Run(["fit", .. args, "--draws", "50", "--json"]).Succeeded();
            Assert.Contains(words, outcome.Error);
            Assert.Contains(words, JsonNode.Parse(outcome.Output)!["warnings"]!.ToJsonString());
        }
    }

    [Fact]
    public void Units_gaps_and_tiny_returns_leave_the_posterior_alone()
    {
        JsonNode Rho(IEnumerable<double> returns) => Json("fit", WriteReturns(returns), "--out", Folder["out"])["parameters"]!["rho"]!;
        double[] returns = Simulated(600);
        JsonNode percent = Rho(returns);
        JsonNode decimals = Rho(returns.With(0, double.NaN).With(300, 1e-300).With(599, -0.0).Select(y => y / 100));
        Assert.Equal((double)percent["mean"]!, (double)decimals["mean"]!, 0.4 * (double)percent["sd"]!);
        Assert.DoesNotContain("NaN", File.ReadAllText(Folder["out/volatility.csv"]));
    }

    [Fact]
    public void One_draw_with_everything_fixed_is_still_a_fit() =>
        Assert.Equal(-0.6, (double)Json("fit", Sample, "--at", At, "--draws", "1")["parameters"]!["rho"]!["mean"]!);

    [Fact]
    public void Bad_data_exits_with_1_and_names_the_place()
    {
        Run("fit", Folder["absent.csv"]).Failed(1, "absent.csv");
        Run("fit", WriteReturns(new double[500])).Failed(1, "returns.csv", "constant");
        Run("fit", WriteReturns(Enumerable.Repeat(0.01, 500))).Failed(1, "constant");
        Run("fit", WriteReturns(Simulated(2))).Failed(1, "at least 10");
        Run("fit", WriteReturns(Simulated(50).With(9, 1e200))).Failed(1, "line 11");
        Run("fit", Folder.Write("oil.csv", File.ReadAllText(Sample).Replace("2020-04-20,", "2020-04-20,-"))).Failed(1, "2020-04-20", "--");
        Run("fit", Sample, "--out", Folder.Write("file", "")).Failed(1, "--out");
    }

    [Theory]
    [InlineData("--model garch", "--model", "sv, asv")]
    [InlineData("--fix phi=1", "--fix", "strictly between")]
    [InlineData("--fix phi", "--fix", "NAME=NUMBER")]
    [InlineData("--model sv --fix rho=0", "--fix", "no parameter 'rho'")]
    [InlineData("--prior phi=gamma(1,1)", "--prior", "does not suit")]
    [InlineData("--prior jeffreys", "--prior", "omori")]
    [InlineData("--ess 0", "--ess", "from 1")]
    [InlineData("--ess many", "--ess", "whole number")]
    [InlineData("--ess 10 --draws 10", "--draws", "together")]
    [InlineData("--prices --returns", "--prices", "together")]
    [InlineData("--sampler gibbs", "gibbs", "single-move")]
    [InlineData("--sampler single-move --correction none", "single-move", "no mixture")]
    [InlineData("--from 1/2/2020", "--from", "2020-01-31")]
    [InlineData("--fast", "no option --fast", "svfast fit --help")]
    public void Bad_usage_exits_with_2_and_names_the_option(string options, string option, string remedy) =>
        Run(["fit", Sample, .. options.Split(' ')]).Failed(2, option, remedy);

    [Fact]
    public void The_input_is_never_overwritten()
    {
        string path = WriteReturns(Simulated(50), "draws.csv");
        Run("fit", path, "--out", Folder.Root).Failed(2, "overwritten");
    }

    [Fact]
    public void Simulate_needs_every_parameter() =>
        Run("simulate", "--at", "mu=0,phi=0.9,sigma=0.2", "--length", "5").Failed(2, "--at", "rho");

    [Fact]
    public void Every_command_has_help_with_an_example()
    {
        string list = Run("--help").Output.Split("Commands:\n")[1].Split("\n\n")[0];
        string[] commands = [.. list.Split('\n').Select(line => line.Trim().Split(' ')[0])];
        Assert.Contains("inspect", commands);
        Assert.All(commands, command => Assert.Contains($"Example:\n  svfast {command} ", Run(command, "--help").Succeeded().Output));
    }
}
