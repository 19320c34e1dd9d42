namespace SvFast.Multivariate;

/// <summary>A law of the parameters and the coming day's states, from which forecasts start.</summary>
internal interface IForecastOrigin
{
    /// <summary>The covariance matrix of the returns so many days after the coming one.</summary>
    double[,] Covariance(int days);

    /// <summary>Paths whose states are draws from this law.</summary>
    ParticleSet StartPaths(ForecastOptions options);

    /// <summary>The law of a portfolio's next return, if it is known better than paths would give it.</summary>
    PortfolioLaw? FirstDay(ReadOnlySpan<double> weights) => null;
}
