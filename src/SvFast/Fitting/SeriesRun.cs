using SvFast.Diagnostics;
using SvFast.Models;
using SvFast.Observations;
using SvFast.Samplers;

namespace SvFast.Fitting;

internal enum RunPhase
{
    WarmingUp,

    /// <summary>The warm-up showed the table to be too coarse. <see cref="SeriesRun.WithFinestTable"/> starts again.</summary>
    Restarting,

    Drawing,

    Done,
}

/// <summary>
/// The course of one series' fit: what to record after which sweep, and when to stop. It sweeps nothing itself, and counts only its own
/// sweeps, so it goes the same way alone and in any <see cref="ChainScheduler"/>.
/// </summary>
internal sealed class SeriesRun
{
    // Enough paths from the end of the warm-up to place the histogram's bins.
    private const int FocusPaths = 64;

    private readonly SvModel _model;
    private readonly SvParameters[]? _guesses;
    private readonly DrawRecorder _draws;
    private readonly PathRecorder _paths;
    private readonly ProgressEstimate _progress;
    private long _sweeps, _pause;

    public SeriesRun(SvModel model, PreparedSeries series, RunPlan plan, SvParameters[]? guesses = null, MixtureTable? table = null)
    {
        _model = model;
        Series = series;
        Plan = plan;
        _guesses = guesses;
        FitOptions options = plan.Options;
        Table = table ?? TableChoice.First(model.Specification, plan.Sampler, Length, options);
        Settings = new(model.Specification, Length, plan.Sampler, Table?.ToMixture(), options.Correction == Correction.Exact);
        Chains = [.. Enumerable.Range(0, plan.Chains).Select(c => Settings.CreateChain(options.Seed, c, plan.Warmup, guesses?[c]))];
        _draws = new DrawRecorder(model, plan.Chains, plan.IsWeighted);
        _paths = new PathRecorder(Length, plan.IsWeighted);
        _progress = new ProgressEstimate(plan);
        _pause = NextWarmupPause();
    }

    public PreparedSeries Series { get; }

    public int Length => Series.Values.Length;

    public RunPlan Plan { get; }

    public SamplerSettings Settings { get; }

    public MixtureTable? Table { get; }

    public Chain[] Chains { get; }

    /// <summary>Each chain's lane, while the run is between teams.</summary>
    public LaneContents[]? Checkpoints { get; set; }

    public RunPhase Phase { get; private set; }

    public int SweepsToPause => (int)(_pause - _sweeps);

    public FitProgress Progress => _progress.After(_sweeps);

    private int Kept => (int)(Math.Max(0, _sweeps - Plan.Warmup) / Plan.Thin);

    private int WarmupRound => Math.Max(1, Plan.Warmup / RunPlan.DefaultWarmup);

    public SeriesRun WithFinestTable() => new(_model, Series, Plan, _guesses, TableChoice.Finest);

    /// <summary>
    /// Keeps a draw if one is due, <paramref name="sweep"/> sweeps into an advance. Seats may call from different threads.
    /// </summary>
    public void Swept(LaneRange range, int sweep)
    {
        (long draws, long remainder) = Math.DivRem(_sweeps + sweep - Plan.Warmup, Plan.Thin);
        if (draws > 0 && remainder == 0)
        {
            _draws.Record(range.Chains, range.FirstChain, (int)draws - 1);
        }
    }

    /// <summary>Counts an advance of at most <see cref="SweepsToPause"/>, and does what is due at the pause.</summary>
    public void Advanced(int sweeps, LaneRange[] ranges)
    {
        if ((_sweeps += sweeps) < _pause)
        {
            return;
        }

        if (Plan.Warmup - _sweeps < Math.Clamp(FocusPaths / Plan.Chains, 1, Plan.Warmup / 2) * WarmupRound)
        {
            _paths.Record(ranges);
        }

        if (_sweeps == Plan.Warmup)
        {
            EndWarmup();
        }
        else if (Phase == RunPhase.Drawing && Kept == _draws.Store.Capacity)
        {
            Aim(Kept == Plan.MaxDraws ? Kept : Check());
        }

        _pause =
            Phase == RunPhase.WarmingUp
                ? NextWarmupPause()
                : _sweeps + ((long)Math.Min(_paths.Stride, _draws.Store.Capacity - Kept) * Plan.Thin);
    }

    public SvFit ToFit()
    {
        PosteriorDraws draws = _draws.ToDraws();
        ParameterSummary[] parameters = draws.Summarise(Plan.Thin);
        ParameterSummary[] free = Array.FindAll(parameters, parameter => !_model.IsFixed(_model.Find(parameter.Name)));
        FitDiagnostics diagnostics = StoppingRule.Judge(Plan, free) with
        {
            Mixture = Table,
            ParameterAcceptance = Chains.Average(chain => chain.ParameterAcceptance),
            PathAcceptance = Chains.Average(chain => chain.PathAcceptance),
            LogWeightStandardDeviation = Table is null ? null : _draws.LogWeightStandardDeviation,
        };
        FitMetrics.Record(_model.Name, Plan.Started, diagnostics, draws, parameters);
        return new(_model, Series, Plan.Options, draws, diagnostics)
        {
            Parameters = parameters.AsReadOnly(),
            ErrorMixture = Settings.Model.IsDirichlet ? PooledMixture.Mean([.. Chains.Select(chain => chain.Clusters!.Pool)]) : null,
            Hyperparameters = _draws.SummariseHyperparameters(Plan.Thin).AsReadOnly(),
            Volatility = _paths.Summarise(Chains[0].LogScale).AsReadOnly(),
            Warnings = [.. FitWarnings.OfSeries(_model, Series), .. FitWarnings.OfRun(Plan, free, draws, diagnostics)],
        };
    }

    private long NextWarmupPause() => Math.Min(Plan.Warmup, _sweeps + WarmupRound);

    private void EndWarmup()
    {
        bool mayRestart = Table is not (null or TableChoice.Finest) && Plan.Options.Mixture == MixtureTable.Automatic;
        if (mayRestart && Chains.Average(chain => chain.PathAcceptance) < TableChoice.LeastAcceptance)
        {
            Phase = RunPhase.Restarting;
            return;
        }

        _paths.Focus();
        Aim(StoppingRule.FirstCheck(Plan));
    }

    private void Aim(int draws)
    {
        Phase = draws > Kept ? RunPhase.Drawing : RunPhase.Done;
        if (Phase == RunPhase.Drawing)
        {
            _draws.Store.Grow(draws);
            _progress.Aim(draws);
        }
    }

    private int Check()
    {
        Convergence[] parameters = [.. _draws.ToDraws().Check().Where((_, p) => !_model.IsFixed(_model.Parameters[p]))];
        _progress.Checked(Kept, parameters);
        return StoppingRule.NextCheck(Plan, Kept, parameters);
    }
}
