using SvFast.Fitting;
using SvFast.Simd;
using static System.FormattableString;

namespace SvFast.Risk;

/// <summary>Fits the windows a few at a time in parallel, and walks each fit's filter through the days up to the next.</summary>
internal sealed class BacktestRun(
    SvModel model, double[] returns, BacktestOptions options, IProgress<double>? progress, CancellationToken cancellation)
{
    private const int WindowsPerThread = 4;

    public Backtest Execute()
    {
        if (!returns.Skip(options.Window).Any(y => !double.IsNaN(y) && (y != 0 || model.KeepZeros)))
        {
            throw new SeriesException(
                $"The series has {returns.Length} days, and no return after a window of {options.Window} to forecast; use a shorter window.");
        }

        int[] starts = [.. Enumerable.Range(options.Window, returns.Length - options.Window).Where((_, i) => i % options.RefitEvery == 0)];
        (List<BacktestDay> days, int failed, int unconverged, VolatilityFilter? filter) = ([], 0, 0, null);
        foreach (int[] group in starts.Chunk(WindowsPerThread * Workers.Count(options.Fit.Threads)))
        {
            var fits = new (VolatilityFilter? Filter, bool Converged)[group.Length];
            Workers.For(group.Length, options.Fit.Threads, i => fits[i] = FitBefore(group[i]), cancellation);
            foreach ((int start, (VolatilityFilter? fresh, bool converged)) in group.Zip(fits))
            {
                (filter, failed, unconverged) = (fresh ?? filter!, failed + (fresh is null ? 1 : 0), unconverged + (converged ? 0 : 1));
                for (int day = start; day < Math.Min(start + options.RefitEvery, returns.Length); day++)
                {
                    days.Add(BacktestDay.Take(filter, day, returns[day], options.Levels));
                }
            }

            progress?.Report((double)days.Count / (returns.Length - options.Window));
        }

        return new([.. days], options.Levels, starts.Length - failed, [.. Warnings(starts.Length, failed, unconverged)]);
    }

    /// <summary>A filter from the window that ends just before <paramref name="start"/>; none if a later window cannot be fitted.</summary>
    private (VolatilityFilter? Filter, bool Converged) FitBefore(int start)
    {
        try
        {
            ReadOnlySpan<double> window = returns.AsSpan()[(options.Expanding ? 0 : start - options.Window)..start];
            SvFit fit = model.Fit(window, options.Fit with { Threads = 1 }, cancellationToken: cancellation);
            return (fit.CreateFilter(options.Filter), fit.Diagnostics.Converged);
        }
        catch (SeriesException error)
        {
            return start > options.Window ? (null, true) : throw new SeriesException($"The first window cannot be fitted. {error.Message}");
        }
    }

    private IEnumerable<string> Warnings(int windows, int failed, int unconverged)
    {
        foreach (string warning in FitWarnings.OfSeries(model, model.Prepare(returns)))
        {
            yield return warning;
        }

        if (failed > 0)
        {
            yield return Invariant($"{failed} of {windows} windows were constant or nearly empty, so the fit before each was carried on.");
        }

        if (unconverged > 0)
        {
            yield return Invariant($"{unconverged} of {windows} fits did not converge; allow more draws, or use a longer window.");
        }
    }
}
