using SvFast.Models;
using static System.FormattableString;

namespace SvFast.Risk;

/// <summary>
/// The course of a backtest, of one series or a portfolio: it fits the windows, and walks each fit's filter through the days up to the
/// next fit. A window that cannot be fitted is skipped, so the filter before it carries on.
/// </summary>
internal static class BacktestRun
{
    public static Backtest Execute(
        IBacktestModel model, BacktestOptions options, IProgress<double>? progress, CancellationToken cancellation)
    {
        double[] returns = model.Returns;
        Range[] planned = PlanWindows(model, options);
        List<string> warnings = [.. model.Warnings()];
        Range[] windows = KeepFittable(model, planned, warnings, cancellation);
        var days = new BacktestDay[returns.Length - options.Window];
        Lock counters = new();
        int done = 0;
        int unconverged = 0;
        model.Fit(windows, Walk, cancellation);
        if (unconverged > 0)
        {
            warnings.Add(Invariant($"{unconverged} of {windows.Length} fits did not converge; allow more draws, or use a longer window."));
        }

        return new(days, options.Levels, windows.Length, [.. warnings]);

        void Walk(WindowFit fit)
        {
            int end = fit.Index + 1 < windows.Length ? windows[fit.Index + 1].End.Value : returns.Length;
            for (int day = windows[fit.Index].End.Value; day < end; day++)
            {
                cancellation.ThrowIfCancellationRequested();
                days[day - options.Window] = BacktestDay.Take(fit.Filter, day, returns[day], options.Levels);
            }

            lock (counters)
            {
                unconverged += fit.Converged ? 0 : 1;
                done++;
                progress?.Report((double)done / windows.Length);
            }
        }
    }

    /// <summary>The days of each fit. A window's end, which it excludes, is the first day that its fit forecasts.</summary>
    private static Range[] PlanWindows(IBacktestModel model, BacktestOptions options)
    {
        int length = model.Returns.Length;
        if (model.Returns.Skip(options.Window).All(y => ReturnRules.IsMissing(y, model.KeepZeros)))
        {
            throw new SeriesException(
                $"Of {length} days, no return is left to forecast after the first {options.Window}; use a shorter window.");
        }

        List<Range> windows = [];
        for (int end = options.Window; end < length; end += options.RefitEvery)
        {
            windows.Add((options.Expanding ? 0 : end - options.Window)..end);
        }

        return [.. windows];
    }

    /// <summary>Drops the windows that cannot be fitted, with a warning. The first must stay, since no fit comes before it.</summary>
    private static Range[] KeepFittable(IBacktestModel model, Range[] planned, List<string> warnings, CancellationToken cancellation)
    {
        List<Range> fittable = [];
        string? firstFailure = null;
        foreach (Range window in planned)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                model.CheckFittable(window);
                fittable.Add(window);
            }
            catch (SeriesException error)
            {
                if (fittable.Count == 0)
                {
                    throw new SeriesException($"The first window cannot be fitted. {error.Message}");
                }

                firstFailure ??= Invariant($"The first of them has days {window.Start.Value + 1} to {window.End.Value}. {error.Message}");
            }
        }

        if (firstFailure is not null)
        {
            int skipped = planned.Length - fittable.Count;
            warnings.Add(Invariant(
                $"{skipped} of {planned.Length} windows could not be fitted, so the fit before each was carried on. {firstFailure}"));
        }

        return [.. fittable];
    }
}
