using SvFast.Diagnostics;
using SvFast.Models;

namespace SvFast.Fitting;

/// <summary>One fit from start to end: warms the chains up, draws until the stopping rule is met, and summarises.</summary>
internal sealed class FitRun(
    SvModel model, PreparedSeries series, RunPlan plan, IProgress<FitProgress>? progress, CancellationToken cancellation)
{
    // Enough paths from the end of the warm-up to place the histogram's bins.
    private const int FocusPaths = 64;

    // Until the first check, progress is measured against this guess.
    private const double UsualInefficiency = 10;

    private readonly DrawRecorder _draws = new(model, plan.Chains, plan.IsWeighted);
    private double _expectedDraws = plan.HasFixedLength ? plan.MaxDraws : UsualInefficiency * plan.WantedEss / plan.Chains;
    private FitProgress _reported;
    private int _kept;

    public SvFit Execute()
    {
        ChainRunner chains = WarmUpWithBestTable();
        for (int goal = StoppingRule.FirstCheck(plan); goal > _kept; goal = _kept == plan.MaxDraws ? _kept : Check())
        {
            DrawUpTo(goal, chains);
        }

        SvFit fit = Summarise(chains);
        progress?.Report(new() { Fraction = 1, Draws = _kept, Ess = fit.Parameters.Min(parameter => parameter.Ess) });
        return fit;
    }

    private ChainRunner WarmUpWithBestTable()
    {
        FitOptions options = plan.Options;
        if (options.Sampler != Sampler.Mixture || options.Mixture != MixtureTable.Automatic)
        {
            return WarmUp(options.Sampler == Sampler.Mixture ? options.Mixture : null);
        }

        ChainRunner first = WarmUp(TableChoice.First(model.HasLeverage, series.Values.Length, options.Correction));
        return first.Table == TableChoice.Finest || first.PathAcceptance >= TableChoice.LeastAcceptance ? first : WarmUp(TableChoice.Finest);
    }

    private ChainRunner WarmUp(MixtureTable? table)
    {
        ChainRunner chains = new(model, series, plan, table, cancellation);
        int round = Math.Max(1, plan.Warmup / RunPlan.DefaultWarmup), focusRounds = Math.Clamp(FocusPaths / plan.Chains, 1, plan.Warmup / 2);
        for (int left = plan.Warmup; left > 0; left -= round)
        {
            chains.Advance(Math.Min(round, left));
            Report(chains);
            if (left <= focusRounds * round)
            {
                chains.Paths.Record(chains.Blocks);
            }
        }

        chains.Paths.Focus();
        return chains;
    }

    private void DrawUpTo(int goal, ChainRunner chains)
    {
        _draws.Grow(goal);
        _expectedDraws = Math.Max(_expectedDraws, goal);
        while (_kept < goal)
        {
            int draws = Math.Min(chains.Paths.Stride, goal - _kept);
            chains.Advance(draws * plan.Thin, _draws, _kept);
            chains.Paths.Record(chains.Blocks);
            _kept += draws;
            Report(chains);
        }
    }

    private int Check()
    {
        Convergence[] parameters = _draws.ToDraws().Check();
        _reported = _reported with { Ess = parameters.Min(parameter => parameter.Ess) };
        _expectedDraws = Math.Min(plan.MaxDraws, (double)_kept * plan.WantedEss / (_reported.Ess ?? 1));
        return StoppingRule.NextCheck(plan, _kept, parameters);
    }

    private void Report(ChainRunner chains)
    {
        double fraction = Math.Min(0.99, chains.Sweeps / (plan.Warmup + (_expectedDraws * plan.Thin)));
        if (fraction >= _reported.Fraction + 0.01)
        {
            _reported = _reported with { Fraction = fraction, Draws = _kept };
            progress?.Report(_reported);
        }
    }

    private SvFit Summarise(ChainRunner chains)
    {
        PosteriorDraws draws = _draws.ToDraws();
        ParameterSummary[] parameters = draws.Summarise(plan.Thin);
        ParameterSummary[] free = Array.FindAll(parameters, parameter => !model.IsFixed(model.Find(parameter.Name)));
        FitDiagnostics diagnostics = new()
        {
            Converged = Array.TrueForAll(free, parameter => new Convergence(parameter.Ess, parameter.RHat).Meets(plan.WantedEss)),
            Warmup = plan.Warmup,
            Thin = plan.Thin,
            Mixture = chains.Table,
            ParameterAcceptance = chains.ParameterAcceptance,
            PathAcceptance = chains.PathAcceptance,
            LogWeightStandardDeviation = chains.Table is null ? null : _draws.LogWeightStandardDeviation,
        };
        return new(model, series, plan.Options, draws, diagnostics)
        {
            Parameters = parameters.AsReadOnly(),
            Volatility = chains.Paths.Summarise(chains.Blocks[0].Chains[0].LogScale).AsReadOnly(),
            Warnings = [.. FitWarnings.OfSeries(model, series), .. FitWarnings.OfRun(plan, free, draws, diagnostics)],
        };
    }
}
