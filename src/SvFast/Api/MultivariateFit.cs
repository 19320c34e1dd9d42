using SvFast.Multivariate;
using SvFast.Parameters;

namespace SvFast;

/// <summary>The posterior of a multivariate model. It is immutable, and safe to share between threads.</summary>
public sealed class MultivariateFit
{
    internal MultivariateFit(
        MultivariateStructure structure, PreparedMatrix prepared, FitOptions options, PosteriorDraws draws, FitDiagnostics diagnostics)
    {
        Structure = structure;
        Prepared = prepared;
        Options = options;
        Draws = draws;
        Diagnostics = diagnostics;
    }

    /// <summary>The model that was fitted.</summary>
    public MultivariateModel Model => Structure.Model;

    /// <summary>The options of the run.</summary>
    public FitOptions Options { get; }

    /// <summary>The returns as they were given.</summary>
    public ReturnMatrix Returns => Prepared.Given;

    /// <summary>For each series, how many returns were used, missing and zero.</summary>
    public IReadOnlyList<SeriesSummary> Series => Prepared.Summaries;

    /// <summary>A summary of each parameter.</summary>
    public IReadOnlyList<ParameterSummary> Parameters { get; internal init => field = value.ToValueList(); } = [];

    /// <summary>The posterior mean of every parameter.</summary>
    public MultivariateParameters PosteriorMean => field ??= new(Structure, [.. Parameters.Select(parameter => parameter.Mean)]);

    /// <summary>The parameters' draws.</summary>
    public PosteriorDraws Draws { get; }

    /// <summary>Whether the run converged, and how its moves fared.</summary>
    public FitDiagnostics Diagnostics { get; }

    /// <summary>Reasons to doubt the data or the run, in plain words. Empty if there are none.</summary>
    public IReadOnlyList<string> Warnings { get; internal init => field = value.ToValueList(); } = [];

    internal MultivariateStructure Structure { get; }

    /// <summary>The number of factors that the returns suggest, if the model has any.</summary>
    internal int? SuggestedFactors => field ??= Structure.SuggestFactors(Prepared.Standardise());

    internal PreparedMatrix Prepared { get; }

    internal CovariancePaths Paths { get; init; } = null!;

    /// <summary>A column for each state on the day after the last, with a row for each of the draws.</summary>
    internal double[][] NextStates { get; init; } = [];

    /// <summary>The summary of one parameter, such as <c>phi[Energy]</c>.</summary>
    public ParameterSummary this[string name] => Parameters[Draws.IndexOf(name)];

    /// <summary>One of the <see cref="Draws"/> of all the parameters, from 0.</summary>
    public MultivariateParameters GetDraw(int index) => new(Structure, Draws.Row(index));

    /// <summary>The posterior mean of the covariance matrix of one day's returns, from day 0.</summary>
    public double[,] GetCovariance(int day) => MomentsOf(day, asCorrelations: false).ToMatrix();

    /// <summary>The posterior mean of their correlation matrix.</summary>
    public double[,] GetCorrelation(int day) => MomentsOf(day, asCorrelations: true).ToMatrix();

    /// <summary>The covariance matrix of each coming day's returns, with the parameters' uncertainty included.</summary>
    /// <exception cref="OperationCanceledException">The forecast was cancelled.</exception>
    public IReadOnlyList<double[,]> ForecastCovariance(int horizon = 1, CancellationToken cancellationToken = default) =>
        Forecaster().Covariances(horizon, cancellationToken);

    /// <summary>The volatility and risk of the weighted sum of the returns, with the parameters' uncertainty included.</summary>
    /// <exception cref="ArgumentException">There is not one finite weight for each series, or all are zero.</exception>
    /// <exception cref="OperationCanceledException">The forecast was cancelled.</exception>
    public IReadOnlyList<Forecast> Forecast(
        ReadOnlySpan<double> weights, ForecastOptions? options = null, CancellationToken cancellationToken = default) =>
        Forecaster().Portfolio(weights.ToArray(), options ?? new(), cancellationToken);

    /// <summary>A filter at the posterior mean, for the days that follow. It starts from the fit's own draws.</summary>
    /// <exception cref="ArgumentException">The options ask for posterior draws, or for a filter that the model lacks.</exception>
    public MultivariateFilter CreateFilter(FilterOptions? options = null)
    {
        MultivariateParameters parameters = PosteriorMean;
        PanelFilter state = PanelFilter.Create(parameters, options ?? new())
            .Start(Draws, draw => Structure.Recentre(Draws.Columns, draw, parameters.Values, NextState(draw)));
        return new(Model, parameters, Prepared.RemovedMeans, state);
    }

    /// <summary>A table of the parameters' summaries, for people to read.</summary>
    public override string ToString() => ParameterSummary.Table(Parameters, _ => false);

    internal ReturnMoments MomentsOf(int day, bool asCorrelations) =>
        Paths.At(Guard.InRange(day, 0, Returns.Days - 1, nameof(day)), PosteriorMean, asCorrelations);

    private double[] NextState(int draw) => Array.ConvertAll(NextStates, column => column[draw]);

    internal MultivariateForecaster Forecaster()
    {
        const int MostDraws = 4000;
        int[] draws = Draws.Resample(Math.Min(MostDraws, Draws.Count));
        DrawnOrigin origin = new(Structure, Array.ConvertAll(draws, draw => (Draws.Row(draw), NextState(draw))));
        return new(Structure, origin, Prepared.RemovedMeans);
    }
}
