namespace SvFast.Cli.Analyses;

/// <summary>The forecast of each coming day: of one series or, if there is a <paramref name="Portfolio"/>, of its return.</summary>
internal sealed record ForecastResult(IReadOnlyList<Forecast> Days, PortfolioForecast? Portfolio = null)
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

/// <summary>A portfolio's series and weights, and the series' covariance matrix on each coming day.</summary>
internal sealed record PortfolioForecast(IReadOnlyList<string> Names, double[] Weights, IReadOnlyList<double[,]> Covariances);
