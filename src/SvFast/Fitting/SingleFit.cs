namespace SvFast.Fitting;

/// <summary>One series from start to end, with its blocks spread over the threads.</summary>
internal static class SingleFit
{
    public static SvFit Run(SeriesRun run, IProgress<FitProgress>? progress, CancellationToken cancellation)
    {
        ChainScheduler scheduler = new([run], run.Plan.Width);
        ProgressReporter reporter = new(progress);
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

        SvFit fit = run.ToFit();
        reporter.Finish(fit.Draws, fit.Parameters);
        return fit;
    }
}
