using System.Text.Json.Nodes;
using SvFast.Data;
using static SvFast.Testing.SampleReturns;

namespace SvFast.Cli.Tests;

public class MeasureCommandTests : CliTest
{
    private const int Days = 300;

    private static readonly string[] Risk = ["--model", "risk", "--ess", "100"];
    private static readonly (double High, double Low, double Close)[] Bars = SimulateBars();

    [Fact]
    public void The_risk_model_takes_the_range_where_the_file_has_it_and_says_so()
    {
        string bars = WriteBars(Days);
        Outcome measured = Run(["fit", bars, "--json", .. Risk]).Succeeded();
        Assert.Contains("uses each day's range", measured.Error);
        Assert.Equal(10, JsonNode.Parse(measured.Output)!["parameters"]!.AsObject().Count);
        Assert.Equal(6, Json(["fit", bars, "--measure", "none", .. Risk])["parameters"]!.AsObject().Count);

        string returns = WriteReturns(Simulated(Days));
        Assert.Equal(6, Json(["fit", returns, .. Risk])["parameters"]!.AsObject().Count);
        Run(["fit", returns, "--measure", "range", .. Risk]).Failed(1, "highs", "lows");
    }

    [Fact]
    public void A_stream_of_bars_goes_on_from_a_saved_fit_and_from_its_own_state()
    {
        Run(["fit", WriteBars(Days), "--out", Folder["out"], .. Risk]).Succeeded();
        string[] args = ["stream", "--fit", Folder["out/fit.json"], "--state", Folder["state.json"]];
        string Line(int t) => $$"""{"price":{{Bars[t].Close}},"high":{{Bars[t].High}},"low":{{Bars[t].Low}}}""" + "\n";
        Feed(Line(Days + 1), args).Succeeded();
        JsonNode answer = JsonNode.Parse(Feed(Line(Days + 2), args).Succeeded().Output)!;

        VolatilityFilter filter = FitFile.Load(Folder["out/fit.json"]).CreateFilter();
        foreach (int t in (int[])[Days + 1, Days + 2])
        {
            double previous = Bars[t - 1].Close;
            filter.UpdateWithMeasure(100 * Math.Log(Bars[t].Close / previous), MeasuredReturns.Range(Bars[t].High, Bars[t].Low, previous));
        }

        Assert.Equal((2, filter.Volatility), ((int)answer["step"]!, (double)answer["volatility"]!));
        string[] bad = Feed("""
            {"price":100,"high":99,"low":101}
            {"price":100,"high":101}
            {"return":1,"measure":-1}
            """, args).Succeeded().Output.TrimEnd().Split('\n');
        Assert.Equal(3, bad.Count(line => JsonNode.Parse(line)!["error"] is not null));
        Assert.Equal(2, FilterFile.Load(Folder["state.json"]).Count);
        Assert.Contains("units of the fit's measures", Feed("""{"return":1,"measure":1e-8}""", args).Succeeded().Output);
    }

    [Fact]
    public void A_simulated_measure_is_read_back_for_its_likelihood()
    {
        SvModel model = Named("asv-su+measure");
        SvParameters at = TypicalOf(model);
        string[] options =
            ["--model", "asv-su", "--measure", "measure", "--at", string.Join(',', model.ParameterNames.Select(n => $"{n}={at[n]}"))];
        Run(["simulate", "--length", "50", "--seed", "1", "--out", Folder["simulated.csv"], .. options]).Succeeded();
        Assert.Equal(
            model.LogLikelihood(Measured(model, 50), at).Value,
            (double)Json(["loglik", Folder["simulated.csv"], .. options])["logLikelihood"]!, 1e-9);
    }

    [Fact]
    public void A_batch_uses_the_range_of_the_series_that_have_one()
    {
        Directory.CreateDirectory(Folder["in"]);
        string bars = WriteBars(Days, "in/bars.csv");
        WriteReturns(Simulated(Days), "in/returns.csv");
        Assert.Contains("1 of 2 series have highs", Run(["batch", Folder["in"], "--out", Folder["out"], .. Risk]).Succeeded().Error);
        var batch = BatchFolder.Open(Folder["out"]);
        Assert.Equal(
            (double)Json(["fit", bars, .. Risk])["parameters"]!["m_noise"]!["mean"]!, batch.LoadFit("bars")["m_noise"].Mean);
        Assert.Equal(MeasureKind.None, batch.LoadFit("returns").Model.Measure);
    }

    [Fact]
    public void A_backtest_scores_the_return_alone_and_gains_from_the_range()
    {
        string[] args = ["backtest", WriteBars(Bars.Length - 1), "--window", "300", "--refit-every", "300", "--against", "none", .. Risk];
        double gain = (double)Json(args)["logScore"]! - (double)Json([.. args, "--measure", "none"])["logScore"]!;
        Assert.InRange(gain, 0.005, 0.15);
    }

    /// <summary>Each day's prices follow a random walk of twenty steps with that day's volatility.</summary>
    private static (double High, double Low, double Close)[] SimulateBars()
    {
        const int Steps = 20;
        double[] logVariance = SvModel.Sv.Simulate(new(0, 0.97, 0.25), 3 * Days, seed: 3).LogVariance.ToArray();
        double[] normals = SvModel.Sv.Simulate(new(0, 0, 1e-8), Steps * logVariance.Length, seed: 4).Returns.ToArray();
        double price = 100;
        return
        [
            .. logVariance.Zip(normals.Chunk(Steps), (h, steps) =>
            {
                double[] path = Array.ConvertAll(steps, step => price *= Math.Exp(step * Math.Exp(h / 2) / Math.Sqrt(Steps) / 100));
                return (path.Max(), path.Min(), price);
            }),
        ];
    }

    private string WriteBars(int returns, string name = "bars.csv") =>
        Folder.Write(name, "High,Low,Close\n" + string.Concat(Bars[..(returns + 1)].Select(bar => $"{bar.High},{bar.Low},{bar.Close}\n")));
}
