using SvFast.Diagnostics;
using SvFast.Fitting;
using SvFast.Simd;

namespace SvFast.Multivariate;

/// <summary>The course of a multivariate fit, with its samplers spread over the threads.</summary>
internal sealed class MultivariateRun
{
    private const int WarmupRound = 10;

    private readonly MultivariateStructure _structure;
    private readonly PreparedMatrix _panel;
    private readonly RunPlan _plan;
    private readonly MultivariateSampler[] _samplers;
    private readonly (MultivariateSampler Sampler, int Lane)[] _chains;
    private readonly DrawSchedule _schedule;
    private readonly CovariancePaths _paths;

    public MultivariateRun(MultivariateStructure structure, PreparedMatrix panel, RunPlan plan, CancellationToken cancellation)
    {
        MultivariateData data = panel.Standardise();
        _structure = structure;
        _panel = panel;
        _plan = plan;
        _samplers = structure.CreateSamplers(data, plan, cancellation);
        _chains = [.. _samplers.SelectMany(sampler => Enumerable.Range(0, sampler.Chains).Select(lane => (sampler, lane)))];

        // After the parameters come the next day's states.
        plan = plan with { RHatLimit = Convergence.RHatLimitFor(structure.Names.Length, plan.Chains) };
        _schedule = new DrawSchedule(plan, structure.Names, structure.States) { Threads = plan.Threads };
        _paths = new CovariancePaths(structure, data.Days);
        Array.ForEach(_chains, chain => chain.Sampler.Load(chain.Lane, data.Rows));
    }

    public MultivariateFit Execute(IProgress<FitProgress>? progress, CancellationToken cancellation)
    {
        ProgressReporter reporter = new(progress);
        for (int sweeps = 0; sweeps < _plan.Warmup; sweeps += WarmupRound)
        {
            int round = Math.Min(WarmupRound, _plan.Warmup - sweeps);
            Workers.For(_samplers.Length, _plan.Threads, s => _samplers[s].Sweep(round, cancellation), cancellation);
            reporter.Report(_schedule.ProgressAfter(sweeps));
        }

        _structure.EndWarmup(_samplers);
        _schedule.Begin();
        int kept = 0;
        while (!_schedule.IsDone)
        {
            int count = Math.Min(_paths.Stride, _schedule.Target - kept);
            Workers.For(_samplers.Length, _plan.Threads, s => Draw(s, kept, count, cancellation), cancellation);
            _paths.Add(_chains, _plan.Threads);
            reporter.Report(_schedule.ProgressAfter(_plan.Warmup + ((long)kept * _schedule.Plan.Thin)));
            kept += count;
            if (kept == _schedule.Target)
            {
                _schedule.Check();
                kept = _schedule.Kept;
            }
        }

        MultivariateFit fit = ToFit();
        reporter.Finish(fit.Draws, fit.Parameters);
        return fit;
    }

    private void Draw(int index, int first, int count, CancellationToken cancellation)
    {
        MultivariateSampler sampler = _samplers[index];
        double[] row = new double[_schedule.Store.Columns.Length];
        for (int draw = first, firstChain = Array.IndexOf(_chains, (sampler, 0)); draw < first + count; draw++)
        {
            sampler.Sweep(_schedule.Plan.Thin, cancellation);
            for (int lane = 0; lane < sampler.Chains; lane++)
            {
                sampler.CopyValues(lane, row.AsSpan(.._structure.Names.Length));
                sampler.CopyStates(lane, _panel.Given.Days, row.AsSpan(_structure.Names.Length));
                _schedule.Store.Write(firstChain + lane, draw, row);
            }
        }
    }

    private MultivariateFit ToFit()
    {
        RunResult run = _schedule.Conclude(_structure.Model.Name, diagnostics => diagnostics with
        {
            Mixture = _structure.Table(_plan.Options, _panel.Given.Days),
            ParameterAcceptance = _chains.Average(chain => chain.Sampler.Acceptance(chain.Lane).Parameters),
            PathAcceptance = _chains.Average(chain => chain.Sampler.Acceptance(chain.Lane).Path),
        });
        return new(_structure, _panel, _plan.Options, run.Draws, run.Diagnostics)
        {
            Parameters = run.Parameters,
            Paths = _paths.Averaged(),
            NextStates = _schedule.Store.Columns[_structure.Names.Length..],
            Warnings = [.. _panel.Warnings(), .. _samplers.Select(sampler => sampler.Warning).OfType<string>(), .. run.Warnings],
        };
    }
}
