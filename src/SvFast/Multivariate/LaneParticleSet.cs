using System.Runtime.CompilerServices;
using SvFast.Observations;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Multivariate;

/// <summary>
/// A particle set with a particle in each lane. As a filter it weights each particle by the day's density, with the factors and any missing
/// cells integrated out, resamples, and only then adds the noise to the states.
/// </summary>
/// <remarks>
/// For a portfolio, each particle keeps the sum of its simulated returns, and the mean and inverse deviation of the normal law of that sum
/// with the coming day's return added. These are in multiples of a unit, which keeps them near one in single precision.
/// </remarks>
internal sealed class LaneParticleSet<V> : ParticleSet
    where V : unmanaged, ILanes<V>
{
    private const int VectorsPerFill = 32;
    private const float LargestDeviance = 1e30f;

    private readonly MultivariateLaw<V> _law;
    private readonly double[][] _values;
    private readonly RandomStream _random;
    private readonly int _vectors, _size, _shocks;
    private readonly AlignedBuffer<V> _scales, _weights, _ones, _sums, _means, _inverseDeviations, _normals, _exposures;
    private AlignedBuffer<V> _states, _resampled;
    private long _scalesStep = -1;
    private double _unit;

    public LaneParticleSet(MultivariateStructure structure, double[][] values, int count, FilterOptions options, long stream)
        : base(structure, count, options)
    {
        _law = structure.CreateLaw<V>();
        _values = values;
        _random = new RandomStream(options.Seed, stream);
        _vectors = count / V.Count;
        _size = structure.States;
        _shocks = structure.Shocks;
        _states = new AlignedBuffer<V>(_vectors * _size);
        _resampled = new AlignedBuffer<V>(values.Length == 1 ? _vectors * _size : 0);
        _scales = new AlignedBuffer<V>(_vectors);
        _weights = new AlignedBuffer<V>(_vectors);
        _ones = new AlignedBuffer<V>(_vectors);
        _sums = new AlignedBuffer<V>(_vectors);
        _means = new AlignedBuffer<V>(_vectors);
        _inverseDeviations = new AlignedBuffer<V>(_vectors);
        _normals = new AlignedBuffer<V>(VectorsPerFill * (_shocks + _size));
        _exposures = new AlignedBuffer<V>(_shocks);
        _ones.Span.Fill(1f);
        _scales.Span.Fill(1f);
    }

    public override ParticleSet DrawStationary()
    {
        _random.Seek(-1);
        LaneRandom<V>.From(_random).FillNormal(_states.Span);
        for (int v = 0; v < _vectors; v++)
        {
            UseValuesOf(v);
            _law.DrawStationary(StatesOf(v));
        }

        return this;
    }

    [MethodImpl(AggressiveOptimization)]
    public override double Update(ReadOnlySpan<double> returns)
    {
        BeginDay();
        Span<V> weights = _weights.Span, scales = _scales.Span;
        double constant = _law.SetReturns(returns);
        V least = LargestDeviance;
        for (int v = 0; v < _vectors; v++)
        {
            Span<V> shocks = NormalsOf(v, _shocks);
            V deviance = _law.Deviance(StatesOf(v), scales[v], shocks);
            deviance = V.Select(V.LessThan(deviance, LargestDeviance), deviance, LargestDeviance);
            weights[v] = deviance;
            least = V.Min(least, deviance);
            _law.Drift(StatesOf(v), shocks);
        }

        // The deviances become weights relative to the best particle's: exp((best − deviance) / 2).
        float best = -Lanes.Max(-least);
        V total = 0f;
        V squares = 0f;
        foreach (ref V weight in weights)
        {
            weight = LaneMath.Exp2OfNegative((best - weight) * (LaneMath.Log2E / 2));
            total += weight;
            squares = V.MultiplyAdd(weight, weight, squares);
        }

        double sum = Lanes.Sum(total);
        Resample(sum);
        for (int v = 0; v < _vectors; v++)
        {
            _law.Diffuse(StatesOf(v), NormalsOf(v, _size));
        }

        Steps++;
        EffectiveCount = sum * sum / Lanes.Sum(squares);
        return constant - (best / 2.0) + Math.Log(sum / Count);
    }

    [MethodImpl(AggressiveOptimization)]
    public override (double Mean, double Variance) Project(ReadOnlySpan<double> weights, bool advance)
    {
        BeginDay();
        _unit = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            _unit += Math.Abs(weights[i]) * _law.Scales[i];
        }

        Span<V> exposures = _exposures.Span, sums = _sums.Span, means = _means.Span, scales = _scales.Span;
        bool hasSharedScale = _law.HasSharedScale;
        MixtureMoments day = default;
        MixtureMoments sum = default;
        for (int v = 0; v < _vectors; v++)
        {
            if (UseValuesOf(v) || v == 0)
            {
                _law.SetPortfolio(weights, _unit);
            }

            // The variance takes the day's scale at its mean square, which a few thousand heavy-tailed draws would miss.
            _law.Project(StatesOf(v), _law.RootMeanSquareScale, exposures);
            V mean = LaneAlgebra.Dot<V>(exposures, _law.Beta);
            V variance = LaneAlgebra.Dot<V>(exposures, exposures);
            day.Add(mean, variance);
            means[v] = sums[v] + mean;
            sum.Add(means[v], variance);
            if (hasSharedScale)
            {
                _law.Project(StatesOf(v), scales[v], exposures);
            }

            _inverseDeviations.Span[v] = 1f / V.Sqrt(V.Max(LaneAlgebra.Dot<V>(exposures, exposures), 1e-18f));
            if (advance)
            {
                Span<V> normals = NormalsOf(v, _shocks + _size);
                sums[v] = means[v] + LaneAlgebra.Dot<V>(exposures, normals);
                _law.Drift(StatesOf(v), normals[.._shocks]);
                _law.Diffuse(StatesOf(v), normals[_shocks..]);
            }
        }

        Steps += advance ? 1 : 0;
        (Mean, Variance) = sum.Moments(Count, _unit);
        return day.Moments(Count, _unit);
    }

    public override LossTail Tail(double loss, bool mirrored) =>
        LossTail.OfNormals<V>(loss, mirrored ? -1 : 1, new(_ones.Span, _inverseDeviations.Span, _unit, Count), _means.Span);

    [MethodImpl(AggressiveOptimization)]
    public override double LogDensity(double value)
    {
        const double Farthest = 1e100;
        ReadOnlySpan<float> means = Lanes.Floats(_means.Span);
        ReadOnlySpan<float> inverseDeviations = Lanes.Floats(_inverseDeviations.Span);
        double x = Math.Clamp(value / _unit, -Farthest, Farthest);

        // Each particle's exp(−z²/2) is taken relative to the largest so far, so that the sum cannot underflow.
        double leastSquare = double.MaxValue;
        double sum = 0;
        for (int i = 0; i < means.Length; i++)
        {
            double z = (x - means[i]) * inverseDeviations[i];
            if (z * z < leastSquare && inverseDeviations[i] > 0)
            {
                sum *= Math.Exp(((z * z) - leastSquare) / 2);
                leastSquare = z * z;
            }

            sum += inverseDeviations[i] * Math.Exp(Math.Min(0, leastSquare - (z * z)) / 2);
        }

        return Math.Log(sum / (Count * _unit * Math.Sqrt(Math.Tau))) - (leastSquare / 2);
    }

    protected override ref float State(int particle, int state) =>
        ref Lanes.At(ref StatesOf(particle / V.Count)[state], particle % V.Count);

    [MethodImpl(AggressiveInlining)]
    private Span<V> StatesOf(int vector) => _states.Span.Slice(vector * _size, _size);

    /// <summary>Gives the law a vector's parameter values, and returns whether they changed.</summary>
    private bool UseValuesOf(int vector) => _law.SetValues(_values[vector / (_vectors / _values.Length)]);

    /// <summary>Fresh normals for a vector. A pass must ask for the vectors in order.</summary>
    [MethodImpl(AggressiveInlining)]
    private Span<V> NormalsOf(int vector, int count)
    {
        if (vector % VectorsPerFill == 0)
        {
            LaneRandom<V>.From(_random).FillNormal(_normals.Span[..(Math.Min(VectorsPerFill, _vectors - vector) * count)]);
        }

        return _normals.Span.Slice(vector % VectorsPerFill * count, count);
    }

    /// <summary>Draws the day's shared scales, unless that has been done, and moves to the day's own random numbers.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void BeginDay()
    {
        UseValuesOf(0);
        _random.Seek(2 * Steps);
        if (_law.HasSharedScale && _scalesStep != Steps)
        {
            for (int particle = 0; particle < Count; particle++)
            {
                UseValuesOf(particle / V.Count);
                Lanes.Floats(_scales.Span)[particle] = _law.DrawSharedScale(_random);
            }
        }

        _scalesStep = Steps;
        UseValuesOf(0);
        _random.Seek((2 * Steps) + 1);
    }

    /// <summary>Systematic resampling.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Resample(double total)
    {
        ReadOnlySpan<float> weights = Lanes.Floats(_weights.Span);
        ReadOnlySpan<float> source = Lanes.Floats(_states.Span);
        Span<float> destination = Lanes.Floats(_resampled.Span);
        double scale = Count / total;
        double cumulative = (weights[0] * scale) - _random.NextUniform();
        for (int particle = 0, ancestor = 0; particle < Count; particle++)
        {
            while (cumulative < particle && ancestor < Count - 1)
            {
                ancestor++;
                cumulative += Lanes.Widen(weights[ancestor]) * scale;
            }

            for (int k = 0, from = OffsetOf(ancestor), to = OffsetOf(particle); k < _size * V.Count; k += V.Count)
            {
                destination[to + k] = source[from + k];
            }
        }

        (_states, _resampled) = (_resampled, _states);
    }

    /// <summary>Where a particle's first state lies among the floats. Its next state is a vector further on.</summary>
    [MethodImpl(AggressiveInlining)]
    private int OffsetOf(int particle) => (particle / V.Count * _size * V.Count) + (particle % V.Count);

    /// <summary>The moments of a mixture of normals.</summary>
    private struct MixtureMoments
    {
        private LaneSum<V> _means, _squares;

        [MethodImpl(AggressiveInlining)]
        public void Add(V mean, V variance)
        {
            _means.Add(mean);
            _squares.Add(V.MultiplyAdd(mean, mean, variance));
        }

        public readonly (double Mean, double Variance) Moments(int count, double unit)
        {
            double mean = 0;
            double square = 0;
            for (int lane = 0; lane < V.Count; lane++)
            {
                mean += (_means[lane] / count);
                square += (_squares[lane] / count);
            }

            return (unit * mean, unit * unit * Math.Max(square - (mean * mean), 1e-18));
        }
    }
}
