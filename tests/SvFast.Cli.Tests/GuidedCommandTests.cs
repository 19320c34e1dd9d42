using System.Text.Json.Nodes;
using SvFast.Data;
using static SvFast.Testing.SampleReturns;

namespace SvFast.Cli.Tests;

public class GuidedCommandTests : CliTest
{
    private static readonly string[] Guided = ["--sampler", "guided", "--ess", "100"];
    private static readonly double[] Suitable = Simulated(400);
    private static readonly double[] Unsuitable = Simulated(400, at: new(0, 0.3, 2.5));

    [Theory]
    [InlineData("", 0, true)]
    [InlineData("", 1e9, false)]
    [InlineData("--sampler guided", 0, false)]
    [InlineData("--sampler mixture", 0, false)]
    [InlineData("--model asv-su", 0, false)]
    [InlineData("--model sv-dp", 0, false)]
    public void A_long_run_of_a_slower_default_ends_with_a_hint(string options, double longRunSeconds, bool isHinted)
    {
        StringWriter error = new();
        Terminal terminal = new(Stream.Null, TextWriter.Null, error, IsInteractive: false, default) { LongRunSeconds = longRunSeconds };
        string[] args = ["fit", WriteReturns(Suitable), "--draws", "20", .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)];
        Assert.Equal(0, App.Run(args, terminal));
        Assert.Equal(isHinted, error.ToString().Contains("hint: --sampler guided", StringComparison.Ordinal));
    }

    [Fact]
    public void A_fit_names_the_sampler_that_ran_and_its_saved_file_keeps_that()
    {
        JsonNode run = Json(["fit", WriteReturns(Suitable), "--out", Folder["out"], .. Guided])["diagnostics"]!;
        FitDiagnostics saved = FitFile.Load(Folder["out/fit.json"]).Diagnostics;
        Assert.Equal(("guided", null), ((string)run["sampler"]!, run["mixture"]));
        Assert.Equal((Sampler.Guided, (double)run["paretoK"]!), (saved.Sampler, saved.ParetoK));

        string[] hard = ["fit", WriteReturns(Unsuitable), .. Guided];
        Assert.Contains("as guided did not suit the series", Run(hard).Succeeded().Output);
        Assert.Equal("mixture", (string)Json(hard)["diagnostics"]!["sampler"]!);
    }

    [Fact]
    public void A_batch_counts_its_samplers()
    {
        string panel = Folder.Write("panel.csv", "A,B\n" + string.Concat(Suitable.Zip(Unsuitable, (a, b) => $"{a},{b}\n")));
        JsonNode samplers = Json(["batch", panel, "--returns", "--out", Folder["out"], .. Guided])["samplers"]!;
        Assert.Equal((1, 1), ((int)samplers["guided"]!, (int)samplers["mixture"]!));
        Assert.Equal([Sampler.Guided, Sampler.Mixture], BatchFolder.Open(Folder["out"]).Rows.Select(row => row.Sampler));
    }
}
