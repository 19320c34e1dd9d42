using System.Numerics;
using SvFast.Fitting;
using SvFast.Models;
using SvFast.Parameters;
using SvFast.Simd;

namespace SvFast.Batch;

/// <summary>
/// One thread's part of a batch. Series warm up together, since that takes each the same number of sweeps. Then they draw together, and
/// whenever one meets its target the group is formed anew with another in its place, so no lane waits for a slow neighbour.
/// </summary>
internal sealed class BatchWorker(
    SvModel model, SeriesQueue queue, Action<BatchResult> onResult, FitOptions options, int groupSize, CancellationToken cancellation)
{
    private readonly List<Job> _warm = [];

    public static void RunAll(
        SvModel model, IEnumerable<BatchSeries> series, Action<BatchResult> onResult, FitOptions options, CancellationToken cancellation)
    {
        model.CheckBatchable();

        // The fewest series whose chains fill whole vectors.
        RunPlan plan = new(model.Specification, options, length: 1);
        int lanes = LaneWidths.Widest.Count();
        int groupSize = lanes / (int)BigInteger.GreatestCommonDivisor(lanes, plan.Chains);
        using SeriesQueue queue = new(series);
        Workers.ForEachThread(plan.Threads, stop => new BatchWorker(model, queue, onResult, options, groupSize, stop).Run(), cancellation);
    }

    private void Run()
    {
        for ((int, BatchSeries)[] group = queue.Take(groupSize); group.Length > 0; group = queue.Take(groupSize))
        {
            WarmUp([.. group.Select(Admit).OfType<Job>()]);
            while (_warm.GroupBy(job => job.Run.Table).FirstOrDefault(same => same.Count() >= groupSize) is { } enough)
            {
                Draw([.. enough]);
            }
        }

        while (_warm.Count > 0)
        {
            Draw([.. _warm]);
        }
    }

    /// <summary>
    /// The job of sweeping a series; null if its result has been given already. The guided sampler fills the lanes with one series'
    /// proposals, so it finishes here, and only the series that it does not suit are packed together.
    /// </summary>
    private Job? Admit((int Index, BatchSeries Series) item)
    {
        (int index, BatchSeries given) = item;
        BatchResult result;
        try
        {
            SvModel ownModel = given.VarianceRegressors is { } regressors ? model with { VarianceRegressors = regressors } : model;
            PreparedSeries series = ownModel.Prepare(given.Returns.Span, given.Measures.Span).WithDates(given.Dates, given.LastPrice);
            series.CheckFittable();
            FitOptions own = options with { Seed = given.Seed ?? options.Seed };
            RunPlan plan = new(ownModel.Specification, own, series.Values.Length, isWarm: given.WarmStart is not null) { Threads = 1 };
            SvFit? fit = SingleFit.TryGuided(ownModel, series, ref plan, given.WarmStart?.PosteriorMean, new(progress: null), cancellation);
            if (fit is null)
            {
                return new(index, given.Name, new(ownModel, series, plan, given.WarmStart?.Resample(plan.Chains)));
            }

            result = new(index, given.Name, fit, null);
        }
        catch (ArgumentException error)
        {
            string place = error is SeriesException { Index: { } day } ? FormattableString.Invariant($"Day {day + 1}: ") : "";
            result = new(index, given.Name, null, place + Guard.Describe(error));
        }

        onResult(result);
        return null;
    }

    private void WarmUp(Job[] jobs)
    {
        foreach (Job[] group in jobs.GroupBy(job => job.Run.Table).Select(same => same.ToArray()))
        {
            AdvanceWhile(RunPhase.WarmingUp, group);
            _warm.AddRange(group.Where(job => job.Run.Phase == RunPhase.Drawing));
            WarmUp(
                [.. group.Where(job => job.Run.Phase == RunPhase.Restarting).Select(job => job with { Run = job.Run.WithFinestTable() })]);
        }
    }

    private void Draw(List<Job> candidates)
    {
        Job[] group = SeriesQueue.RemoveAlike(candidates, groupSize, job => job.Run.Table, job => job.Run.Length);
        AdvanceWhile(RunPhase.Drawing, group);
        foreach (Job job in group.Where(job => job.Run.Phase == RunPhase.Done))
        {
            _warm.Remove(job);
            onResult(new(job.Index, job.Name, job.Run.ToFit(), null));
        }
    }

    private void AdvanceWhile(RunPhase phase, Job[] jobs)
    {
        SeriesRun[] runs = Array.ConvertAll(jobs, job => job.Run);
        ChainScheduler scheduler = new(runs, LaneWidths.For(runs.Length * runs[0].Chains.Length, threads: 1));
        while (Array.TrueForAll(runs, run => run.Phase == phase))
        {
            scheduler.Advance(threads: 1, cancellation);
        }

        scheduler.Checkpoint();
    }

    private sealed record Job(int Index, string Name, SeriesRun Run);
}
