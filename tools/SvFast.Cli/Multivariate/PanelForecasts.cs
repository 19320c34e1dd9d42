using SvFast.Cli.Analyses;
using SvFast.Cli.Options;
using SvFast.Multivariate;

namespace SvFast.Cli.Multivariate;

internal static class PanelForecasts
{
    /// <summary>The forecasts of a fit or a filter of these returns, with each portfolio's risk shared out among its holdings.</summary>
    public static ForecastResult Run(
        MultivariateForecaster forecaster, ReturnMatrix returns, ChosenPortfolio[] portfolios, ForecastOptions options, Terminal terminal)
    {
        PortfolioForecast[] forecasts = Array.ConvertAll(portfolios, portfolio =>
        {
            ForecastOptions own = options with { Position = portfolio.Position?.Position ?? options.Position, Contributions = true };
            IReadOnlyList<Forecast> days = forecaster.Portfolio(portfolio.Weights, own, terminal.Cancellation);
            portfolio.Position?.CheckUnits(days[0].Volatility, isFromPrices: false);
            return new PortfolioForecast(portfolio, days);
        });
        return new(forecasts[0].Days, new(returns.Names, forecaster.Covariances(options.Horizon, terminal.Cancellation), forecasts))
        {
            PeriodsPerYear = returns.PeriodsPerYear,
        };
    }
}
