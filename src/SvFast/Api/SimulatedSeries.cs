namespace SvFast;

/// <summary>Simulated returns and the log variances behind them.</summary>
public sealed class SimulatedSeries
{
    private readonly double[] _returns, _logVariance, _measures;

    internal SimulatedSeries(double[] returns, double[] logVariance, double[] measures)
    {
        _returns = returns;
        _logVariance = logVariance;
        _measures = measures;
    }

    /// <summary>The returns y, oldest first.</summary>
    public ReadOnlySpan<double> Returns => _returns;

    /// <summary>The log variance h of each day.</summary>
    public ReadOnlySpan<double> LogVariance => _logVariance;

    /// <summary>The measure of each day; empty for a model without one.</summary>
    public ReadOnlySpan<double> Measures => _measures;
}
