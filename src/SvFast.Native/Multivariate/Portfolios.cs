using SvFast.Multivariate;
using SvFast.Native.Interop;
using SvFast.Native.Options;
using SvFast.Native.Results;
using SvFast.Parameters;

namespace SvFast.Native.Multivariate;

/// <summary>Reads a portfolio, and forecasts it from a fit or a filter.</summary>
internal static class Portfolios
{
    public static double[] ReadWeights(OptionReader options, IReadOnlyList<string> series) =>
        options.PerSeries("weights", series) ?? PortfolioLaw.EqualWeights(series.Count);

    public static Result Forecast(
        MultivariateForecaster forecaster, IReadOnlyList<string> series, double? periodsPerYear, string[] warnings, OptionReader options,
        Job job)
    {
        options.Exclusive("holdings", "weights", "position");
        ForecastOptions forecast = options.ReadForecast() with { Contributions = options.Flag("contributions") ?? false };
        double[] weights = ReadWeights(options, series);
        if (options.PerSeries("holdings", series) is { } amounts)
        {
            Holdings holdings = new(amounts, options.ReadUnits());
            weights = holdings.Weights.ToArray();
            forecast = forecast with { Position = holdings.Position };
        }

        bool withCovariance = options.Flag("covariance") ?? false;
        options.Finish();
        Result result = Outcome.OfForecast(forecaster.Portfolio(weights, forecast, job.Cancellation), forecast, periodsPerYear, warnings);
        if (withCovariance)
        {
            IReadOnlyList<double[,]> days = forecaster.Covariances(forecast.Horizon, job.Cancellation);
            result.Tables["covariance"] = index => Table.Of(series, days[Guard.InRange(index, 0, days.Count - 1, nameof(index))]);
        }

        return result;
    }
}
