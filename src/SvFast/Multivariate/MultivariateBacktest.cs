using SvFast.Risk;

namespace SvFast.Multivariate;

internal static class MultivariateBacktest
{
    /// <summary>Fits one window after another, and walks each fit's filter through the days up to the next.</summary>
    public static Backtest Run(
        MultivariateModel model, ReturnMatrix returns, double[] weights, BacktestOptions options, IProgress<double>? progress,
        CancellationToken cancellation)
    {
        double[] portfolio = returns.Portfolio(weights);
        int[] starts = BacktestRun.Starts(portfolio, model.KeepZeros, options);
        ParticleSet.CheckOptions(options.Filter);
        List<string> warnings = [.. new PreparedMatrix(model, returns).Warnings()];
        List<BacktestDay> days = [];
        int unconverged = 0;
        foreach (int start in starts)
        {
            int first = options.Expanding ? 0 : start - options.Window;
            MultivariateFit fit = model.Fit(returns.Slice(first, start - first), options.Fit, cancellationToken: cancellation);
            MultivariateFilter filter = fit.CreateFilter(options.Filter);
            unconverged += fit.Diagnostics.Converged ? 0 : 1;
            for (int day = start; day < Math.Min(start + options.RefitEvery, returns.Days); day++)
            {
                cancellation.ThrowIfCancellationRequested();
                double y = portfolio[day];
                days.Add(new()
                {
                    Target = day,
                    Volatility = filter.GetVolatility(weights),
                    Risk = [.. options.Levels.Select(level => filter.GetRisk(weights, level))],
                    Return = double.IsNaN(y) ? null : y,
                    Pit = double.IsNaN(y) || (y == 0 && !model.KeepZeros) ? null : filter.Cdf(weights, y),
                });
                filter.Update(returns[day]);
            }

            progress?.Report((double)days.Count / (returns.Days - options.Window));
        }

        return new([.. days], options.Levels, starts.Length, [.. warnings, .. BacktestRun.OfUnconverged(unconverged, starts.Length)]);
    }
}
