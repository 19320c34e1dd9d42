using SvFast.Diagnostics;
using SvFast.Models;
using SvFast.Parameters;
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
/// The schedule of one series' fit: what to record after which sweep, and when to stop. A <see cref="ChainScheduler"/> does the sweeping.
/// The run counts only its own sweeps, so its results are the same alone and beside other runs.
/// </summary>
internal sealed class SeriesRun
{
    // Enough paths from the end of the warm-up to place the histogram's bins.
    private const int PathsForBins = 64;

    private readonly SvModel _model;
    private readonly SvParameters[]? _guesses;
    private readonly Parameter[] _parameters;
    private readonly DrawSchedule _schedule;
    private readonly PathRecorder _paths;
    private long _sweeps, _nextPause;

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
        _parameters = model.Parameters;

        // After the parameters come any hyperparameters, and then the log weight.
        _schedule = new DrawSchedule(plan, model.ParameterNames, model.HyperparameterNames.Length + 1)
        {
            Fixed = [.. model.FixedValues.Keys],
        };
        _paths = new PathRecorder(Length, plan.IsWeighted);
        _nextPause = NextWarmupPause();
    }

    public PreparedSeries Series { get; }

    public int Length => Series.Values.Length;

    public RunPlan Plan { get; }

    public SamplerSettings Settings { get; }

    public MixtureTable? Table { get; }

    public Chain[] Chains { get; }

    /// <summary>Each chain's lane, while the run is between schedulers.</summary>
    public LaneContents[]? Checkpoints { get; set; }

    public RunPhase Phase { get; private set; }

    /// <summary>The sweeps until the run next records its paths, ends its warm-up or checks its draws.</summary>
    public int SweepsToPause => (int)(_nextPause - _sweeps);

    public FitProgress Progress => _schedule.ProgressAfter(_sweeps);

    private int Kept => (int)(Math.Max(0, _sweeps - Plan.Warmup) / Plan.Thin);

    /// <summary>The sweeps between pauses during the warm-up.</summary>
    private int WarmupStride => Math.Max(1, Plan.Warmup / RunPlan.DefaultWarmup);

    public SeriesRun WithFinestTable() => new(_model, Series, Plan, _guesses, TableChoice.Finest);

    /// <summary>
    /// Keeps a draw if one is due, <paramref name="sweep"/> sweeps into an advance. Blocks may call from different threads.
    /// </summary>
    public void AfterSweep(LaneRange range, int sweep)
    {
        (long draws, long remainder) = Math.DivRem(_sweeps + sweep - Plan.Warmup, Plan.Thin);
        if (draws > 0 && remainder == 0)
        {
            Record(range.Chains, range.FirstChain, (int)draws - 1);
        }
    }

    /// <summary>Counts an advance of at most <see cref="SweepsToPause"/>, and does what is due at the pause.</summary>
    public void AfterAdvance(int sweeps, LaneRange[] ranges)
    {
        _sweeps += sweeps;
        if (_sweeps < _nextPause)
        {
            return;
        }

        if (Plan.Warmup - _sweeps < Math.Clamp(PathsForBins / Plan.Chains, 1, Plan.Warmup / 2) * WarmupStride)
        {
            _paths.Record(ranges);
        }

        if (_sweeps == Plan.Warmup)
        {
            EndWarmup();
        }
        else if (Phase == RunPhase.Drawing && Kept == _schedule.Target)
        {
            _schedule.Check();
            Phase = _schedule.IsDone ? RunPhase.Done : RunPhase.Drawing;
        }

        _nextPause =
            Phase == RunPhase.WarmingUp
                ? NextWarmupPause()
                : _sweeps + ((long)Math.Min(_paths.Stride, _schedule.Target - Kept) * Plan.Thin);
    }

    public SvFit ToFit()
    {
        double[][] columns = _schedule.Store.Columns;
        RunResult run = _schedule.Conclude(_model.Name, diagnostics => diagnostics with
        {
            Mixture = Table,
            ParameterAcceptance = Chains.Average(chain => chain.ParameterAcceptance),
            PathAcceptance = Chains.Average(chain => chain.PathAcceptance),

            // Within chains: each has its own outlier days, and so its own constant in the log weight.
            LogWeightStandardDeviation = Table is null ? null : Math.Sqrt(new ChainMatrix(columns[^1], Plan.Chains).Variances().Within),
        });
        PosteriorDraws hyperparameters = new(_model.HyperparameterNames, Plan.Chains, columns[_parameters.Length..^1], []);
        ErrorMixture? errors = (Settings.Model.Observation as IEstimatedLaw)?.PosteriorMean(Chains);
        return run.ToFit(_model, Series, Plan, _paths.Summarise(Chains[0].LogScale), errors, hyperparameters.Summarise(Plan.Thin));
    }

    private void Record(ReadOnlySpan<Chain> chains, int firstChain, int draw)
    {
        Span<double> row = stackalloc double[_schedule.Store.Columns.Length];
        for (int c = 0; c < chains.Length; c++)
        {
            for (int p = 0; p < row.Length - 1; p++)
            {
                row[p] = p < _parameters.Length
                    ? chains[c].Current.Parameters[_parameters[p]]
                    : chains[c].Errors!.Hyperparameter(p - _parameters.Length);
            }

            row[^1] = chains[c].LogWeight;
            _schedule.Store.Write(firstChain + c, draw, row);
        }
    }

    private long NextWarmupPause() => Math.Min(Plan.Warmup, _sweeps + WarmupStride);

    private void EndWarmup()
    {
        bool mayRestart = Table is not (null or TableChoice.Finest) && Plan.Options.Mixture == MixtureTable.Automatic;
        if (mayRestart && Chains.Average(chain => chain.PathAcceptance) < TableChoice.LeastAcceptance)
        {
            Phase = RunPhase.Restarting;
            return;
        }

        _paths.EndWarmup();
        _schedule.Begin();
        Phase = RunPhase.Drawing;
    }
}
