using SvFast.Diagnostics;
using SvFast.Models;
using SvFast.Parameters;
using SvFast.Samplers;

namespace SvFast.Fitting;

/// <summary>One series' fit by the guided block sampler.</summary>
internal static class GuidedBlockRun
{
    // The warm-up's stages each end with an adaptation: the early ones of the paths too, and the last with none.
    private const int Stages = 6, StagesForPaths = 3, MostDrawsPerStage = 2000;

    // Drawing the chains' paths again costs half a sweep, and they change slowly.
    private const int SweepsPerPath = 8;

    /// <summary>The fit; null if its paths come near the edge of a link's range, and the model has a sampler that is not guided.</summary>
    public static SvFit? TryFit(
        SvModel model, PreparedSeries series, RunPlan plan, SvParameters? guess, ProgressReporter reporter, CancellationToken cancellation)
    {
        GuidedBlockSampler sampler = new(model.Specification, series, plan.Chains, plan.Options.Seed, plan.Width);
        DrawSchedule schedule = new(plan, model.ParameterNames, extraColumns: 0) { Fixed = [.. model.FixedValues.Keys] };
        long sweeps = 0;
        if (!sampler.Start(guess, plan.Options.Seed, cancellation) || !WarmUp(sampler, plan, Sweep))
        {
            throw new SeriesException(
                $"The volatility of this series changes too wildly for {model.Name}; look for errors among the extreme returns.");
        }

        VolatilityHistogram histogram = sampler.Series.CreateHistogram();
        Parameter[] parameters = model.Parameters;
        double[] row = new double[parameters.Length];
        bool canHandOver = model.Specification.Samplers.Any(other => !other.IsGuided());
        schedule.Begin();
        for (int draw = 0; !schedule.IsDone; draw++)
        {
            for (int i = 0; i < plan.Thin; i++)
            {
                Sweep();
                if ((sweeps - plan.Warmup) % SweepsPerPath == 1)
                {
                    sampler.Record(histogram);
                }
            }

            for (int chain = 0; chain < plan.Chains; chain++)
            {
                for (int p = 0; p < row.Length; p++)
                {
                    row[p] = sampler[chain][parameters[p]];
                }

                schedule.Store.Write(chain, draw, row);
            }

            if (draw + 1 == schedule.Target)
            {
                if (canHandOver && !AvoidsEdge())
                {
                    return null;
                }

                schedule.Check();
            }
        }

        RunResult run = schedule.Conclude(model.Name, diagnostics => diagnostics with
        {
            ParameterAcceptance = sampler.Acceptance.Parameters,
            PathAcceptance = sampler.Acceptance.Paths,
        });
        run = AvoidsEdge() ? run : run with { Warnings = [.. run.Warnings, .. model.Specification.State.EdgeWarnings] };
        return run.ToFit(model, series, plan, histogram.Summarise(sampler.Series.LogScale));

        bool AvoidsEdge() => ProposalChecks.AvoidsEdge(model.Specification.State, sampler.PoorPathFraction);

        void Sweep()
        {
            cancellation.ThrowIfCancellationRequested();
            sampler.Sweep();
            sweeps++;
            reporter.Report(schedule.ProgressAfter(sweeps));
        }
    }

    /// <summary>Runs the warm-up, and says whether every chain ended it at a positive density.</summary>
    private static bool WarmUp(GuidedBlockSampler sampler, RunPlan plan, Action sweep)
    {
        for (int stage = 0; stage < Stages; stage++)
        {
            int length = (plan.Warmup + stage) / Stages;
            int stride = 1 + (int)((long)length * plan.Chains / MostDrawsPerStage);
            List<SvParameters> draws = [];
            for (int left = length - 1; left >= 0; left--)
            {
                sweep();
                if (left % stride == 0 && sampler.HaveStarted)
                {
                    draws.AddRange(Enumerable.Range(0, plan.Chains).Select(chain => sampler[chain]));
                }
            }

            if (stage < Stages - 1 && draws.Count > 0)
            {
                sampler.Adapt(draws, withPaths: stage < StagesForPaths);
            }
        }

        return sampler.HaveStarted;
    }
}
