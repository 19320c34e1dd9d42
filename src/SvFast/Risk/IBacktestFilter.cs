namespace SvFast.Risk;

/// <summary>Forecasts the return of the coming day, and moves on a day when it is shown that return.</summary>
internal interface IBacktestFilter
{
    /// <summary>The standard deviation of the coming return.</summary>
    double Volatility { get; }

    /// <summary>Its value at risk and expected shortfall.</summary>
    RiskMeasure GetRisk(double level);

    /// <summary>Takes in the coming day, given its index in the data and the return that was forecast.</summary>
    /// <returns>That return's probability integral transform; null if the day counts as missing.</returns>
    double? Update(int day, double value);
}
