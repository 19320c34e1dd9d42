using System.Runtime.CompilerServices;
using SvFast.Models;
using SvFast.Observations;
using SvFast.Parameters;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Filters;

/// <summary>
/// A filter for each of some parameter draws, weighted by the likelihood of the returns since the bank was conditioned. That is
/// importance sampling from the old posterior to the new. Fixed parameters are a bank of one.
/// </summary>
internal sealed class FilterBank : ILossDistribution
{
    private const long MaxParticles = 20_000_000;

    // The error of a filter's start must fall by exp(−this). From the stationary law, that reaches the rounding of a float. A start from
    // the centre is nearly right, and its errors cancel between draws, which leaves far less than the Monte Carlo error of the draws.
    private const double DecayFromStationary = 16, DecayFromCentre = 3;

    private readonly double[] _logWeights, _weights;
    private readonly FilteredDay[] _days;
    private readonly Specification _model;

    public FilterBank(Specification model, SvParameters[] parameters, FilterOptions options)
    {
        options = options.For(model.State.Components);
        _model = model;
        MeanEquation = new MeanTracker(model.Mean);
        VarianceRegressors = model.VarianceRegressors.Track();
        if (options.Kind == FilterKind.Particle && (long)parameters.Length * options.Particles > MaxParticles)
        {
            throw Guard.Argument(nameof(options), $"The draws hold over {MaxParticles:N0} particles in all; use fewer of either.");
        }

        Options = options;
        Filters = [.. parameters.Select((draw, index) => StateFilter.Create(model.At(draw), options, index))];
        _logWeights = new double[Filters.Length];
        _weights = new double[Filters.Length];
        _days = new FilteredDay[Filters.Length];
        Normalise();
    }

    public FilterOptions Options { get; }

    public StateFilter[] Filters { get; }

    public MeanTracker MeanEquation { get; }

    /// <summary>The filters never see these: each is given its day without the <see cref="VarianceOffset"/>.</summary>
    public RegressorTracker VarianceRegressors { get; }

    /// <summary>The filters' weights, which sum to one.</summary>
    public ReadOnlySpan<double> Weights => _weights;

    /// <summary>1 / Σ(weight² / count), over the filters and their effective counts; null for grids.</summary>
    public double? EffectiveParticles
    {
        get
        {
            double? sum = 0;
            for (int i = 0; i < Filters.Length; i++)
            {
                sum += _weights[i] * _weights[i] / Filters[i].EffectiveParticles;
            }

            return 1 / sum;
        }
    }

    /// <summary>The logarithms from which <see cref="Weights"/> follow.</summary>
    public ReadOnlySpan<double> LogWeights
    {
        get => _logWeights;
        set
        {
            value.CopyTo(_logWeights);
            Normalise();
        }
    }

    /// <summary>The mean of the coming day's return.</summary>
    public double Mean
    {
        [MethodImpl(AggressiveOptimization)]
        get
        {
            double mean = 0;
            for (int i = 0; i < Filters.Length; i++)
            {
                mean += _weights[i] * (RegressionMean(i) + (Filters[i].Prediction.Mean * VarianceOffset.Scale(Offset(i))));
            }

            return mean;
        }
    }

    /// <summary>The variance of the coming day's return.</summary>
    public double Variance
    {
        [MethodImpl(AggressiveOptimization)]
        get
        {
            double mean = Mean;
            double variance = 0;
            for (int i = 0; i < Filters.Length; i++)
            {
                PointMasses law = Filters[i].Prediction;
                double offset = Offset(i);
                double distance = RegressionMean(i) + (law.Mean * VarianceOffset.Scale(offset)) - mean;
                variance += _weights[i] * (VarianceOffset.Variance(law.Variance, offset) + (distance * distance));
            }

            return variance;
        }
    }

    /// <summary>Takes on the state of a bank that was made in the same way.</summary>
    public void CopyFrom(FilterBank source)
    {
        for (int i = 0; i < Filters.Length; i++)
        {
            Filters[i].State = source.Filters[i].State;
        }

        LogWeights = source.LogWeights;
        MeanEquation.Regressors.Rows = source.MeanEquation.Regressors.Rows;
        VarianceRegressors.Rows = source.VarianceRegressors.Rows;
        source.MeanEquation.Lags.CopyTo(MeanEquation.Lags, 0);
    }

    /// <summary>Refuses to go on unless any regressors cover so many coming days.</summary>
    [MethodImpl(AggressiveInlining)]
    public void RequireRegressors(int days)
    {
        MeanEquation.Regressors.Require(days);
        VarianceRegressors.Require(days);
    }

    /// <summary>Runs the filters through returns that their parameters already reflect, so the weights stay as they are.</summary>
    public FilterBank Condition(PreparedSeries series)
    {
        foreach (StateFilter filter in Filters)
        {
            int start = Filters.Length == 1 ? 0 : FirstRelevantDay(series.Values, filter.Model, DecayFromStationary);
            Replay(filter, ReducedSeries.Of(_model, series, filter.Parameters), start..);
        }

        return AdvancePast(series);
    }

    /// <summary>The same for a single filter whose state after the series is known.</summary>
    public FilterBank Resume(StoredState end, PreparedSeries series)
    {
        Filters.Single().State = end.State;
        return AdvancePast(series);
    }

    /// <summary>
    /// The same for grid filters at draws around <paramref name="centre"/>, in far less time. One filter runs at the centre, and
    /// shortly before the end every draw's filter starts from a normal law with that one's mean and variance.
    /// </summary>
    public FilterBank ConditionFrom(FixedModel centre, PreparedSeries series)
    {
        double[] history = series.Values;
        int start = FirstRelevantDay(history, centre, DecayFromCentre);
        if (start == 0)
        {
            return Condition(series);
        }

        var shared = StateFilter.Create(centre, Options, stream: 0);
        int first = FirstRelevantDay(history.AsSpan(0, start), centre, DecayFromStationary);
        Replay(shared, ReducedSeries.Of(_model, series, centre.Parameters), first..start);
        (double mean, double deviation) = shared.State.Moments();
        foreach (StateFilter filter in Filters)
        {
            // A grid has room for its own stationary law and no more.
            filter.State = new(start, mean, Math.Min(deviation, filter.Parameters.StationaryDeviation), [0], [0]);
            Replay(filter, ReducedSeries.Of(_model, series, filter.Parameters), start..);
        }

        return AdvancePast(series);
    }

    /// <summary>
    /// Takes in a return and its log measure, with NaN for a missing one. Both reweight the draws, but the density is the return's alone.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public (double LogDensity, double MeasureResidual, double Variance) Update(double y, double logMeasure)
    {
        double before = Normalise();
        for (int i = 0; i < Filters.Length; i++)
        {
            double offset = Offset(i);
            FilteredDay day =
                Filters[i].Update((y - RegressionMean(i)) / VarianceOffset.Scale(offset), logMeasure - offset, withVariance: true);
            _days[i] = day with
            {
                LogDensity = double.IsNaN(y) ? day.LogDensity : day.LogDensity - (offset / 2),
                Variance = VarianceOffset.Variance(day.Variance, offset),
            };
            _logWeights[i] += _days[i].LogDensity;
        }

        MeanEquation.Advance(y);
        VarianceRegressors.Advance(1);
        double logDensity = Normalise() - before;
        double measureResidual = 0;
        if (!double.IsNaN(logMeasure))
        {
            for (int i = 0; i < Filters.Length; i++)
            {
                measureResidual += _weights[i] * _days[i].MeasureResidual;
                _logWeights[i] += _days[i].MeasureLogDensity;
            }

            Normalise();
        }

        double variance = 0;
        for (int i = 0; i < Filters.Length; i++)
        {
            variance += _weights[i] * _days[i].Variance;
        }

        return (logDensity, measureResidual, variance);
    }

    [MethodImpl(AggressiveOptimization)]
    public LossTail Tail(double loss, bool mirrored)
    {
        LossTail tail = default;
        for (int i = 0; i < Filters.Length; i++)
        {
            double shifted = mirrored ? loss - RegressionMean(i) : loss + RegressionMean(i);
            double scale = VarianceOffset.Scale(Offset(i));
            (double probability, double density, double excess) = Filters[i].Prediction.Tail(shifted / scale, mirrored);
            tail = tail.Plus(_weights[i], new(probability, density / scale, excess * scale));
        }

        return tail;
    }

    /// <summary>
    /// The day from which a history is long enough that the effect of earlier days has fallen by exp(−<paramref name="decay"/>).
    /// </summary>
    private static int FirstRelevantDay(ReadOnlySpan<double> history, FixedModel model, double decay)
    {
        // The effect of old days decays at least at the rate 1 − |φ|, and at least at about the Kalman gain, which is smaller in noisier
        // models.
        double learningRate = model.Parameters.ResidualDeviation / (model.IsBasic ? 3 : 6);
        double daysNeeded = decay / Math.Max(1 - Math.Abs(model.Parameters.Phi), Math.Min(learningRate, 0.2));
        int start = history.Length;
        while (start > 0 && daysNeeded > 0)
        {
            start--;
            daysNeeded -= double.IsNaN(history[start]) ? 0 : 1;
        }

        return start;
    }

    private static void Replay(StateFilter filter, ReducedSeries series, Range days) =>
        Likelihood.Run(filter, series.Returns.AsSpan(days), MeasureRules.At(series.LogMeasures, days).Span, default);

    /// <summary>Moves the lags and the regressors on to the day after a series.</summary>
    private FilterBank AdvancePast(PreparedSeries series)
    {
        Array.ForEach(series.Values, MeanEquation.Advance);
        VarianceRegressors.Advance(series.Values.Length);
        return this;
    }

    [MethodImpl(AggressiveInlining)]
    private double Offset(int filter) => VarianceRegressors.Offset(Filters[filter].Parameters);

    [MethodImpl(AggressiveInlining)]
    private double RegressionMean(int filter) => MeanEquation.Mean(Filters[filter].Parameters);

    /// <summary>Brings the largest log weight to zero and sets the weights. Returns the log of the sum as it stood.</summary>
    [MethodImpl(AggressiveOptimization)]
    private double Normalise()
    {
        double largest = double.NegativeInfinity;
        double total = 0;
        foreach (double logWeight in _logWeights)
        {
            largest = Math.Max(largest, logWeight);
        }

        for (int i = 0; i < _weights.Length; i++)
        {
            _logWeights[i] -= largest;
            _weights[i] = Math.Exp(_logWeights[i]);
            total += _weights[i];
        }

        foreach (ref double weight in _weights.AsSpan())
        {
            weight /= total;
        }

        return largest + Math.Log(total);
    }
}
