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
