using SvFast.Observations;

namespace SvFast.Risk.Baselines;

/// <summary>Forecasts the days after a window: each return is the mean plus the day's volatility times an error.</summary>
internal sealed class GarchFilter(GarchEquation equation, IStandardLaw errors, ScaledWindow window) : IBacktestFilter
{
    private readonly Dictionary<(double Level, PositionSide Side), RiskMeasure> _riskOfErrors = [];
    private double _variance = window.Values.Aggregate(window.FirstVariance, equation.Next);

    public double Volatility => window.Unit * Math.Sqrt(_variance);

    public RiskMeasure GetRisk(double level, PositionSide side)
    {
        if (!_riskOfErrors.TryGetValue((level, side), out RiskMeasure risk))
        {
            risk = RiskMeasure.Of(errors, level, drift: 0, side);
            _riskOfErrors.Add((level, side), risk);
        }

        double meanGain = RiskMeasure.Sign(side) * (window.Centre + (window.Unit * equation.Mean));
        return new(level, (Volatility * risk.ValueAtRisk) - meanGain, (Volatility * risk.ExpectedShortfall) - meanGain);
    }

    public DayScore? Update(int day, double value)
    {
        double y = window.Scale(value);
        double z = (y - equation.Mean) / Math.Sqrt(_variance);
        DayScore? score = double.IsNaN(y) ? null : new(LossTail.Cdf(errors, z), errors.LogDensity(z) - Math.Log(Volatility));
        _variance = equation.Next(_variance, y);
        return score;
    }
}
