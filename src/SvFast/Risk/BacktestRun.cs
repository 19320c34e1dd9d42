using SvFast.Fitting;
using static System.FormattableString;

namespace SvFast.Risk;

/// <summary>Fits the windows as a batch, and walks each fit's filter through the days up to the next.</summary>
internal sealed class BacktestRun(SvModel model, double[] returns, BacktestOptions options)
{
    /// <summary>The first day that each fit forecasts.</summary>
    public static int[] Starts(double[] returns, bool keepZeros, BacktestOptions options) =>
        returns.Skip(options.Window).Any(y => !double.IsNaN(y) && (y != 0 || keepZeros))
            ? [.. Enumerable.Range(options.Window, returns.Length - options.Window).Where((_, i) => i % options.RefitEvery == 0)]
            : throw new SeriesException(
                $"Of {returns.Length} days, no return is left to forecast after the first {options.Window}; use a shorter window.");

    public static string[] OfUnconverged(int count, int fits) =>
        count == 0 ? [] : [Invariant($"{count} of {fits} fits did not converge; allow more draws, or use a longer window.")];

    public Backtest Execute(IProgress<double>? progress, CancellationToken cancellation)
    {
        int[] planned = Starts(returns, model.KeepZeros, options);
        int[] starts = Array.FindAll(planned, CanFitBefore);
        var days = new BacktestDay[returns.Length - options.Window];
        Lock tally = new();
        int done = 0;
        int unconverged = 0;
        model.FitBatch(starts.Select(start => new BatchSeries("window", WindowBefore(start))), Walk, options.Fit, cancellation);
        return new(days, options.Levels, starts.Length,
            [.. Warnings(planned.Length, starts.Length), .. OfUnconverged(unconverged, starts.Length)]);

        void Walk(BatchResult window)
        {
            SvFit fit = window.Fit ?? throw new ArgumentException(window.Error);
            VolatilityFilter filter = fit.CreateFilter(options.Filter);
            int end = window.Index + 1 < starts.Length ? starts[window.Index + 1] : returns.Length;
            for (int day = starts[window.Index]; day < end; day++)
            {
                days[day - options.Window] = BacktestDay.Take(filter, day, returns[day], options.Levels);
            }

            lock (tally)
            {
                unconverged += fit.Diagnostics.Converged ? 0 : 1;
                progress?.Report((double)++done / starts.Length);
            }
        }
    }

    private ReadOnlyMemory<double> WindowBefore(int start) => returns.AsMemory()[(options.Expanding ? 0 : start - options.Window)..start];

    private bool CanFitBefore(int start)
    {
        try
        {
            model.Prepare(WindowBefore(start).Span).CheckFittable();
            return true;
        }
        catch (SeriesException error)
        {
            return start > options.Window ? false : throw new SeriesException($"The first window cannot be fitted. {error.Message}");
        }
    }

    private IEnumerable<string> Warnings(int planned, int fitted)
    {
        foreach (string warning in FitWarnings.OfSeries(model, model.Prepare(returns)))
        {
            yield return warning;
        }

        if (fitted < planned)
        {
            yield return Invariant(
                $"{planned - fitted} of {planned} windows were constant or nearly empty, so the fit before each was carried on.");
        }
    }
}
