using SvFast.Filters;
using SvFast.Models;
using SvFast.Simd;

namespace SvFast.Risk;

/// <summary>
/// The cloud of any model: each path is simulated in full, but for its latest return, whose normal law given the rest is kept instead.
/// </summary>
internal sealed class SimulatedCloud<V> : PathCloud<V>
    where V : unmanaged, ILanes<V>
{
    private readonly FilterBank _bank;
    private readonly (int Filter, PathState State, double Sum)[] _paths;
    private readonly double[] _lags;
    private int _days;

    public SimulatedCloud(FilterBank bank, ForecastOptions options)
        : base(bank, options)
    {
        _bank = bank;
        _paths = new (int, PathState, double)[Count];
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
            ref readonly SvParameters parameters = ref _bank.Filters[path.Filter].Parameters;
            Span<double> lags = _lags.AsSpan(i * order, order);
            SimulatedDay day = Simulator.Step(parameters, ref path.State, Random);
            double drift = _bank.MeanEquation.Mean(parameters, lags, _days);
            double volatility = Bounded(Math.Exp(day.LogVariance / 2));
            double centre = Bounded(path.Sum + drift + day.Centre);
            double deviation = Math.Max(Bounded(day.Deviation), 1e-9 * Unit);
            means[i] = (float)(centre / Unit);
            inverseScales[i] = (float)(Unit / deviation);
            sums.Add(centre);
            dayMeans.Add(drift + (parameters.Beta * volatility));
            logVariances.Add(day.LogVariance);
            sumNoise = sumNoise + (deviation * deviation);
            dayNoise = dayNoise + (volatility * volatility * parameters.ErrorVariance);
            MeanTracker.Push(lags, Bounded(drift + day.Return));
            path.Sum = Bounded(path.Sum + drift + day.Return);
        }

        _days++;
        Mean = sums.Mean;
        Variance = sums.Variance + (sumNoise / Count);
        SvParameters first = _bank.Filters[0].Parameters;
        double noise = first.Delta == 0
            ? dayNoise / Count
            : PointMasses.BoundedExp(logVariances.Mean + (logVariances.Variance / 2)) * first.ErrorVariance;
        return (dayMeans.Mean, dayMeans.Variance + noise);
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
