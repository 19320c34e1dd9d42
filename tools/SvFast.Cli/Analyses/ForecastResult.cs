using SvFast.Cli.Options;

namespace SvFast.Cli.Analyses;

/// <summary>The forecast of each coming day: of one series or, if there is a <paramref name="Panel"/>, of its first portfolio.</summary>
internal sealed record ForecastResult(IReadOnlyList<Forecast> Days, PanelForecast? Panel = null)
{
    /// <summary>The filter of one series, from which the forecast starts.</summary>
    public VolatilityFilter? Filter { get; private init; }

    public double? PeriodsPerYear { get; init; }

    public static ForecastResult Of(VolatilityFilter filter, ForecastOptions options, Terminal terminal)
    {
        terminal.Warn(filter.Warnings);
        return new(filter.Forecast(options, terminal.Cancellation)) { Filter = filter, PeriodsPerYear = filter.PeriodsPerYear };
    }
}

/// <summary>Several series, their covariance matrix on each coming day, and the forecasts of portfolios of them.</summary>
internal sealed record PanelForecast(IReadOnlyList<string> Names, IReadOnlyList<double[,]> Covariances, PortfolioForecast[] Portfolios);

internal sealed record PortfolioForecast(ChosenPortfolio Portfolio, IReadOnlyList<Forecast> Days);
