using SvFast.Diagnostics;
using SvFast.Models;
using SvFast.Samplers;

namespace SvFast.Fitting;

/// <summary>
/// One series' fit by the guided sampler. A sweep is one proposal for each chain. The warm-up is a pilot whose weights show whether the
/// proposal suits the series, and every later check looks at them again.
/// </summary>
internal sealed class GuidedRun
{
    // Paths are recorded for every group of proposals at first, then for every second, and so on. So many groups are recorded at each rate.
    private const int GroupsPerHalving = 8, MostHalvings = 4;

    private readonly SvModel _model;
    private readonly PreparedSeries _series;
    private readonly RunPlan _plan;
    private readonly GuidedSampler _sampler;
    private readonly IndependenceChains _chains;
    private readonly DrawSchedule _schedule;
    private readonly VolatilityHistogram _histogram;
    private readonly ProgressReporter _reporter;
    private readonly long _pilotSize;

    // The log weight of a path that counts once in the histogram.
    private double _logReference;

    private GuidedRun(SvModel model, PreparedSeries series, RunPlan plan, GuidedSampler sampler, ProgressReporter reporter)
    {
        _model = model;
        _series = series;
        _plan = plan;
        _sampler = sampler;
        _chains = new IndependenceChains(plan.Chains, model.Parameters.Length);
        _schedule = new DrawSchedule(plan, model.ParameterNames, extraColumns: 0) { Fixed = [.. model.FixedValues.Keys] };
        _histogram = sampler.Series.CreateHistogram();
        _reporter = reporter;
        _pilotSize = (long)plan.Chains * plan.Warmup;
    }

    /// <summary>The fit; null if the proposal does not suit the series.</summary>
    public static SvFit? TryFit(
        SvModel model, PreparedSeries series, RunPlan plan, SvParameters? guess, ProgressReporter reporter, CancellationToken cancellation)
    {
        GuidedSampler sampler = new(model.Specification, series, plan.Options.Seed, plan.Threads, plan.Width);
        long expected = (long)plan.Chains * StoppingRule.FirstCheck(plan);
        return sampler.Adapt(guess, expected, cancellation) && ProposalChecks.PathsAreGood(sampler)
            ? new GuidedRun(model, series, plan, sampler, reporter).Run(cancellation)
            : null;
    }

    private SvFit? Run(CancellationToken cancellation)
    {
        WeightTally weights = _chains.Weights;
        _sampler.Draw(0, _pilotSize, _ => false, Take, cancellation);
        if (!_chains.HaveStarted || !ProposalChecks.IsEfficient(weights))
        {
            return null;
        }

        _logReference = weights.LogMean;
        _schedule.Begin();
        while (!_schedule.IsDone)
        {
            long end = _pilotSize + ((long)_plan.Chains * _schedule.Target * _plan.Thin);
            _sampler.Draw(weights.Count, end, KeepsPaths, Take, cancellation);
            if (!ProposalChecks.IsEfficient(weights) || !ProposalChecks.AvoidsEdge(_model.Specification.State, _chains.PoorPathFraction))
            {
                return null;
            }

            _schedule.Check();
        }

        double? shape = weights.ParetoShape();
        return ProposalChecks.CoversTails(weights, shape) ? ToFit(shape) : null;
    }

    private bool KeepsPaths(long group)
    {
        long afterPilot = group - (_pilotSize / GuidedSampler.GroupSize);
        int halvings = (int)Math.Min(MostHalvings, long.Log2(1 + (afterPilot / GroupsPerHalving)));
        return afterPilot % (1 << halvings) == 0;
    }

    private void Take(ProposalBatch batch)
    {
        for (int i = 0; i < batch.Count; i++)
        {
            ReadOnlySpan<double> state = _chains.Offer(batch, i);
            (long sweeps, long chain) = Math.DivRem(batch.First + i, _plan.Chains);
            (long draws, long remainder) = Math.DivRem(sweeps + 1 - _plan.Warmup, _plan.Thin);
            if (draws > 0 && remainder == 0)
            {
                _schedule.Store.Write((int)chain, (int)draws - 1, state);
            }
        }

        if (batch.HasPaths)
        {
            batch.Record(_histogram, _logReference);
        }

        _reporter.Report(_schedule.ProgressAfter(_chains.Weights.Count / _plan.Chains));
    }

    private SvFit ToFit(double? shape)
    {
        RunResult run = _schedule.Conclude(_model.Name, diagnostics => diagnostics with
        {
            ParameterAcceptance = _chains.Acceptance,
            PathAcceptance = _chains.Acceptance,
            LogWeightStandardDeviation = _chains.PathLogWeightDeviation,
            ParetoK = shape,
        });
        return run.ToFit(_model, _series, _plan, _histogram.Summarise(_sampler.Series.LogScale));
    }
}
