using SvFast.Filters;

namespace SvFast.Risk;

internal static class Forecaster
{
    /// <summary>Every volatility and the first day's risk are exact. The risk of longer sums comes from simulated paths.</summary>
    public static Forecast[] Run(FilterBank bank, double dailyDrift, ForecastOptions options, CancellationToken cancellation)
    {
        PathCloud? cloud = options.Horizon > 1 ? PathCloud.Create(bank, options) : null;
        var forecasts = new Forecast[options.Horizon];
        for (int horizon = 1; horizon <= forecasts.Length; horizon++)
        {
            cancellation.ThrowIfCancellationRequested();
            cloud?.Extend();
            ILossDistribution law = horizon == 1 ? bank : cloud!;
            RiskMeasure[] risk = [.. options.Levels.Select(level => RiskMeasure.Of(law, level, horizon * dailyDrift))];
            forecasts[horizon - 1] = new(horizon, Math.Sqrt(horizon == 1 ? bank.Variance : Variance(bank, horizon - 1)), risk);
        }

        return forecasts;
    }

    /// <summary>k days on, h is μ + φᵏ (h − μ) plus a normal of variance σ² (1 − φ²ᵏ) / (1 − φ²), whatever the leverage.</summary>
    private static double Variance(FilterBank bank, int days)
    {
        double variance = 0;
        for (int i = 0; i < bank.Filters.Length; i++)
        {
            (SvParameters at, PointMasses law) = (bank.Filters[i].Parameters, bank.Filters[i].Prediction);
            double decay = Math.Pow(at.Phi, days), noise = at.StationaryDeviation * at.StationaryDeviation * (1 - (decay * decay));
            variance += bank.Weights[i] * law.MeanExp(decay) * PointMasses.BoundedExp(at.Mu + (decay * (law.Centre - at.Mu)) + (noise / 2));
        }

        return variance;
    }
}
