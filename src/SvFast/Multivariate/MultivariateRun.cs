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
    private readonly DrawStore _draws;
    private readonly CovariancePaths _paths;

    public MultivariateRun(MultivariateStructure structure, PreparedMatrix panel, RunPlan plan, CancellationToken cancellation)
    {
        MultivariateData data = panel.Standardise();
        _structure = structure;
        _panel = panel;
        _plan = plan;
        _samplers = structure.CreateSamplers(data, plan, cancellation);
        _chains = [.. _samplers.SelectMany(sampler => Enumerable.Range(0, sampler.Chains).Select(lane => (sampler, lane)))];
        _draws = new DrawStore(structure.Names.Length + structure.States, plan.Chains);
        _paths = new CovariancePaths(structure, data.Days);
        Array.ForEach(_chains, chain => chain.Sampler.Load(chain.Lane, data.Rows));
    }

    private PosteriorDraws Draws => new(_structure.Names, _plan.Chains, _draws.Columns[.._structure.Names.Length], []);

    public MultivariateFit Execute(IProgress<FitProgress>? progress, CancellationToken cancellation)
    {
        ProgressEstimate estimate = new(_plan);
        ProgressReporter reporter = new(progress);
        for (int sweeps = 0; sweeps < _plan.Warmup; sweeps += WarmupRound)
        {
            int round = Math.Min(WarmupRound, _plan.Warmup - sweeps);
            Workers.For(_samplers.Length, _plan.Threads, s => _samplers[s].Sweep(round, cancellation), cancellation);
            reporter.Report(estimate.After(sweeps));
        }

        _structure.EndWarmup(_samplers);
        for (int kept = 0, aim = StoppingRule.FirstCheck(_plan); kept < aim;)
        {
            _draws.Grow(aim);
            estimate.Aim(aim);
            for (int count; kept < aim; kept += count)
            {
                count = Math.Min(_paths.Stride, aim - kept);
                Workers.For(_samplers.Length, _plan.Threads, s => Draw(s, kept, count, cancellation), cancellation);
                _paths.Add(_chains, _plan.Threads);
                reporter.Report(estimate.After(_plan.Warmup + ((long)kept * _plan.Thin)));
            }

            aim = kept == _plan.MaxDraws ? kept : Check(kept, estimate);
        }

        MultivariateFit fit = ToFit();
        reporter.Finish(fit.Draws, fit.Parameters);
        return fit;
    }

    private void Draw(int index, int first, int count, CancellationToken cancellation)
    {
        MultivariateSampler sampler = _samplers[index];
        double[] row = new double[_draws.Columns.Length];
        for (int draw = first, firstChain = Array.IndexOf(_chains, (sampler, 0)); draw < first + count; draw++)
        {
            sampler.Sweep(_plan.Thin, cancellation);
            for (int lane = 0; lane < sampler.Chains; lane++)
            {
                sampler.CopyValues(lane, row.AsSpan(.._structure.Names.Length));
                sampler.CopyStates(lane, _panel.Given.Days, row.AsSpan(_structure.Names.Length));
                _draws.Write(firstChain + lane, draw, row);
            }
        }
    }

    private int Check(int kept, ProgressEstimate estimate)
    {
        Convergence[] parameters = Draws.Check(_plan.Threads);
        estimate.Checked(kept, parameters);
        return StoppingRule.NextCheck(_plan, kept, parameters);
    }

    private MultivariateFit ToFit()
    {
        PosteriorDraws draws = Draws;
        ParameterSummary[] parameters = draws.Summarise(_plan.Thin, _plan.Threads);
        FitDiagnostics diagnostics = StoppingRule.Judge(_plan, parameters) with
        {
            Mixture = _structure.Table(_plan.Options, _panel.Given.Days),
            ParameterAcceptance = _chains.Average(chain => chain.Sampler.Acceptance(chain.Lane).Parameters),
            PathAcceptance = _chains.Average(chain => chain.Sampler.Acceptance(chain.Lane).Path),
        };
        FitMetrics.Record(_structure.Model.Name, _plan.Started, diagnostics, draws, parameters);
        return new(_structure, _panel, _plan.Options, draws, diagnostics)
        {
            Parameters = parameters.AsReadOnly(),
            Paths = _paths.Averaged(),
            NextStates = _draws.Columns[_structure.Names.Length..],
            Warnings = [.. _panel.Warnings(), .. FitWarnings.OfRun(_plan, parameters, draws, diagnostics)],
        };
    }
}
