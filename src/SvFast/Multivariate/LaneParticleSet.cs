using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Multivariate;

/// <summary>
/// A particle set with a particle in each lane. As a filter it weights each particle by the day's density, with the factors and any missing
/// cells integrated out, resamples, and only then adds the noise to the states.
/// </summary>
internal sealed class LaneParticleSet<V> : ParticleSet
    where V : unmanaged, ILanes<V>
{
    private const int VectorsPerFill = 32;
    private const float LargestDeviance = 1e30f;

    private readonly MultivariateLaw<V> _law;
    private readonly ParticlePortfolio<V> _portfolio;
    private readonly RandomStream _random;
    private readonly int _vectors, _size, _shocks;
    private readonly AlignedBuffer<V> _scales, _weights, _normals;
    private AlignedBuffer<V> _states, _resampled;
    private long _scalesStep = -1;

    public LaneParticleSet(MultivariateStructure structure, double[][] values, int count, FilterOptions options, long stream)
        : base(structure, values, count, options)
    {
        _law = structure.CreateLaw<V>();
        _random = new RandomStream(options.Seed, stream);
        _vectors = count / V.Count;
        _size = structure.States;
        _shocks = structure.Shocks;
        _states = new AlignedBuffer<V>(_vectors * _size);

        // The paths of a forecast are never resampled.
        _resampled = new AlignedBuffer<V>(options.Kind == FilterKind.Particle ? _vectors * _size : 0);
        _scales = new AlignedBuffer<V>(_vectors);
        _weights = new AlignedBuffer<V>(_vectors);
        _normals = new AlignedBuffer<V>(VectorsPerFill * (_shocks + _size));
        _scales.Span.Fill(1f);
        EffectiveCount = count;
        _portfolio = new ParticlePortfolio<V>(this, _law);
    }

    public override PanelFilter StartStationary()
    {
        DrawStandardStates();
        for (int v = 0; v < _vectors; v++)
        {
            UseValuesOf(v);
            _law.DrawStationary(StatesOf(v));
        }

        return this;
    }

    [MethodImpl(AggressiveOptimization)]
    public override ParticleSet StartNormal(ReadOnlySpan<double> means, ReadOnlySpan<double> variances)
    {
        DrawStandardStates();
        for (int v = 0; v < _vectors; v++)
        {
            Span<V> states = StatesOf(v);
            for (int k = 0; k < states.Length; k++)
            {
                states[k] = V.MultiplyAdd(states[k], (float)Math.Sqrt(variances[k]), (float)means[k]);
            }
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

    public override PortfolioLaw Project(ReadOnlySpan<double> weights)
    {
        BeginDay();
        _portfolio.Project(weights);
        return _portfolio;
    }

    [MethodImpl(AggressiveOptimization)]
    public override void Advance(bool keepParts)
    {
        BeginDay();
        for (int v = 0; v < _vectors; v++)
        {
            Span<V> normals = NormalsOf(v, _shocks + _size);
            _portfolio.AddDay(v, normals[.._shocks], keepParts);
            _law.Drift(StatesOf(v), normals[.._shocks]);
            _law.Diffuse(StatesOf(v), normals[_shocks..]);
        }

        Steps++;
    }

    [MethodImpl(AggressiveInlining)]
    public Span<V> StatesOf(int vector) => _states.Span.Slice(vector * _size, _size);

    /// <summary>The coming day's shared scales.</summary>
    [MethodImpl(AggressiveInlining)]
    public V ScaleOf(int vector) => _scales.Span[vector];

    /// <summary>Gives the law a vector's parameter values, and returns whether they changed.</summary>
    public bool UseValuesOf(int vector) => _law.SetValues(Values[vector / (_vectors / Values.Length)]);

    protected override ref float State(int particle, int state) =>
        ref Lanes.At(ref StatesOf(particle / V.Count)[state], particle % V.Count);

    private void DrawStandardStates()
    {
        _random.Seek(-1);
        LaneRandom<V>.From(_random).FillNormal(_states.Span);
    }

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
}
