using System.Runtime.CompilerServices;
using SvFast.Batch;
using SvFast.Filters;
using SvFast.Fitting;
using SvFast.Models;
using SvFast.Parameters;
using SvFast.Risk;
using SvFast.Samplers;
using SvFast.Simd;
using SvFast.States;

namespace SvFast;

/// <summary>
/// A stochastic volatility model with its prior, and the way in to the library. It is immutable: start from a preset and use
/// <c>with</c>, as in <c>SvModel.Asv with { Priors = Priors.Omori }</c>.
/// </summary>
/// <remarks>Returns are given oldest first and in any units. NaN marks a missing day.</remarks>
public sealed record SvModel
{
    // It keeps a series given as null or default with the overload for returns alone, where it would otherwise be ambiguous.
    private const int AfterReturnsAlone = -1;

    private SvModel()
    {
    }

    /// <summary>The basic model, <c>sv</c>, with parameters μ, φ and σ.</summary>
    public static SvModel Sv { get; } = new();

    /// <summary>The model with leverage, <c>asv</c>, which adds ρ.</summary>
    public static SvModel Asv { get; } = new() { HasLeverage = true };

    /// <summary>
    /// The model recommended for the risk of daily returns: <c>asv-su</c> with the prior <see cref="Priors.Daily"/>.
    /// </summary>
    public static SvModel Risk { get; } = new() { Specification = ModelRegistry.Risk };

    /// <summary>The model's name on the command line and in saved files, such as <c>asv-t</c>. It leaves out any regression.</summary>
    public string Name => Specification.Name;

    /// <summary>Whether today's return is correlated with the shock to tomorrow's volatility.</summary>
    public bool HasLeverage { get => Specification.HasLeverage; init => Specification = Specification with { HasLeverage = value }; }

    /// <summary>The law of a return given its volatility; normal by default.</summary>
    public ErrorLaw ErrorLaw
    {
        get => ModelRegistry.LawOf(Specification.Observation);
        init => Specification = Specification with { Observation = ModelRegistry.Observation(Guard.Defined(value, nameof(ErrorLaw))) };
    }

    /// <summary>Whether the mean return is β times the volatility.</summary>
    public bool InMean { get => Specification.InMean; init => Specification = Specification with { InMean = value }; }

    /// <summary>
    /// Whether the autoregression is that of the variance's Box-Cox transform, with power δ, rather than its logarithm's.
    /// </summary>
    public bool BoxCox
    {
        get => Specification.State is BoxCoxState;
        init => Specification = Specification with { State = ModelRegistry.State(Components, value) };
    }

    /// <summary>The number of autoregressions that add up to the log variance, up to 4. More than one make a superposition.</summary>
    public int Components
    {
        get => Specification.State.Components;
        init => Specification = Specification with
        {
            State = ModelRegistry.State(Guard.InRange(value, 1, Parameter.MaxComponents, nameof(Components)), BoxCox),
        };
    }

    /// <summary>The mean equation; <see cref="MeanEquation.Zero"/> by default.</summary>
    public MeanEquation Mean
    {
        get => Specification.Mean;
        init => Specification = Specification with { Mean = value ?? throw new ArgumentNullException(nameof(value)) };
    }

    /// <summary>
    /// Regressors that add to each day's log variance, with the parameters <c>v1</c>, <c>v2</c> and so on; none by default. Only the guided
    /// samplers fit them.
    /// </summary>
    public VarianceRegressors VarianceRegressors
    {
        get => Specification.VarianceRegressors;
        init => Specification = Specification with { VarianceRegressors = value ?? throw new ArgumentNullException(nameof(value)) };
    }

    /// <summary>
    /// What is observed beside each return; nothing by default. A measure adds the parameters <c>m_bias</c>, <c>m_sign</c>, <c>m_size</c>
    /// and <c>m_noise</c>, and the model then takes <see cref="MeasuredReturns"/>.
    /// </summary>
    public MeasureKind Measure
    {
        get => Specification.Measure;
        init => Specification = Specification with { Measure = Guard.Defined(value, nameof(Measure)) };
    }

    /// <summary>The prior; <see cref="Priors.Stochvol"/> by default.</summary>
    public Priors Priors
    {
        get => Specification.Priors;
        init => Specification = Specification with { Priors = value ?? throw new ArgumentNullException(nameof(value)) };
    }

    /// <summary>
    /// Whether a return of exactly zero counts as observed. By default it counts as missing: it usually means a closed market or a stale
    /// price, and its likelihood grows without bound as the volatility falls.
    /// </summary>
    public bool KeepZeros { get; init; }

    /// <summary>
    /// Whether the series' mean is subtracted first, after the zeros have been found. By default returns are used as given.
    /// </summary>
    public bool Demean { get; init; }

    /// <summary>The names of the model's parameters, fixed ones included.</summary>
    public IReadOnlyList<string> ParameterNames => Array.ConvertAll(Parameters, parameter => parameter.Name);

    /// <summary>The parameters that <see cref="Fix"/> has held, by name.</summary>
    public IReadOnlyDictionary<string, double> FixedValues =>
        Parameters.Where(IsFixed).ToDictionary(parameter => parameter.Name, parameter => Specification.FixedValues[parameter]);

    internal Specification Specification { get; init; } = ModelRegistry.Sv;

    internal Parameter[] Parameters => Specification.Parameters;

    /// <summary>What follows the name in a text for people.</summary>
    internal string MeasureWords =>
        Measure switch { MeasureKind.None => "", MeasureKind.Range => " with the range", _ => " with a measure" };

    /// <summary>The same for any variance regressors.</summary>
    internal string VarianceWords => Specification.HasVarianceRegressors ? $", variance regressors {VarianceRegressors}" : "";

    internal string[] HyperparameterNames => (Specification.Observation as IEstimatedLaw)?.HyperparameterNames ?? [];

    /// <summary>
    /// The model called <c>sv</c>, <c>asv</c>, <c>svm</c>, <c>svml</c> or <c>superposition</c>, followed by <c>-t</c>, <c>-g</c>,
    /// <c>-dp</c> or <c>-su</c> for its errors and by <c>-boxcox</c>, if it has them. The name <c>risk</c> gives <see cref="Risk"/>.
    /// </summary>
    /// <exception cref="ArgumentException">There is no such model, or its parts do not go together.</exception>
    public static SvModel FromName(string name) => new() { Specification = ModelRegistry.Parse(name) };

    /// <summary>A copy that holds one of <see cref="ParameterNames"/> at a value.</summary>
    public SvModel Fix(string name, double value)
    {
        Parameter parameter = Find(name);
        parameter.Check(value, nameof(value));
        return this with { Specification = Specification with { FixedValues = Specification.FixedValues.With(parameter, value) } };
    }

    /// <summary>Gathers a value for each of the model's parameters, for values that come by name.</summary>
    /// <exception cref="ArgumentException">A parameter is missing, unknown or out of range.</exception>
    public SvParameters ToParameters(IReadOnlyDictionary<string, double> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        SvParameters parameters = values.Aggregate(default(SvParameters), (all, one) => all.With(Find(one.Key), one.Value));
        return ParameterNames.FirstOrDefault(name => !values.ContainsKey(name)) is { } missing
            ? throw Guard.Argument(nameof(values), $"{missing} has no value; the model {Name} needs {string.Join(", ", ParameterNames)}.")
            : Specification.Checked(parameters);
    }

    /// <summary>
    /// Draws from the exact posterior until every parameter meets the options' ESS target with an R-hat of at most 1.01. The result
    /// depends on the returns, the model and the options alone, and not on the number of threads.
    /// </summary>
    /// <param name="returns">The returns, oldest first; NaN for a missing day.</param>
    /// <param name="options">How to run; the defaults suit most series.</param>
    /// <param name="progress">Told about a hundred times in the course of a run, from the calling thread.</param>
    /// <param name="cancellationToken">Checked before every sweep.</param>
    /// <exception cref="SeriesException">The series is constant, too short or too long, or has an infinite value.</exception>
    /// <exception cref="ArgumentException">The options contradict each other or exceed a limit.</exception>
    /// <exception cref="OperationCanceledException">The fit was cancelled.</exception>
    public SvFit Fit(
        ReadOnlySpan<double> returns,
        FitOptions? options = null,
        IProgress<FitProgress>? progress = null,
        CancellationToken cancellationToken = default) => FitSeries(Prepare(returns), options, progress, cancellationToken);

    /// <summary>The same for a model with a <see cref="Measure"/>.</summary>
    /// <exception cref="SeriesException">The series cannot be fitted or has few measures, or the model has no measure.</exception>
    /// <exception cref="ArgumentException">The options contradict each other or exceed a limit.</exception>
    /// <exception cref="OperationCanceledException">The fit was cancelled.</exception>
    [OverloadResolutionPriority(AfterReturnsAlone)]
    public SvFit Fit(
        MeasuredReturns returns,
        FitOptions? options = null,
        IProgress<FitProgress>? progress = null,
        CancellationToken cancellationToken = default) => FitSeries(Prepare(returns), options, progress, cancellationToken);

    /// <summary>
    /// Fits many series on every lane and core, in bounded memory. Each runs until it meets its own target, and gets the very result
    /// that <c>Fit</c> would give it, whatever else is in the batch. One that cannot be fitted gets a reason, and the rest go on.
    /// </summary>
    /// <param name="series">The series, which are read as they are needed. Sorting them by length saves a little time.</param>
    /// <param name="onResult">Called as each series finishes, on the thread that fitted it, so from several threads at once.</param>
    /// <param name="options">The options of every fit.</param>
    /// <param name="cancellationToken">Checked before every sweep.</param>
    /// <exception cref="ArgumentException">The options contradict each other or exceed a limit.</exception>
    /// <exception cref="OperationCanceledException">The batch was cancelled.</exception>
    public void FitBatch(
        IEnumerable<BatchSeries> series, Action<BatchResult> onResult, FitOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(series);
        ArgumentNullException.ThrowIfNull(onResult);
        BatchWorker.RunAll(this, series, onResult, options ?? new(), cancellationToken);
    }

    /// <summary>Simulates a series that starts from the stationary law of h, for at most as many days as any regressors have.</summary>
    /// <exception cref="ArgumentException">A parameter or the length is out of range.</exception>
    public SimulatedSeries Simulate(SvParameters parameters, int length, long seed = FitOptions.DefaultSeed)
    {
        const int MaxLength = 10_000_000;
        double[] returns = new double[Guard.InRange(length, 1, MaxLength, nameof(length))];
        double[] logVariance = new double[length];
        RandomStream random = new(seed, RandomStream.Simulation);
        if (length > Specification.DaysCovered)
        {
            throw new ArgumentOutOfRangeException(nameof(length), FormattableString.Invariant(
                $"length is {length}, and the regressors have {Specification.DaysCovered} rows; give a row for each day."));
        }

        FixedModel model = Specification.At(Checked(parameters));
        double[] measures = new double[model.HasMeasure ? length : 0];
        PathState start = Simulator.Stationary(model, random);
        Simulator.Run(model, start, new MeanTracker(Mean), VarianceRegressors.Track(), random, returns, logVariance, measures);
        return Array.TrueForAll(returns, double.IsFinite) && Array.TrueForAll(measures, double.IsFinite)
            ? new(returns, logVariance, measures)
            : throw Guard.Argument(nameof(parameters), $"The simulated returns overflow; lower mu, phi or sigma.");
    }

    /// <summary>A filter for live returns at fixed parameters, which has already seen <paramref name="history"/>.</summary>
    /// <exception cref="ArgumentException">A parameter is out of range, or the options ask for posterior draws.</exception>
    /// <exception cref="SeriesException">The history is too long or has an infinite value.</exception>
    public VolatilityFilter CreateFilter(SvParameters parameters, ReadOnlySpan<double> history = default, FilterOptions? options = null) =>
        FilterSeries(Prepare(history), parameters, options);

    /// <summary>The same for a model with a <see cref="Measure"/>.</summary>
    /// <exception cref="ArgumentException">A parameter is out of range, or the options ask for posterior draws.</exception>
    /// <exception cref="SeriesException">The history is too long or has an infinite value, or the model has no measure.</exception>
    [OverloadResolutionPriority(AfterReturnsAlone)]
    public VolatilityFilter CreateFilter(SvParameters parameters, MeasuredReturns history, FilterOptions? options = null) =>
        FilterSeries(Prepare(history), parameters, options);

    /// <summary>
    /// The log likelihood of the returns at fixed parameters. The grid filter's is exact. The particle filter's is from the mean
    /// likelihood of sixteen independent runs, whose scatter gives the standard error. Where an extreme return leaves either only
    /// approximate, as under a superposition, <see cref="Estimate.IsApproximate"/> says so.
    /// </summary>
    /// <exception cref="ArgumentException">A parameter is out of range, or the options ask for posterior draws.</exception>
    /// <exception cref="SeriesException">The series is too long or has an infinite value.</exception>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    public Estimate LogLikelihood(
        ReadOnlySpan<double> returns, SvParameters parameters, FilterOptions? options = null,
        CancellationToken cancellationToken = default) => LogLikelihoodOf(Prepare(returns), parameters, options, cancellationToken);

    /// <summary>
    /// The same for a model with a <see cref="Measure"/>: that of the returns and the log measures together, so it cannot be compared
    /// with that of a model without one.
    /// </summary>
    /// <exception cref="ArgumentException">A parameter is out of range, or the options ask for posterior draws.</exception>
    /// <exception cref="SeriesException">The series is too long or has an infinite value, or the model has no measure.</exception>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    [OverloadResolutionPriority(AfterReturnsAlone)]
    public Estimate LogLikelihood(
        MeasuredReturns returns, SvParameters parameters, FilterOptions? options = null,
        CancellationToken cancellationToken = default) => LogLikelihoodOf(Prepare(returns), parameters, options, cancellationToken);

    /// <summary>Forecasts each day's risk from the days before it alone, refitting as it goes, and tests the forecasts.</summary>
    /// <param name="returns">The returns, oldest first; NaN for a missing day.</param>
    /// <param name="options">The window, how often to refit, and the levels.</param>
    /// <param name="progress">Told the share of the refits that are done, from one thread at a time.</param>
    /// <param name="cancellationToken">Checked before every sweep.</param>
    /// <exception cref="SeriesException">The series does not reach past the first window, or that window cannot be fitted.</exception>
    /// <exception cref="OperationCanceledException">The backtest was cancelled.</exception>
    public Backtest Backtest(
        ReadOnlySpan<double> returns,
        BacktestOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default) => BacktestSeries(Prepare(returns), options ?? new(), progress, cancellationToken);

    /// <summary>The same for a model with a <see cref="Measure"/>. A day's measure is seen only after that day's forecast.</summary>
    /// <exception cref="SeriesException">The first window is too long or cannot be fitted, or the model has no measure.</exception>
    /// <exception cref="OperationCanceledException">The backtest was cancelled.</exception>
    [OverloadResolutionPriority(AfterReturnsAlone)]
    public Backtest Backtest(
        MeasuredReturns returns,
        BacktestOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default) => BacktestSeries(Prepare(returns), options ?? new(), progress, cancellationToken);

    /// <summary>The model's name, and any measure, mean equation, variance regressors and parameters held fixed.</summary>
    public override string ToString() =>
        Name + (Components > 2 ? $" of {Components}" : "") + MeasureWords + (Mean.Count > 0 ? $", mean {Mean}" : "")
        + VarianceWords + string.Concat(FixedValues.Select(held => FormattableString.Invariant($", {held.Key} = {held.Value}")));

    internal bool IsFixed(Parameter parameter) => Specification.IsFixed(parameter);

    internal PreparedSeries Prepare(ReadOnlySpan<double> returns) => Prepare(returns, []);

    /// <summary>The measures are empty if none were given.</summary>
    internal PreparedSeries Prepare(ReadOnlySpan<double> returns, ReadOnlySpan<double> measures)
    {
        if (Specification.Supported() is { InMean: true } or { Mean.Count: > 0 } && Demean)
        {
            throw new ArgumentException("This model estimates the returns' mean, so it cannot also demean them; drop one of the two.");
        }

        if (!returns.IsEmpty && measures.IsEmpty == Specification.HasMeasure)
        {
            throw measures.IsEmpty
                ? new SeriesException($"The model has a measure, and the returns have none; give their measures too, or drop the measure.")
                : new SeriesException($"The returns have measures, and the model has none; set its Measure, or give the returns alone.");
        }

        MeasureRules.CheckLength(measures.Length, Specification.HasMeasure ? returns.Length : 0);
        return new(returns, measures, KeepZeros, Demean, Specification);
    }

    internal SvFit FitSeries(PreparedSeries series, FitOptions? options, IProgress<FitProgress>? progress, CancellationToken cancellation)
    {
        series.CheckFittable();
        return SingleFit.Run(this, series, new RunPlan(Specification, options ?? new(), series.Values.Length), progress, cancellation);
    }

    internal VolatilityFilter FilterSeries(PreparedSeries history, SvParameters parameters, FilterOptions? options)
    {
        FilterBank bank = new(Specification, [Checked(parameters)], WithoutDraws(options));
        return new(this, history.Summary.RemovedMean, bank.Condition(history)) { End = history.End };
    }

    internal Estimate LogLikelihoodOf(
        PreparedSeries series, SvParameters parameters, FilterOptions? options, CancellationToken cancellation) =>
        Likelihood.Estimate(
            ReducedSeries.Of(Specification, series, Checked(parameters)), Specification.At(parameters), WithoutDraws(options),
            cancellation);

    internal Backtest BacktestSeries(
        PreparedSeries series, BacktestOptions options, IProgress<double>? progress, CancellationToken cancellation) =>
        BacktestRun.Execute(new SeriesBacktest(this, series, options), options, progress, cancellation);

    internal void CheckBatchable()
    {
        if (Mean.RegressorCount > 0)
        {
            throw new ArgumentException(
                "Regressors of the mean belong to one series' days, so batches and backtests cannot use them; drop them.");
        }
    }

    internal Parameter Find(string name) => Specification.Find(name);

    /// <summary>Why the model has no marginal likelihood by a method, if it has none.</summary>
    internal string? WhyNoEvidence(MarginalLikelihoodMethod method) =>
        Specification.Observation.IsNonparametric ? $"{Name} has no marginal likelihood here; compare its predictive scores."
        : method == MarginalLikelihoodMethod.Chib && Specification.HasVarianceRegressors
        ? "Chib's method does not take variance regressors; use the importance method."
        : method == MarginalLikelihoodMethod.Chib && Parameters.Any(parameter => parameter.Slot > Parameter.Rho.Slot)
        ? $"Chib's method is for sv and asv without a mean equation{(Specification.HasMeasure ? " or a measure" : "")}; "
            + $"use the importance method for {Name}."
        : null;

    private PreparedSeries Prepare(MeasuredReturns returns)
    {
        ArgumentNullException.ThrowIfNull(returns);
        return Prepare(returns.Returns, returns.Measures);
    }

    private SvParameters Checked(SvParameters parameters) => Specification.Complete(parameters);

    private static FilterOptions WithoutDraws(FilterOptions? options) => options?.ParameterDraws > 0
        ? throw Guard.Argument(nameof(options), $"Fixed parameters have no posterior draws; make the filter from a fit, or ask for none.")
        : options ?? new();
}
