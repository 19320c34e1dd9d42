using SvFast.Models;
using SvFast.Risk.Baselines;
using static System.FormattableString;

namespace SvFast.Risk;

/// <summary>
/// The course of a backtest, of one series or a portfolio: it fits the windows, and walks each fit's filter through the days up to the
/// next fit. A window that cannot be fitted is skipped, so the filter before it carries on. The baselines take the
/// same course through the same windows.
/// </summary>
internal static class BacktestRun
{
    public static Backtest Execute(
        IBacktestModel model, BacktestOptions options, IProgress<double>? progress, CancellationToken cancellation)
    {
        int length = model.Returns.Length;
        if (model.Returns.Skip(options.Window).All(y => ReturnRules.IsMissing(y, model.KeepZeros)))
        {
            throw new SeriesException(
                $"Of {length} days, no return is left to forecast after the first {options.Window}; use a shorter window.");
        }

        List<string> warnings = [.. model.Warnings()];
        Range[] windows = KeepFittable(model, PlanWindows(length, options), warnings, cancellation);
        List<(BacktestBaseline, Backtest)> baselines = [];
        foreach (BacktestBaseline baseline in ChooseBaselines(model, windows, options, warnings))
        {
            Backtest result = RunBaseline(baseline, model.Returns, model.KeepZeros, windows, options, cancellation);
            warnings.AddRange(result.Warnings);
            baselines.Add((baseline, result));
        }

        Backtest backtest = Forecast(model, windows, options, warnings, progress, cancellation);
        backtest.CompareWith(baselines);
        return backtest;
    }

    public static Backtest RunBaseline(
        BacktestBaseline baseline, double[] returns, bool keepZeros, Range[] windows, BacktestOptions options,
        CancellationToken cancellation) =>
        Forecast(new BaselineModel(baseline, returns, keepZeros, options), windows, options, [], progress: null, cancellation);

    /// <summary>The days of each fit. A window's end, which it excludes, is the first day that its fit forecasts.</summary>
    public static Range[] PlanWindows(int length, BacktestOptions options)
    {
        List<Range> windows = [];
        for (int end = options.Window; end < length; end += options.RefitEvery)
        {
            windows.Add((options.Expanding ? 0 : end - options.Window)..end);
        }

        return [.. windows];
    }

    private static Backtest Forecast(
        IWindowForecaster model, Range[] windows, BacktestOptions options, List<string> warnings, IProgress<double>? progress,
        CancellationToken cancellation)
    {
        double[] returns = model.Returns;
        var days = new BacktestDay[returns.Length - options.Window];
        Lock counters = new();
        int done = 0;
        int unconverged = 0;
        model.Fit(windows, Walk, cancellation);
        if (unconverged > 0)
        {
            warnings.Add(model.NotConverged(unconverged, windows.Length));
        }

        return new(days, windows.Length, [.. warnings, .. model.FilterWarnings()]);

        void Walk(WindowFit fit)
        {
            int end = fit.Index + 1 < windows.Length ? windows[fit.Index + 1].End.Value : returns.Length;
            for (int day = windows[fit.Index].End.Value; day < end; day++)
            {
                cancellation.ThrowIfCancellationRequested();
                days[day - options.Window] = BacktestDay.Take(fit.Filter, day, returns[day], options.Levels, options.Side);
            }

            lock (counters)
            {
                unconverged += fit.Converged ? 0 : 1;
                done++;
                progress?.Report((double)done / windows.Length);
            }
        }
    }

    /// <summary>
    /// The baselines asked for, unless a window leaves them too little. That can befall a portfolio, whose return is missing whenever that
    /// of one holding is.
    /// </summary>
    private static IReadOnlyList<BacktestBaseline> ChooseBaselines(
        IBacktestModel model, Range[] windows, BacktestOptions options, List<string> warnings)
    {
        const int Least = PreparedSeries.LeastToFit;
        bool HasEnough(Range window) => model.Returns[window].Count(y => !ReturnRules.IsMissing(y, model.KeepZeros)) >= Least;
        if (options.Against.Count == 0 || Array.TrueForAll(windows, HasEnough))
        {
            return options.Against;
        }

        warnings.Add(Invariant($"The baselines were left out, since a window has fewer than {Least} returns for them; use a longer one."));
        return [];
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
