using SvFast.Models;

namespace SvFast.Fitting;

/// <summary>One series from start to end, with its work spread over the threads.</summary>
internal static class SingleFit
{
    public static SvFit Run(
        SvModel model, PreparedSeries series, RunPlan plan, IProgress<FitProgress>? progress, CancellationToken cancellation)
    {
        ProgressReporter reporter = new(progress);
        SvFit fit = plan.Sampler == Sampler.Guided
            ? GuidedRun.TryFit(model, series, plan, guess: null, reporter, cancellation)
                ?? Sweep(new(model, series, plan.Fallback(model.Specification, series.Values.Length)), reporter, cancellation)
            : Sweep(new(model, series, plan), reporter, cancellation);
        reporter.Finish(fit.Draws, fit.Parameters);
        return fit;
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
