namespace SvFast.Data.Tests.Writing;

public class MultivariateFileTests
{
    private static readonly double[] Weights = [1, 2, -1];

    [Theory]
    [InlineData("factor-t", FilterKind.Particle)]
    [InlineData("factor-t", FilterKind.Factorised)]
    [InlineData("factor-su", FilterKind.Particle)]
    [InlineData("factor-su", FilterKind.Factorised)]
    [InlineData("masv", FilterKind.Particle)]
    [InlineData("common-svm", FilterKind.Particle)]
    public void A_fit_and_its_filter_come_back_to_the_bit(string name, FilterKind kind)
    {
        MultivariateModel model = SamplePanels.Named(name) with { Priors = Priors.Omori, Demean = name == "masv" };
        ReturnMatrix returns = new(SamplePanels.Names, SamplePanels.Simulated(model, 40).Values)
        {
            Dates = [.. Enumerable.Range(0, 40).Select(step => new DateTime(2024, 1, 1).AddMinutes(90 * step))],
        };
        MultivariateFit fit = model.Fit(returns, new() { Draws = 15, Warmup = 20 });
        MultivariateFit loaded = RoundTrip(fit, MultivariateFitFile.Write, MultivariateFitFile.Read);
        Assert.Equal((fit.Model, fit.Options, fit.Diagnostics), (loaded.Model, loaded.Options, loaded.Diagnostics));
        Assert.Equal(fit.Parameters, loaded.Parameters);
        Assert.Equal(returns.Dates, loaded.Returns.Dates);
        Assert.Equal(fit.GetCorrelation(7), loaded.GetCorrelation(7));
        Assert.Equal(fit.GetCovariance(39), loaded.GetCovariance(39));
        Assert.Equal(fit.ForecastCovariance(2)[1], loaded.ForecastCovariance(2)[1]);

        FilterOptions options = new() { Kind = kind, Particles = kind == FilterKind.Particle ? 100 : null };
        MultivariateFilter unbroken = fit.CreateFilter(options);
        MultivariateFilter broken = loaded.CreateFilter(options);
        for (int day = 0; day < 10; day++)
        {
            broken = RoundTrip(broken, MultivariateFilterFile.Write, MultivariateFilterFile.Read).Clone();
            Assert.Equal(unbroken.Update(returns[day]), broken.Update(returns[day]));
            Assert.Equal(
                (unbroken.GetRisk(Weights, 0.01), unbroken.Count, unbroken.LogLikelihood),
                (broken.GetRisk(Weights, 0.01), broken.Count, broken.LogLikelihood));
        }
    }

    private static T RoundTrip<T>(T value, Action<T, Stream> write, Func<Stream, T> read)
    {
        using MemoryStream stream = new();
        write(value, stream);
        stream.Position = 0;
        return read(stream);
    }
}
