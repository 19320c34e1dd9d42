using System.Text.Json.Nodes;
using static SvFast.Testing.SampleRegressors;
using static SvFast.Testing.SampleReturns;

namespace SvFast.Data.Tests.Writing;

public class VarianceRegressorFileTests
{
    private static readonly SvFit Fit = SvModel.Asv.WithRegressors(105).Fit(Scaled(Simulated(100)), new() { Draws = 50 });

    [Fact]
    public void A_saved_fit_keeps_its_rows_under_a_version_that_older_releases_refuse()
    {
        MemoryStream stream = new();
        FitFile.Write(Fit, stream);
        Assert.Equal(3, (int)JsonNode.Parse(stream.ToArray())!["version"]!);
        SvFit loaded = FitFile.Read(new MemoryStream(stream.ToArray()));
        ForecastOptions options = new() { Horizon = 5, Paths = 1000 };
        Assert.Equal(Fit.Model, loaded.Model);
        Assert.Equal(Fit.Forecast(options).Select(day => day.Volatility), loaded.Forecast(options).Select(day => day.Volatility));
    }

    /// <summary>The samples are never made again. The figures are those that their stream printed.</summary>
    [Fact]
    public void The_frozen_samples_of_version_3_go_on_as_they_did()
    {
        string folder = TestFiles.InRepository("tests/SvFast.Data.Tests/Samples/saved/variance-v3");
        VolatilityFilter fitted = FitFile.Load(Path.Combine(folder, "fit.json")).CreateFilter();
        fitted.Update(1.5);
        Assert.All([fitted, FilterFile.Load(Path.Combine(folder, "filter.json"))], filter =>
        {
            Assert.Equal(1.86883, filter.Volatility, 1e-4);
            Assert.Equal(-2.70689, filter.Update(-2).LogLikelihood, 1e-4);
            Assert.Equal(4.64015, filter.Volatility, 1e-4);
        });
    }

    [Fact]
    public void A_batch_needs_as_many_regressors_for_each_series_as_its_model_has()
    {
        using ScratchFolder folder = new();
        var panel = SeriesPanel.Read(TestFiles.InRepository("samples/prices.csv"));
        SeriesPanel withRows = panel.WithVarianceRegressors((_, dates) => new(Rows(dates.Count + 1), 2));
        string Refusal(SvModel model, SeriesPanel series) =>
            Assert.Throws<ArgumentException>(() => BatchFolder.Run(folder["out"], model, series)).Message;
        Assert.Contains("The model has 2 variance regressors", Refusal(Fit.Model, panel));
        Assert.Contains("The model has 0 variance regressors", Refusal(SvModel.Asv, withRows));
        var batch = BatchFolder.Run(folder["out"], SvModel.Asv.WithRegressors(0), withRows, new() { Fit = new() { Draws = 20 } });
        Assert.Equal(0, Assert.Single(batch.Rows).Values["v2_mean"], 0.6);
    }

    [Fact]
    public void A_saved_filter_goes_on_with_the_rows_that_it_was_given()
    {
        VolatilityFilter filter = Fit.CreateFilter(new() { ParameterDraws = 4 });
        filter.SetVarianceRegressors((double[])[3, 0, 2.5, 1, 3.5, 0]);
        filter.Update(-4);
        MemoryStream stream = new();
        FilterFile.Write(filter, stream);
        Assert.Equal(3, (int)JsonNode.Parse(stream.ToArray())!["version"]!);
        VolatilityFilter loaded = FilterFile.Read(new MemoryStream(stream.ToArray()));
        Assert.Equal(filter.Update(9), loaded.Update(9));
        Assert.Equal(filter.GetRisk(0.01), loaded.GetRisk(0.01));
    }
}
