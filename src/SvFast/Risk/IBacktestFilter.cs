namespace SvFast.Risk;

/// <summary>Forecasts the return of the coming day, and moves on a day when it is shown that return.</summary>
internal interface IBacktestFilter
{
    /// <summary>The standard deviation of the coming return.</summary>
    double Volatility { get; }

    /// <summary>The value at risk and expected shortfall of a position in it.</summary>
    RiskMeasure GetRisk(double level, PositionSide side);

    /// <summary>Takes in the coming day, given its index in the data and the return that was forecast.</summary>
    /// <returns>The forecast law at that return; null if the day counts as missing.</returns>
    DayScore? Update(int day, double value);
}

/// <summary>A forecast law at the return that came.</summary>
/// <param name="Pit">Its distribution function.</param>
/// <param name="LogDensity">Its log density, of the return alone whatever else the day showed; null if it has none.</param>
internal readonly record struct DayScore(double Pit, double? LogDensity);
