using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using SvFast.Filters;
using SvFast.Models;
using SvFast.Observations;
using SvFast.Parameters;
using SvFast.Risk;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast;

/// <summary>
/// Live volatility and risk: give it each new return, and ask for the next day's. Make one with <see cref="SvFit.CreateFilter"/> or
/// <c>SvModel.CreateFilter</c>.
/// </summary>
/// <remarks>
/// <see cref="Update"/>, <see cref="UpdateWithMeasure"/>, <see cref="Take"/>, <see cref="Volatility"/>, <c>GetRisk</c> and
/// <see cref="CopyFrom"/> allocate nothing and take no lock, and their code has been compiled by the time a filter exists. An instance is
/// for one thread at a time, even to read from; different instances, clones included, share nothing.
/// </remarks>
public sealed partial class VolatilityFilter
{
    private static readonly ConcurrentDictionary<Variant, bool> Compiled = [];

    internal VolatilityFilter(SvModel model, double removedMean, FilterBank bank, bool precompile = true)
    {
        Model = model;
        RemovedMean = removedMean;
        Bank = bank;
        _bankBefore = new(bank);
        if (precompile)
        {
            Variant variant =
                new(model.Name, !bank.MeanEquation.IsZero, HasMeasure, model.Specification.HasVarianceRegressors, bank.Options.Kind);
            Compiled.GetOrAdd(variant, _ => Precompile());
        }
    }

    /// <summary>The model, which also says what becomes of zeros.</summary>
    public SvModel Model { get; }

    /// <summary>The number of updates, missing days included.</summary>
    public long Count { get; internal set; }

    /// <summary>The sum of those returns' log predictive densities, which leave out any measures' own.</summary>
    public double LogLikelihood { get; internal set; }

    /// <summary>The standard deviation of the next return.</summary>
    /// <exception cref="InvalidOperationException">The model has regressors, and the next day's are not known.</exception>
    public double Volatility =>
        Math.Sqrt(End.HaltedDays == 0 ? Ready().Variance : ForecastHalt().Sum(day => day.Volatility * day.Volatility));

    /// <summary>The mean of the next return.</summary>
    /// <exception cref="InvalidOperationException">The model has regressors, and the next day's are not known.</exception>
    public double Mean => End.HaltedDays == 0 ? Ready().Mean + RemovedMean : ForecastHalt().Sum(day => day.Mean);

    /// <summary>
    /// The effective number of posterior draws. It starts at <see cref="FilterOptions.ParameterDraws"/> and falls as new returns favour
    /// some draws over others; refit when it has halved. It is one for a filter without draws.
    /// </summary>
    public double EffectiveDraws => Bank.Weights.Length * Diagnostics.ImportanceWeights.EffectiveShare(Bank.Weights);

    /// <summary>Reasons to doubt the filter itself, each with a remedy. Empty if there are none.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>
    /// The effective number of particles after the last day's reweighting; null for a grid. Under a hundred, the risk is rough. After an
    /// extreme return it is near one: the particles collapsed, and were drawn anew from a normal approximation of the prediction.
    /// </summary>
    public double? EffectiveParticles => Bank.EffectiveParticles;

    internal FilterBank Bank { get; }

    /// <summary>The mean that a demeaning model takes off each return, and adds back to the risk.</summary>
    internal double RemovedMean { get; }

    private bool HasMeasure => Model.Specification.HasMeasure;

    /// <summary>Takes in the next return, in the units of those before. NaN is a missing day.</summary>
    /// <exception cref="SeriesException">The return is infinite. The filter is as it was.</exception>
    /// <exception cref="InvalidOperationException">The model has a measure, or has regressors and the day's are not known.</exception>
    [MethodImpl(AggressiveOptimization)]
    public FilterStep Update(double value) => HasMeasure
        ? throw new InvalidOperationException("The model has a measure; call UpdateWithMeasure, with NaN if the day has none.")
        : UpdateWithMeasure(value, double.NaN);

    /// <summary>Takes in the next return and its measure, each in the units of those before.</summary>
    /// <param name="value">The return; NaN for a missing day.</param>
    /// <param name="measure">The measure, such as <see cref="MeasuredReturns.Range"/>; NaN or zero if the day has none.</param>
    /// <exception cref="SeriesException">A value is infinite, or the measure is negative. The filter is as it was.</exception>
    /// <exception cref="InvalidOperationException">
    /// The model has no measure and one is given, or it has regressors and the day's are not known.
    /// </exception>
    [MethodImpl(AggressiveOptimization)]
    public FilterStep UpdateWithMeasure(double value, double measure)
    {
        if (!double.IsNaN(measure) && !HasMeasure)
        {
            throw new InvalidOperationException("The model has no measure; give the return alone, or fit a model that has one.");
        }

        ReturnRules.Check(value, null);
        MeasureRules.Check(measure, null);
        Ready();
        ForgetTicks();
        return Step(value, measure);
    }

    /// <summary>The next return's value at risk and expected shortfall, at a tail probability such as 0.01.</summary>
    /// <exception cref="ArgumentException">The level is not between 1e-9 and 1 − 1e-9.</exception>
    [MethodImpl(AggressiveOptimization)]
    public RiskMeasure GetRisk(double level) => GetRisk(level, PositionSide.Long);

    /// <summary>The same for a long or a short position.</summary>
    /// <exception cref="ArgumentException">The level is not between 1e-9 and 1 − 1e-9, or the side is undefined.</exception>
    [MethodImpl(AggressiveOptimization)]
    public RiskMeasure GetRisk(double level, PositionSide side) => GetRisk(level, side, position: null);

    /// <summary>The same with the amounts that a position would lose, if one is given.</summary>
    /// <exception cref="ArgumentException">The level is not between 1e-9 and 1 − 1e-9, or the side is undefined.</exception>
    [MethodImpl(AggressiveOptimization)]
    public RiskMeasure GetRisk(double level, PositionSide side, Position? position)
    {
        RiskMeasure.CheckLevel(level, nameof(level));
        RiskMeasure.CheckSide(side, nameof(side));
        return End.HaltedDays == 0
            ? RiskMeasure.Of(Ready(), level, RemovedMean, side, position)
            : ForecastHalt(level, side, position)[^1].Risk[0];
    }

    /// <summary>
    /// Replaces the mean's regressors of the coming days, a row for each. A new filter has the model's rows that follow its history.
    /// </summary>
    /// <param name="rows">The values, row after row. They are not copied, so leave them as they are until they have been used.</param>
    /// <exception cref="ArgumentException">The values do not make whole rows, or one is not finite.</exception>
    public void SetRegressors(ReadOnlyMemory<double> rows) => Bank.MeanEquation.Regressors.Replace(rows);

    /// <summary>The same for the <see cref="SvModel.VarianceRegressors"/>. It allocates nothing.</summary>
    /// <inheritdoc cref="SetRegressors"/>
    public void SetVarianceRegressors(ReadOnlyMemory<double> rows) => Bank.VarianceRegressors.Replace(rows);

    /// <summary>Volatility and risk for each of the coming days, leverage included.</summary>
    /// <exception cref="OperationCanceledException">The forecast was cancelled.</exception>
    public IReadOnlyList<Forecast> Forecast(ForecastOptions? options = null, CancellationToken cancellationToken = default) =>
        Forecaster.Run(Bank, RemovedMean, options ?? new(), cancellationToken).AsReadOnly();

    /// <summary>Simulates the coming returns, for a Monte Carlo of your own.</summary>
    /// <param name="horizon">The number of days in a path.</param>
    /// <param name="returns">Receives as many whole paths as it holds, one after another.</param>
    /// <param name="logVariance">Empty, or as long as <paramref name="returns"/> to receive each day's h.</param>
    /// <param name="seed">The seed. A path depends on this and its number alone.</param>
    /// <param name="firstPath">The number of the first path, so that a large run can be taken in pieces.</param>
    public void SimulatePaths(
        int horizon, Span<double> returns, Span<double> logVariance = default, long seed = FitOptions.DefaultSeed, long firstPath = 0)
    {
        if (returns.Length % Guard.InRange(horizon, 1, ForecastOptions.MaxHorizon, nameof(horizon)) != 0
            || (!logVariance.IsEmpty && logVariance.Length != returns.Length))
        {
            throw Guard.Argument(nameof(returns), $"Give room for a whole number of paths of {horizon} days, the same in both spans.");
        }

        Bank.RequireRegressors(horizon);
        StateSampler sampler = new(Bank);
        RandomStream random = new(seed, RandomStream.Scenarios);
        for (int start = 0; start < returns.Length; start += horizon)
        {
            random.Seek(firstPath + (start / horizon));
            (int filter, PathState state) = sampler.Draw(random.NextUniform());
            Simulator.Run(
                Bank.Filters[filter].Model, state, Bank.MeanEquation, Bank.VarianceRegressors, random, returns.Slice(start, horizon),
                logVariance.IsEmpty ? [] : logVariance.Slice(start, horizon));
        }

        foreach (ref double y in returns)
        {
            y += RemovedMean;
        }
    }

    /// <summary>An independent copy, on which to try a shock.</summary>
    public VolatilityFilter Clone()
    {
        FilterBank bank = new(Model.Specification, [.. Bank.Filters.Select(filter => filter.Parameters)], Bank.Options);
        VolatilityFilter clone = new(Model, RemovedMean, bank) { Warnings = Warnings };
        clone.CopyFrom(this);
        return clone;
    }

    /// <summary>Takes on the state of a filter that was made in the same way: to reset a clone between shocks without allocating.</summary>
    /// <exception cref="ArgumentException">The other filter has another model, other parameters or other options.</exception>
    public void CopyFrom(VolatilityFilter source)
    {
        ArgumentNullException.ThrowIfNull(source);
        if (!IsLike(source))
        {
            throw Guard.Argument(nameof(source), $"The two filters differ in their model, parameters or options; use a clone.");
        }

        if (source.CanUndo)
        {
            _bankBefore.CopyFrom(source._bankBefore);
        }

        _before = source._before;
        Bank.CopyFrom(source.Bank);
        End = source.End;
        Count = source.Count;
        LogLikelihood = source.LogLikelihood;
    }

    /// <summary>Takes in one day, whose values have been checked.</summary>
    [MethodImpl(AggressiveOptimization)]
    private FilterStep Step(double value, double measure)
    {
        double y = ReturnRules.Prepare(value, Model.KeepZeros, RemovedMean);
        double? pit = double.IsNaN(y) ? null : LossTail.Cdf(Bank, y);
        double logMeasure = MeasureRules.Prepare(measure, y);
        (double logDensity, double measureResidual, double variance) = Bank.Update(y, logMeasure);
        Count = Count + 1;
        LogLikelihood = LogLikelihood + logDensity;
        return new()
        {
            LogLikelihood = logDensity,
            Pit = pit,
            FilteredVolatility = Math.Sqrt(variance),
            MeasureResidual = double.IsNaN(logMeasure) ? null : measureResidual,
        };
    }

    /// <summary>Runs every path of a tick once, the rare ones too, so that none is compiled on a user's clock.</summary>
    private bool Precompile()
    {
        FilterBank bank = new(Model.Specification, [Bank.Filters[0].Parameters], new() { Kind = Bank.Options.Kind, Particles = 16 });
        VolatilityFilter filter = new(Model, 0, bank, precompile: false);
        foreach (RegressorTracker regressors in (ReadOnlySpan<RegressorTracker>)[bank.MeanEquation.Regressors, bank.VarianceRegressors])
        {
            if (regressors.Columns > 0)
            {
                regressors.Replace(new double[5 * regressors.Columns]);
            }
        }

        foreach (double y in (ReadOnlySpan<double>)[1, double.NaN, Math.Min(1e6 * filter.Volatility, 1e100)])
        {
            FilterStep step = HasMeasure ? filter.UpdateWithMeasure(y, y * y) : filter.Update(y);
            RiskMeasure risk = filter.GetRisk(y == 1 ? 0.01 : 0.99);
            _ = filter.Mean + filter.Volatility + filter.EffectiveDraws + risk.ValueAtRisk + risk.ExpectedShortfall + step.LogLikelihood
                + step.Pit + step.MeasureResidual + filter.EffectiveParticles;
        }

        if (HasMeasure)
        {
            _ = MeasuredReturns.Range(high: 2, low: 1, previousClose: 1);
        }

        filter.Take(new() { Date = DateTime.UnixEpoch, Return = 1, Price = 1 });
        filter.GetRisk(0.01, PositionSide.Long, new Position(1));
        filter.CopyFrom(filter);
        filter.Undo();
        return true;
    }

    [MethodImpl(AggressiveInlining)]
    private FilterBank Ready()
    {
        Bank.RequireRegressors(1);
        return Bank;
    }

    internal bool IsLike(VolatilityFilter other)
    {
        bool alike =
            Model.KeepZeros == other.Model.KeepZeros && RemovedMean == other.RemovedMean && Model.Mean.Lags == other.Model.Mean.Lags
            && Model.Measure == other.Model.Measure && Model.VarianceRegressors.Count == other.Model.VarianceRegressors.Count
            && Bank.Options == other.Bank.Options;
        for (int i = 0; alike && i < Bank.Filters.Length; i++)
        {
            alike = Bank.Filters[i].Parameters == other.Bank.Filters[i].Parameters;
        }

        return alike;
    }

    /// <summary>What decides which code a tick runs.</summary>
    private sealed record Variant(string Model, bool HasMean, bool HasMeasure, bool HasVarianceRegressors, FilterKind? Kind);
}
