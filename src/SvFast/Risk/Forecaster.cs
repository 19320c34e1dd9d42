using SvFast.Filters;
using SvFast.Observations;

namespace SvFast.Risk;

/// <summary>Turns the laws of the coming days into forecasts, for one series or a portfolio.</summary>
internal static class Forecaster
{
    /// <summary>The volatility of each coming day, and at each level the risk of the sum of the returns up to it.</summary>
    /// <param name="lawAt">Gives the law at a horizon. It is called once for each, in order from 1.</param>
    /// <param name="removedMean">The mean that was taken off each day's return, which the forecasts add back.</param>
    /// <param name="options">The last horizon, and the levels.</param>
    /// <param name="cancellation">Checked before each day.</param>
    public static Forecast[] Run(Func<int, HorizonLaw> lawAt, double removedMean, ForecastOptions options, CancellationToken cancellation)
    {
        var forecasts = new Forecast[options.Horizon];
        for (int horizon = 1; horizon <= forecasts.Length; horizon++)
        {
            cancellation.ThrowIfCancellationRequested();
            HorizonLaw law = lawAt(horizon);
            RiskMeasure[] risk =
                [.. options.Levels.Select(level => RiskMeasure.Of(law.Sum, level, horizon * removedMean, options.Side, options.Position))];
            RiskContributions[] contributions = law.Allocate?.Invoke(risk) ?? [];
            forecasts[horizon - 1] = new(horizon, law.DayMean + removedMean, Math.Sqrt(law.DayVariance), risk, contributions);
        }

        return forecasts;
    }

    /// <summary>The forecasts of one series. The first day comes from the filters, and the later ones from simulated paths.</summary>
    public static Forecast[] Run(FilterBank bank, double removedMean, ForecastOptions options, CancellationToken cancellation)
    {
        bank.RequireRegressors(options.Horizon);
        ForecastPaths? paths = options.Horizon > 1 ? ForecastPaths.Create(bank, options) : null;
        return Run(LawAt, removedMean, options, cancellation);

        HorizonLaw LawAt(int horizon)
        {
            // The paths must pass through the first day too.
            (double mean, double variance) = paths?.Extend() ?? default;
            return horizon == 1 ? new(bank.Mean, bank.Variance, bank) : new(mean, variance, paths!);
        }
    }
}

/// <summary>The mean and variance of one coming day's return, and the law of the sum of the returns up to and including it.</summary>
internal readonly record struct HorizonLaw(double DayMean, double DayVariance, ILossDistribution Sum)
{
    /// <summary>Shares out the sum's risks among its parts, if that is wanted.</summary>
    public Func<RiskMeasure[], RiskContributions[]>? Allocate { get; init; }
}
