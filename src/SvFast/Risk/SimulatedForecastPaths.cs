using SvFast.Filters;
using SvFast.Models;
using SvFast.Observations;
using SvFast.Simd;

namespace SvFast.Risk;

/// <summary>
/// The forecast paths of any model. Each is simulated in full, but for its latest return, whose law given the rest is kept instead.
/// </summary>
internal sealed class SimulatedForecastPaths<V> : ForecastPaths<V>
    where V : unmanaged, ILanes<V>
{
    private readonly FilterBank _bank;
    private readonly (int Filter, PathState State, double Sum)[] _paths;
    private readonly double[] _lags;

    // Where that law is not normal: each filter's own, and weights that pick out the filter's paths.
    private readonly IMixtureTail<V>?[] _tails;
    private readonly AlignedBuffer<V> _selection;
    private int _days;

    public SimulatedForecastPaths(FilterBank bank, ForecastOptions options)
        : base(bank, options)
    {
        _bank = bank;
        _paths = new (int, PathState, double)[Count];
        _tails = Array.ConvertAll(bank.Filters, filter => filter.Model.Observation.CreateForecastTail<V>(filter.Parameters));
        _selection = new AlignedBuffer<V>(_tails[0] is null ? 0 : Means.Length);
        StateSampler sampler = new StateSampler(bank);
        _lags = [.. Enumerable.Repeat(bank.MeanEquation.Lags, Count).SelectMany(lags => lags)];
        for (int i = 0; i < Count; i++)
        {
            (_paths[i].Filter, _paths[i].State) = sampler.Draw((i + Random.NextUniform()) / Count);
        }
    }

    public override (double Mean, double Variance) Extend()
    {
        Span<float> means = Lanes.Floats(Means);
        Span<float> inverseScales = Lanes.Floats(InverseScales);
        Tally sums = default;
        Tally dayMeans = default;
        Tally logVariances = default;
        double sumNoise = 0;
        double dayNoise = 0;
        for (int i = 0, order = _bank.MeanEquation.Lags.Length; i < _paths.Length; i++)
        {
            ref (int Filter, PathState State, double Sum) path = ref _paths[i];
            FixedModel model = _bank.Filters[path.Filter].Model;
            Span<double> lags = _lags.AsSpan(i * order, order);
            double offset = _bank.VarianceRegressors.Offset(model.Parameters, _days);
            SimulatedReturn day = Simulator.Step(model, ref path.State, offset, Random, out double logVariance);
            double drift = _bank.MeanEquation.Mean(model.Parameters, lags, _days);
            double volatility = Bounded(Math.Exp(logVariance / 2));
            double centre = Bounded(path.Sum + drift + day.Mean);
            double deviation = Math.Max(Bounded(day.Deviation), 1e-9 * Unit);
            means[i] = (float)(centre / Unit);
            inverseScales[i] = (float)(Unit / deviation);
            sums.Add(centre);
            dayMeans.Add(drift + (model.Parameters.Beta * volatility));
            logVariances.Add(logVariance);
            sumNoise = sumNoise + (deviation * deviation);
            dayNoise = dayNoise + (volatility * volatility * model.ErrorVariance);
            MeanTracker.Push(lags, Bounded(drift + day.Value));
            path.Sum = Bounded(path.Sum + drift + day.Value);
        }

        _days++;
        Mean = sums.Mean;
        Variance = sums.Variance + (sumNoise / Count);
        FixedModel first = _bank.Filters[0].Model;
        double noise = first.State.IsLinear
            ? dayNoise / Count
            : PointMasses.BoundedExp(logVariances.Mean + (logVariances.Variance / 2)) * first.ErrorVariance;
        return (dayMeans.Mean, dayMeans.Variance + noise);
    }

    public override LossTail Tail(double loss, bool mirrored)
    {
        if (_tails[0] is null)
        {
            return base.Tail(loss, mirrored);
        }

        // The paths were drawn in order of their filters. A vector that holds the paths of two is visited for each.
        LossTail tail = default;
        for (int start = 0, end = 0; start < Count; start = end)
        {
            int filter = _paths[start].Filter;
            while (end < Count && _paths[end].Filter == filter)
            {
                end++;
            }

            Range vectors = (start / V.Count)..((end + V.Count - 1) / V.Count);
            _selection.Span[vectors].Clear();
            Lanes.Floats(_selection.Span)[start..end].Fill(1);
            ScaledPoints<V> points = new(_selection.Span[vectors], InverseScales[vectors], Unit, Count);
            tail = tail.Plus(1, _tails[filter]!.Tail(loss, mirrored ? -1 : 1, points, Means[vectors]));
        }

        return tail;
    }

    /// <summary>Keeps an explosive path within a float.</summary>
    private double Bounded(double value) => Math.Clamp(value, -1e15 * Unit, 1e15 * Unit);

    /// <summary>Welford's running moments.</summary>
    private struct Tally
    {
        private double _count, _squares;

        public double Mean { get; private set; }

        public readonly double Variance => _squares / _count;

        public void Add(double value)
        {
            double step = value - Mean;
            _squares += step * (value - (Mean += step / ++_count));
        }
    }
}
