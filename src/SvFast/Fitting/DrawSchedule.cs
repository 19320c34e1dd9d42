using SvFast.Diagnostics;

namespace SvFast.Fitting;

/// <summary>
/// The sampling phase of a fit, for one series or several: it stores the draws, checks their convergence and decides when to stop. The
/// caller fills <see cref="Store"/> up to <see cref="Target"/> and then calls <see cref="Check"/>, until <see cref="IsDone"/>.
/// </summary>
/// <param name="plan">The run's plan.</param>
/// <param name="names">The parameters, which are the store's first columns.</param>
/// <param name="extraColumns">The columns that follow them. Under reweighting the last holds the log weights.</param>
internal sealed class DrawSchedule(RunPlan plan, IReadOnlyList<string> names, int extraColumns)
{
    private ProgressEstimate _progress = new(plan);
    private ParameterSummary[]? _summaries;

    /// <summary>The plan, with the thinning that is now in force.</summary>
    public RunPlan Plan { get; private set; } = plan;

    /// <summary>The draws per chain that the store held after the last check.</summary>
    public int Kept { get; private set; }

    /// <summary>The parameters that are fixed, and so are left out of the convergence checks.</summary>
    public IReadOnlyCollection<string> Fixed { get; init; } = [];

    /// <summary>The threads on which to summarise the parameters.</summary>
    public int Threads { get; init; } = 1;

    public DrawStore Store { get; } = new(names.Count + extraColumns, plan.Chains);

    /// <summary>The draws per chain at the next check.</summary>
    public int Target => Store.Capacity;

    public bool IsDone { get; private set; }

    private PosteriorDraws Draws =>
        new(names, Plan.Chains, Store.Columns[..names.Count], Plan.IsWeighted ? ImportanceWeights.Normalise(Store.Columns[^1]) : []);

    public FitProgress ProgressAfter(long sweeps) => _progress.After(sweeps);

    /// <summary>Ends the warm-up, and makes room for the first draws.</summary>
    public void Begin() => SetTarget(StoppingRule.FirstCheck(Plan));

    /// <summary>Checks the convergence of the stored draws, and either makes room for more draws or ends the run.</summary>
    public void Check()
    {
        Kept = Target;
        if (Target == Plan.MaxDraws && Plan.Thin >= Plan.MostThin)
        {
            IsDone = true;
            return;
        }

        // The tail ESS takes most of the work of a summary, so the whole summary is made, and kept in case this check is the last.
        _summaries = Plan.WaitsForTails ? Draws.Summarise(Plan.Thin, Threads) : null;
        Convergence[] free = Free(_summaries is null ? Draws.Check(Threads) : Array.ConvertAll(_summaries, Plan.ConvergenceOf));
        if (Target == Plan.MaxDraws && Target > 1 && !StoppingRule.IsMet(Plan, free))
        {
            Store.Halve();
            Kept = Target;
            Plan = Plan with { Thin = 2 * Plan.Thin };
            _progress = new(Plan);
        }

        _progress.Checked(Target, free);
        SetTarget(StoppingRule.NextCheck(Plan, Target, free));
    }

    /// <summary>Summarises the finished run, and reports it to the meter.</summary>
    /// <param name="model">The model's name.</param>
    /// <param name="describeSampler">Adds what only the sampler knows to the diagnostics.</param>
    public RunResult Conclude(string model, Func<FitDiagnostics, FitDiagnostics> describeSampler)
    {
        PosteriorDraws draws = Draws;
        ParameterSummary[] parameters = _summaries ?? draws.Summarise(Plan.Thin, Threads);
        ParameterSummary[] free = Free(parameters);
        FitDiagnostics diagnostics = describeSampler(StoppingRule.Diagnose(Plan, free));
        FitMetrics.Record(model, Plan.Started, diagnostics, draws, parameters);
        return new(draws, parameters.AsReadOnly(), diagnostics, [.. FitWarnings.OfRun(Plan, free, draws, diagnostics)]);
    }

    private T[] Free<T>(T[] perParameter) => [.. perParameter.Where((_, p) => !Fixed.Contains(names[p]))];

    private void SetTarget(int draws)
    {
        IsDone = draws <= Target;
        if (!IsDone)
        {
            _summaries = null;
            Store.Grow(draws);
            _progress.ExpectAtLeast(draws);
        }
    }
}
