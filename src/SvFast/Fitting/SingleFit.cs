namespace SvFast.Fitting;

/// <summary>One series from start to end, with its blocks spread over the threads.</summary>
internal static class SingleFit
{
    public static SvFit Run(SeriesRun run, IProgress<FitProgress>? progress, CancellationToken cancellation)
    {
        (Team team, double reported) = (new([run], run.Plan.Width), 0);
        while (run.Phase != RunPhase.Done)
        {
            team.Advance(run.Plan.Threads, cancellation);
            if (run.Phase == RunPhase.Restarting)
            {
                run = run.WithFinestTable();
                team = new([run], run.Plan.Width);
            }
            else if (run.Progress.Fraction >= reported + 0.01)
            {
                reported = run.Progress.Fraction;
                progress?.Report(run.Progress);
            }
        }

        SvFit fit = run.ToFit();
        progress?.Report(run.Progress with { Fraction = 1, Ess = fit.Parameters.Min(parameter => parameter.Ess) });
        return fit;
    }
}
