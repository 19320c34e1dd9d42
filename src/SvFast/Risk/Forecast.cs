using SvFast.Parameters;

namespace SvFast;

/// <summary>The outlook for one day ahead of the last return.</summary>
public sealed class Forecast
{
    internal Forecast(int horizon, double mean, double volatility, RiskMeasure[] risk, RiskContributions[] contributions)
    {
        Horizon = horizon;
        Mean = mean;
        Volatility = volatility;
        Risk = risk.AsReadOnly();
        Contributions = contributions.AsReadOnly();
    }

    /// <summary>The number of days ahead, from 1.</summary>
    public int Horizon { get; }

    /// <summary>The mean of that day's return.</summary>
    public double Mean { get; }

    /// <summary>The standard deviation of that day's return.</summary>
    public double Volatility { get; }

    /// <summary>At each level, the risk of the sum of the returns up to and including that day.</summary>
    public IReadOnlyList<RiskMeasure> Risk { get; }

    /// <summary>
    /// At each level, a portfolio's <see cref="Volatility"/> and <see cref="Risk"/> shared out among its holdings. Empty unless
    /// <see cref="ForecastOptions.Contributions"/> was set.
    /// </summary>
    public IReadOnlyList<RiskContributions> Contributions { get; }
}

/// <summary>What to forecast.</summary>
public sealed record ForecastOptions
{
    internal const int MaxHorizon = 1000;

    /// <summary>The last day to forecast, up to 1,000. The default is 1.</summary>
    public int Horizon { get; init => field = Guard.InRange(value, 1, MaxHorizon, nameof(Horizon)); } = 1;

    /// <summary>The tail probabilities of the risk measures; 0.01 and 0.05 by default.</summary>
    public IReadOnlyList<double> Levels { get; init => field = RiskMeasure.CheckLevels(value, nameof(Levels)); } = RiskMeasure.UsualLevels;

    /// <summary>Whose losses the risk measures describe; a long position's by default.</summary>
    public PositionSide Side { get; init => field = RiskMeasure.CheckSide(value, nameof(Side)); }

    /// <summary>A holding whose risk is also wanted in money; none by default.</summary>
    public Position? Position { get; init; }

    /// <summary>Whether to share out a portfolio's risk among its holdings; not by default. A single series has none.</summary>
    public bool Contributions { get; init; }

    /// <summary>The volatility paths behind the risk beyond the first day, from 1,000 to 10,000,000. The default is 100,000.</summary>
    public int Paths { get; init => field = Guard.InRange(value, 1000, 10_000_000, nameof(Paths)); } = 100_000;

    /// <summary>The seed of those paths.</summary>
    public long Seed { get; init; } = FitOptions.DefaultSeed;
}
