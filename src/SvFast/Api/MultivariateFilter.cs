using SvFast.Diagnostics;
using SvFast.Models;
using SvFast.Multivariate;
using SvFast.Observations;
using SvFast.Parameters;
using SvFast.Risk;

namespace SvFast;

/// <summary>
/// Daily updates of a portfolio's risk without a refit: a filter at fixed parameters. Make one with
/// <see cref="MultivariateFit.CreateFilter"/> or <see cref="MultivariateModel.CreateFilter"/>.
/// </summary>
/// <remarks>
/// <see cref="Update"/>, <see cref="GetVolatility"/> and <c>GetRisk</c> allocate nothing. An instance is for one thread at a time,
/// even to read from.
/// </remarks>
public sealed class MultivariateFilter
{
    private readonly double[] _centred, _projectedWeights;

    // The law of the portfolio that was last asked about, and the state's step then. It serves the volatility and every level of risk.
    private (PortfolioLaw Law, long Step)? _projected;

    internal MultivariateFilter(MultivariateModel model, MultivariateParameters parameters, double[] removedMeans, PanelFilter state)
    {
        Model = model;
        Parameters = parameters;
        RemovedMeans = removedMeans;
        State = state;
        _centred = new double[removedMeans.Length];
        _projectedWeights = new double[removedMeans.Length];
    }

    /// <summary>The model, which also says what becomes of zeros.</summary>
    public MultivariateModel Model { get; }

    /// <summary>The parameters, and the series' names.</summary>
    public MultivariateParameters Parameters { get; }

    /// <summary>The number of calls of <see cref="Update"/>.</summary>
    public long Count { get; internal set; }

    /// <summary>The sum of those days' log predictive densities.</summary>
    public double LogLikelihood { get; internal set; }

    /// <summary>
    /// The effective number of particles after the last day's reweighting. Where it is often under a hundred, use more or refit. The
    /// factorised filter has no weights to lose, and always gives the default number of particles.
    /// </summary>
    public double EffectiveParticles => State.EffectiveCount;

    /// <summary>
    /// Whether the last day left fewer than 20 effective particles, so that the risk is unreliable. Use the factorised filter, or refit.
    /// </summary>
    public bool HasCollapsed => State.HasCollapsed;

    /// <summary>The algorithm: particles, or the factorised filter.</summary>
    public FilterKind Kind => State.Options.Kind!.Value;

    internal PanelFilter State { get; }

    /// <summary>The means that a demeaning model takes off the series' returns, and adds back to the risk.</summary>
    internal double[] RemovedMeans { get; }

    /// <summary>Takes in a return for each series, of which any may be NaN, and returns the log of their predictive density.</summary>
    /// <exception cref="ArgumentException">There is not one return for each series, or one is infinite. Nothing changes.</exception>
    public double Update(ReadOnlySpan<double> returns)
    {
        if (returns.Length != _centred.Length)
        {
            throw Guard.Argument(nameof(returns), $"{returns.Length} returns were given; give one for each of {_centred.Length} series.");
        }

        for (int i = 0; i < returns.Length; i++)
        {
            ReturnRules.Check(returns[i], null);
            _centred[i] = ReturnRules.Prepare(returns[i], Model.KeepZeros, RemovedMeans[i]);
        }

        double logDensity = State.Update(_centred);
        Count++;
        LogLikelihood += logDensity;
        return logDensity;
    }

    /// <summary>The standard deviation of the weighted sum of the next returns.</summary>
    /// <exception cref="ArgumentException">There is not one finite weight for each series, or all are zero.</exception>
    public double GetVolatility(ReadOnlySpan<double> weights) => Math.Sqrt(Projected(weights).Variance);

    /// <summary>That sum's value at risk and expected shortfall, at a tail probability such as 0.01.</summary>
    /// <exception cref="ArgumentException">The weights or the level are out of range.</exception>
    public RiskMeasure GetRisk(ReadOnlySpan<double> weights, double level) => GetRisk(weights, level, PositionSide.Long);

    /// <summary>The same for a long or a short position in the whole portfolio.</summary>
    /// <exception cref="ArgumentException">The weights, the level or the side are out of range.</exception>
    public RiskMeasure GetRisk(ReadOnlySpan<double> weights, double level, PositionSide side) => GetRisk(weights, level, side, null);

    /// <summary>The same with the amounts that a position would lose, whose return is taken to be the weighted sum.</summary>
    /// <exception cref="ArgumentException">The weights, the level or the side are out of range.</exception>
    public RiskMeasure GetRisk(ReadOnlySpan<double> weights, double level, PositionSide side, Position? position) => RiskMeasure.Of(
        Projected(weights), RiskMeasure.CheckLevel(level, nameof(level)), Moments.Dot(weights, RemovedMeans),
        RiskMeasure.CheckSide(side, nameof(side)), position);

    /// <summary>The volatility and the risk at a level, shared out among the holdings and between the factors and the residuals.</summary>
    /// <exception cref="ArgumentException">The weights, the level or the side are out of range.</exception>
    public RiskContributions GetContributions(
        ReadOnlySpan<double> weights, double level, PositionSide side = PositionSide.Long, Position? position = null)
    {
        RiskMeasure risk = GetRisk(weights, level, side, position);
        return new EulerAllocation(State.Structure, weights.ToArray(), RemovedMeans, side).Of(Projected(weights), 1, [risk])[0];
    }

    /// <summary>The covariance matrix of each coming day's returns.</summary>
    /// <exception cref="OperationCanceledException">The forecast was cancelled.</exception>
    public IReadOnlyList<double[,]> ForecastCovariance(int horizon = 1, CancellationToken cancellationToken = default) =>
        Forecaster().Covariances(horizon, cancellationToken);

    /// <summary>The volatility and risk of the weighted sum of the returns, for each of the coming days.</summary>
    /// <exception cref="ArgumentException">There is not one finite weight for each series, or all are zero.</exception>
    /// <exception cref="OperationCanceledException">The forecast was cancelled.</exception>
    public IReadOnlyList<Forecast> Forecast(
        ReadOnlySpan<double> weights, ForecastOptions? options = null, CancellationToken cancellationToken = default) =>
        Forecaster().Portfolio(weights.ToArray(), options ?? new(), cancellationToken);

    /// <summary>An independent copy, on which to try a shock.</summary>
    public MultivariateFilter Clone() => Snapshot()();

    /// <summary>Notes the state as it is now. That costs far less than a copy, which the result makes when it is called.</summary>
    internal Func<MultivariateFilter> Snapshot()
    {
        (long steps, double effectiveCount, double[] states) = (State.Steps, State.EffectiveCount, State.GetStates());
        (long count, double logLikelihood) = (Count, LogLikelihood);
        return () =>
        {
            PanelFilter state = PanelFilter.Create(Parameters, State.Options).Restore(steps, effectiveCount, states);
            return new(Model, Parameters, RemovedMeans, state) { Count = count, LogLikelihood = logLikelihood };
        };
    }

    /// <summary>The predictive distribution function and log density of the weighted sum, at a value of it.</summary>
    internal DayScore Score(ReadOnlySpan<double> weights, double value)
    {
        PortfolioLaw law = Projected(weights);
        double centred = value - Moments.Dot(weights, RemovedMeans);
        return new(LossTail.Cdf(law, centred), law.LogDensity(centred));
    }

    /// <summary>The law of this portfolio's next return less its removed mean.</summary>
    private PortfolioLaw Projected(ReadOnlySpan<double> weights)
    {
        if (_projected?.Step != State.Steps || !weights.SequenceEqual(_projectedWeights))
        {
            PortfolioLaw.CheckWeights(weights, _centred.Length);
            weights.CopyTo(_projectedWeights);
            _projected = (State.Project(weights), State.Steps);
        }

        return _projected.Value.Law;
    }

    /// <summary>A forecaster projects portfolios of its own, so finish with it before calling this filter again.</summary>
    internal MultivariateForecaster Forecaster()
    {
        _projected = null;
        return new(State.Structure, State.ToOrigin(), RemovedMeans);
    }
}
