using SvFast.Models;

namespace SvFast.Fitting;

/// <summary>One series from start to end, with its work spread over the threads.</summary>
internal static class SingleFit
{
    public static SvFit Run(
        SvModel model, PreparedSeries series, RunPlan plan, IProgress<FitProgress>? progress, CancellationToken cancellation)
    {
        ProgressReporter reporter = new(progress);
        SvFit fit = TryGuided(model, series, ref plan, guess: null, reporter, cancellation)
            ?? Sweep(new(model, series, plan), reporter, cancellation);
        reporter.Finish(fit.Draws, fit.Parameters);
        return fit;
    }

    /// <summary>
    /// The fit, if the guided sampler or its block form makes it. Otherwise null, and <paramref name="plan"/> is then that of the sampler
    /// whose chains a <see cref="ChainScheduler"/> is to sweep.
    /// </summary>
    public static SvFit? TryGuided(
        SvModel model, PreparedSeries series, ref RunPlan plan, SvParameters? guess, ProgressReporter reporter,
        CancellationToken cancellation)
    {
        while (plan.Sampler.IsGuided())
        {
            SvFit? fit = plan.Sampler == Sampler.Guided
                ? GuidedRun.TryFit(model, series, plan, guess, reporter, cancellation)
                : GuidedBlockRun.TryFit(model, series, plan, guess, reporter, cancellation);
            if (fit is not null)
            {
                return fit;
            }

            plan = plan.Fallback(model.Specification, series.Values.Length, isWarm: guess is not null);
        }

        return null;
    }

    private static SvFit Sweep(SeriesRun run, ProgressReporter reporter, CancellationToken cancellation)
    {
        ChainScheduler scheduler = new([run], run.Plan.Width);
        while (run.Phase != RunPhase.Done)
        {
            scheduler.Advance(run.Plan.Threads, cancellation);
            if (run.Phase == RunPhase.Restarting)
            {
                run = run.WithFinestTable();
                scheduler = new([run], run.Plan.Width);
            }
            else
            {
                reporter.Report(run.Progress);
            }
        }

        return run.ToFit();
    }
}
