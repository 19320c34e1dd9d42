using System.Text;
using System.Text.Json.Nodes;
using SvFast.Data.Writing;

namespace SvFast.Data.Tests.Writing;

public sealed class FitFileTests : IDisposable
{
    private static readonly string Frozen = TestFiles.InRepository("tests/SvFast.Data.Tests/Samples/saved/fit-v1.json");

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(Sampler.Mixture, Correction.Reweight, 120)]
    [InlineData(Sampler.SingleMove, Correction.Exact, 1)]
    public void A_fit_comes_back_to_the_bit(Sampler sampler, Correction correction, int draws)
    {
        SvModel model = SvModel.Asv.Fix("mu", 0.1) with { Priors = Priors.Hiraki with { Phi = Prior.Normal(0.9, 0.1) }, Demean = true };
        FitOptions options = new() { Sampler = sampler, Correction = correction, Draws = draws, Warmup = 30, Seed = long.MinValue };
        SvFit fit = model.Fit(SampleReturns.Simulated(50).With(3, double.NaN).With(4, 0), options);
        FitFile.Save(fit, _folder["fit.json"]);
        SvFit loaded = FitFile.Load(_folder["fit.json"]);

        Assert.Equal(
            (fit.Model, fit.Options, fit.Series, fit.Diagnostics), (loaded.Model, loaded.Options, loaded.Series, loaded.Diagnostics));
        Assert.Equal(fit.Parameters, loaded.Parameters);
        Assert.Equal(fit.Volatility, loaded.Volatility);
        Assert.Equal(fit.Warnings, loaded.Warnings);
        Assert.Equal(fit.Returns, loaded.Returns);
        Assert.Equal(fit.Draws.Weights, loaded.Draws.Weights);
        Assert.All(Enumerable.Range(0, fit.Draws.Count), i => Assert.Equal(fit.GetDraw(i), loaded.GetDraw(i)));
    }

    [Fact]
    public void The_frozen_sample_of_version_1_opens_whole()
    {
        SvFit fit = FitFile.Load(Frozen);
        JsonNode json = JsonNode.Parse(File.ReadAllText(Frozen))!;
        Assert.Equal(SvModel.Asv.Fix("phi", 0.9) with { Priors = Priors.Omori with { Rho = Prior.Beta(2, 3) }, Demean = true }, fit.Model);
        Assert.Equal(new() { Draws = 12, Chains = 2, Correction = Correction.Reweight }, fit.Options);
        Assert.Equal((30, 24, 24, 30), (fit.Returns.Length, fit.Draws.Count, fit.Draws.Weights.Length, fit.Volatility.Count));
        Assert.Equal((double)json["parameters"]!["rho"]!["mean"]!, fit["rho"].Mean);
        Assert.Equal((double)json["draws"]!["sigma"]![23]!, fit.GetDraw(23).Sigma);
        Assert.Equal((double)json["volatility"]!["q975"]![29]!, fit.Volatility[29].Q975);
        Assert.Equal((double)json["removedMean"]!, fit.Series.RemovedMean);
    }

    [Fact]
    public void A_change_of_layout_or_encoding_is_harmless()
    {
        string text = File.ReadAllText(Frozen);
        File.WriteAllText(_folder["windows.json"], text.ReplaceLineEndings("\r\n"), Encoding.Unicode);
        Assert.Equal(FitFile.Load(Frozen).Parameters, FitFile.Load(_folder["windows.json"]).Parameters);
        Assert.Equal(
            FitFile.Load(Frozen).Parameters, FitFile.Load(_folder.Write("flat.json", JsonNode.Parse(text)!.ToJsonString())).Parameters);
    }

    [Fact]
    public void A_failed_write_leaves_the_old_file_and_no_litter()
    {
        string path = _folder.Write("fit.json", "old");
        DataFileException error = Assert.Throws<DataFileException>(() => AtomicFile.Write(path, stream =>
        {
            stream.WriteByte(1);
            throw new IOException("No space left on device");
        }));
        Assert.Contains("No space left", error.Message);
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(_folder.Root))));
    }

    [Fact]
    public void Text_in_a_csv_stays_text()
    {
        StringWriter text = new();
        new CsvOutput(text).Text("=1+1").Text("a,\"b\"").Text("@x").Numbers(-0.1, double.NaN, 1e-300).EndRow();
        Assert.Equal("'=1+1,\"a,\"\"b\"\"\",'@x,-0.1,,1E-300\n", text.ToString());
    }
}
