using SvFast.Filters;

namespace SvFast.Risk;

internal static class Forecaster
{
    /// <summary>The first day comes from the filters themselves, and the later ones from a cloud of paths.</summary>
    public static Forecast[] Run(FilterBank bank, double dailyDrift, ForecastOptions options, CancellationToken cancellation)
    {
        bank.MeanEquation.Require(options.Horizon);
        PathCloud? cloud = options.Horizon > 1 ? PathCloud.Create(bank, options) : null;
        var forecasts = new Forecast[options.Horizon];
        for (int horizon = 1; horizon <= forecasts.Length; horizon++)
        {
            cancellation.ThrowIfCancellationRequested();
            (double Mean, double Variance)? simulated = cloud?.Extend();
            (double mean, double variance) = horizon == 1 ? (bank.Mean, bank.Variance) : simulated!.Value;
            ILossDistribution law = horizon == 1 ? bank : cloud!;
            RiskMeasure[] risk = [.. options.Levels.Select(level => RiskMeasure.Of(law, level, horizon * dailyDrift))];
            forecasts[horizon - 1] = new(horizon, mean + dailyDrift, Math.Sqrt(variance), risk);
        }

        return forecasts;
    }
}
