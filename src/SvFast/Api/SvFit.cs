using SvFast.Comparison;
using SvFast.Filters;
using SvFast.Models;
using SvFast.Parameters;
using SvFast.Risk;

namespace SvFast;

/// <summary>The posterior of a model given a series. It is immutable, and safe to share between threads.</summary>
public sealed class SvFit
{
    // With a posterior of φ wider than this, its draws disagree on whether a shock lasts days or weeks.
    private const double WidestPhi = 0.1;

    private IReadOnlyList<string> _warnings = [];

    internal SvFit(SvModel model, PreparedSeries series, FitOptions options, PosteriorDraws draws, FitDiagnostics diagnostics)
    {
        Model = model;
        Prepared = series;
        Options = options;
        Draws = draws;
        Diagnostics = diagnostics;
        EndState = new(FindEndState);
    }

    /// <summary>The model that was fitted.</summary>
    public SvModel Model { get; }

    /// <summary>The options of the run.</summary>
    public FitOptions Options { get; }

    /// <summary>A copy of the returns as they were given.</summary>
    public ReadOnlySpan<double> Returns => Prepared.Given;

    /// <summary>A copy of the measures as they were given; empty for a model without one.</summary>
    public ReadOnlySpan<double> Measures => Prepared.GivenMeasures;

    /// <summary>How many returns were used, missing and zero.</summary>
    public SeriesSummary Series => Prepared.Summary;

    /// <summary>A summary of each parameter, in the model's order.</summary>
    public IReadOnlyList<ParameterSummary> Parameters { get; internal init => field = value.ToValueList(); } = [];

    /// <summary>The posterior mean of every parameter.</summary>
    public SvParameters PosteriorMean =>
        Parameters.Aggregate(new SvParameters { ErrorMixture = ErrorMixture }, (all, one) => all.With(one.Name, one.Mean));

    /// <summary>For a model that estimates the errors' law, such as <c>sv-dp</c>, its posterior mean; otherwise null.</summary>
    public ErrorMixture? ErrorMixture { get; internal init; }

    /// <summary>
    /// For such a model, summaries of <c>clusters</c>, <c>mass</c>, <c>smoothness</c> and <c>variance</c>; otherwise empty. They mix more
    /// slowly than the parameters, and a run does not wait for them.
    /// </summary>
    public IReadOnlyList<ParameterSummary> Hyperparameters { get; internal init => field = value.ToValueList(); } = [];

    /// <summary>The parameters' draws.</summary>
    public PosteriorDraws Draws { get; }

    /// <summary>The volatility of each day of the series, missing days included, with its credible band.</summary>
    public IReadOnlyList<VolatilityEstimate> Volatility { get; internal init => field = value.ToValueList(); } = [];

    /// <summary>Whether the run converged, and how its moves fared.</summary>
    public FitDiagnostics Diagnostics { get; }

    /// <summary>Reasons to doubt the data or the run, in plain words. Empty if there are none.</summary>
    public IReadOnlyList<string> Warnings { get => _warnings; internal init => _warnings = value.ToValueList(); }

    /// <summary>The date of the last return, if the fit was given dates.</summary>
    public DateTime? LastDate => Prepared.End.Date;

    /// <summary>The price at the end of the series, if the fit was given it.</summary>
    public double? LastPrice => Prepared.End.Price;

    /// <summary>The number of returns in a year, such as 252, if the dates show it. Its root annualises a volatility.</summary>
    public double? PeriodsPerYear => Prepared.End.Calendar?.PeriodsPerYear;

    internal PreparedSeries Prepared { get; private set; }

    /// <summary>
    /// The state of the default filter after the series. A fresh fit finds it on first use, and a loaded one has it from its file. It is
    /// null if the model has no grid filter, or if release 1.0 saved the fit.
    /// </summary>
    internal Lazy<StoredState?> EndState { get; init; }

    /// <summary>The summary of one parameter, such as <c>phi</c>.</summary>
    public ParameterSummary this[string name] => Parameters[Draws.IndexOf(name)];

    /// <summary>One of the <see cref="Draws"/> of all the parameters, from 0. Any error mixture is the posterior mean.</summary>
    public SvParameters GetDraw(int index) => Model.Parameters.Zip(Draws.Row(index))
        .Aggregate(new SvParameters { ErrorMixture = ErrorMixture }, (all, one) => all.With(one.First, one.Second));

    /// <summary>
    /// A copy that knows its series' dates and last price. Its warnings then name days by date, and its filters check each
    /// <see cref="Tick"/> against the last date and the calendar, and take prices. A saved fit keeps all that.
    /// </summary>
    /// <param name="dates">The date of each return, or none.</param>
    /// <param name="lastPrice">The price at the end of the series, if its returns are log returns in percent.</param>
    /// <exception cref="ArgumentException">There are dates but not one for each return, or the price is not positive.</exception>
    public SvFit WithDates(IReadOnlyList<DateTime> dates, double? lastPrice = null)
    {
        ArgumentNullException.ThrowIfNull(dates);
        var copy = (SvFit)MemberwiseClone();
        copy.Prepared = Prepared.WithDates(dates, lastPrice);
        copy._warnings = copy.Prepared.ScreeningWarnings().Union(Warnings.Except(Prepared.ScreeningWarnings())).ToArray().AsReadOnly();
        return copy;
    }

    /// <summary>
    /// A filter for the returns that follow the fitted series: at the posterior mean or, if the options ask, over a bank of posterior
    /// draws.
    /// </summary>
    public VolatilityFilter CreateFilter(FilterOptions? options = null)
    {
        options ??= new();
        SvParameters[] parameters = options.ParameterDraws == 0 ? [PosteriorMean] : Resample(options.ParameterDraws);
        bool isTooWide = options.ParameterDraws == 0 && this[Parameter.Phi.Name].StandardDeviation > WidestPhi;
        return new(Model, Series.RemovedMean, Condition(new(Model.Specification, parameters, options)))
        {
            End = Prepared.End,
            Warnings = isTooWide
                ? ["The posterior of phi is too wide for its mean to stand in for it, so the risk after a shock may be far too low. "
                    + "Carry parameter draws (--parameter-draws 100), or use the daily prior."]
                : [],
        };
    }

    /// <summary>Volatility and risk for each of the days after the fitted series, with the parameters' uncertainty included.</summary>
    /// <exception cref="OperationCanceledException">The forecast was cancelled.</exception>
    /// <exception cref="InvalidOperationException">The model has regressors, and they end before the horizon.</exception>
    public IReadOnlyList<Forecast> Forecast(ForecastOptions? options = null, CancellationToken cancellationToken = default) =>
        CreateFilter(new() { ParameterDraws = FilterOptions.ForecastDraws }).Forecast(options, cancellationToken);

    /// <summary>
    /// The log of the probability density of the series under the model and its prior. The difference between two models' values on the
    /// same series is the log of their Bayes factor. It uses the seed and the threads of the fit's options. With a measure, the series
    /// is the returns and the log measures together, so only models of the same measures can be compared.
    /// </summary>
    /// <exception cref="InvalidOperationException">The fit has too few distinct draws to describe its posterior.</exception>
    /// <exception cref="NotSupportedException">
    /// The model estimates the errors' law, or Chib's method is asked of a model other than <c>sv</c> and <c>asv</c>.
    /// </exception>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    public Estimate LogMarginalLikelihood(
        MarginalLikelihoodMethod method = MarginalLikelihoodMethod.Importance,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default)
    {
        Guard.Defined(method, nameof(method));
        if (Model.WhyNoEvidence(method) is { } reason)
        {
            throw new NotSupportedException(reason);
        }

        ParameterSpace space = new(Model.Specification, role: null);
        if (space.Dimension == 0)
        {
            return Model.LogLikelihoodOf(Prepared, PosteriorMean, options: null, cancellationToken);
        }

        if (method == MarginalLikelihoodMethod.Importance && Diagnostics.Sampler == Sampler.Guided
            && GuidedEvidence.Estimate(this, progress, cancellationToken) is { } fromWeights)
        {
            return fromWeights;
        }

        FittedProposal proposal = new(space, this);
        return method == MarginalLikelihoodMethod.Chib
            ? ChibEvidence.Estimate(this, proposal, progress, cancellationToken)
            : ImportanceEvidence.Estimate(this, proposal, progress, cancellationToken);
    }

    /// <summary>How well the model, at its posterior mean, predicts each day of the fitted series from the days before.</summary>
    public PredictiveScores ScorePredictions() => PredictiveScores.Of(Prepared, Model.Specification, PosteriorMean);

    /// <summary>The residual of each day, forecast from the days before it at the posterior mean; null for a missing day.</summary>
    public IReadOnlyList<Residual?> GetResiduals() =>
        [.. ForecastInSample([]).Select(day => day.Pit is { } pit ? new Residual(pit) : (Residual?)null)];

    /// <summary>A table of the parameters' summaries, for people to read.</summary>
    public override string ToString() => ParameterSummary.Table([.. Parameters, .. Hyperparameters], Model.FixedValues.ContainsKey);

    /// <summary>Equally weighted draws, evenly spaced through the chains.</summary>
    internal SvParameters[] Resample(int count) => Array.ConvertAll(Draws.Resample(count), GetDraw);

    /// <summary>The one-day forecasts of the fitted series at the posterior mean, with a long position's risk at some levels.</summary>
    internal BacktestDay[] ForecastInSample(double[] levels)
    {
        SeriesBacktest.Filter filter = new(CreateFilterAtStart(), Prepared);
        return [.. Prepared.Given.Select((y, day) => BacktestDay.Take(filter, day, y, levels, PositionSide.Long))];
    }

    /// <summary>A filter at the posterior mean that has seen nothing yet, to replay the fitted series.</summary>
    internal VolatilityFilter CreateFilterAtStart() => new(Model, Series.RemovedMean, new(Model.Specification, [PosteriorMean], new()));

    /// <summary>Brings a new bank to the end of the series.</summary>
    private FilterBank Condition(FilterBank bank)
    {
        if (bank.Options is { ParameterDraws: 0, Kind: FilterKind.Grid } && EndState.Value is { } end)
        {
            return bank.Resume(end, Prepared);
        }

        // Replaying the series for every draw would take longer than a guided fit did. Other fits keep their released forecasts to the bit.
        return Diagnostics.Sampler.IsGuided() && bank.Options is { ParameterDraws: > 1, Kind: FilterKind.Grid }
            ? bank.ConditionFrom(Model.Specification.At(PosteriorMean), Prepared)
            : bank.Condition(Prepared);
    }

    private StoredState? FindEndState() => Model.Components == 1 && GridSize.IsFeasible(Model.Specification.At(PosteriorMean))
        ? new(new FilterBank(Model.Specification, [PosteriorMean], new()).Condition(Prepared).Filters[0].State)
        : null;
}
