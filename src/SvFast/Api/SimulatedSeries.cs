namespace SvFast;

/// <summary>Simulated returns and the log variances behind them.</summary>
public sealed class SimulatedSeries
{
    private readonly double[] _returns, _logVariance;

    internal SimulatedSeries(double[] returns, double[] logVariance)
    {
        _returns = returns;
        _logVariance = logVariance;
    }

    /// <summary>The returns y, oldest first.</summary>
    public ReadOnlySpan<double> Returns => _returns;

    /// <summary>The log variance h of each day.</summary>
    public ReadOnlySpan<double> LogVariance => _logVariance;
}
