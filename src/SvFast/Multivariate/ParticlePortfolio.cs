using System.Runtime.CompilerServices;
using SvFast.Observations;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Multivariate;

/// <summary>
/// A portfolio's return over a set of particles. Each particle keeps the sum of its simulated returns, and given the particle that sum with
/// the coming day's return added is normal.
/// </summary>
internal sealed class ParticlePortfolio<V> : PortfolioLaw
    where V : unmanaged, ILanes<V>
{
    private readonly LaneParticleSet<V> _particles;
    private readonly MultivariateLaw<V> _law;
    private readonly NormalMixture<V> _mixture;
    private readonly double[] _weights;
    private readonly int _vectors, _sources, _partCount;
    private readonly AlignedBuffer<V> _sums, _mixing, _exposures, _errors, _parts;
    private AlignedBuffer<V>? _pastParts;

    public ParticlePortfolio(LaneParticleSet<V> particles, MultivariateLaw<V> law)
    {
        MultivariateStructure structure = particles.Structure;
        _particles = particles;
        _law = law;
        _vectors = particles.Count / V.Count;
        _sources = structure.Sources.Count;
        _partCount = structure.Series.Length + _sources;
        _weights = new double[structure.Series.Length];
        _mixture = new NormalMixture<V>(_vectors) { Total = particles.Count };
        _mixture.Weights.Fill(1f);
        _sums = new AlignedBuffer<V>(_vectors);
        _exposures = new AlignedBuffer<V>(structure.Shocks);
        _errors = new AlignedBuffer<V>(structure.Shocks);
        _parts = new AlignedBuffer<V>(_partCount);
        _mixing = new AlignedBuffer<V>(_vectors * law.MixingCount);
        for (int d = 0; d < law.MixingCount; d++)
        {
            foreach ((int vector, V normals) in Lattice.Dimension<V>(d, particles.Count).Index())
            {
                MixingOf(vector)[d] = normals;
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public void Project(ReadOnlySpan<double> weights)
    {
        weights.CopyTo(_weights);
        _mixture.Unit = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            _mixture.Unit += Math.Abs(weights[i]) * _law.Scales[i];
        }

        Span<V> exposures = _exposures.Span, sums = _sums.Span;
        bool isNormal = !_law.HasSharedScale && _law.MixingCount == 0;
        MixtureMoments day = default;
        MixtureMoments sum = default;
        for (int v = 0; v < _vectors; v++)
        {
            // The variance takes the day's scale at its mean square, which a few thousand heavy-tailed draws would miss.
            Expose(v, _law.RootMeanSquareScale);
            V mean = LaneAlgebra.Dot<V>(exposures, _law.Beta);
            V variance = LaneAlgebra.Dot<V>(exposures, exposures);
            day.Add(mean, variance);
            sum.Add(sums[v] + mean, variance);
            if (!isNormal)
            {
                Expose(v, _particles.ScaleOf(v));
                mean = LaneAlgebra.Dot(exposures, _law.Condition(MixingOf(v)));
                _law.Narrow(exposures);
                variance = LaneAlgebra.Dot<V>(exposures, exposures);
            }

            _mixture.Set(v, sums[v] + mean, variance);
        }

        (Mean, Variance) = sum.Moments(_particles.Count, _mixture.Unit);
        Day = day.Moments(_particles.Count, _mixture.Unit);
    }

    /// <summary>Adds to a vector's sums the day's return at these shocks. A pass must take the vectors in order.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void AddDay(int vector, ReadOnlySpan<V> shocks, bool keepParts)
    {
        Expose(vector, _particles.ScaleOf(vector));
        _law.WriteErrors(shocks, _errors.Span);
        _sums.Span[vector] += LaneAlgebra.Dot<V>(_exposures.Span, _errors.Span);
        if (keepParts)
        {
            _pastParts ??= new AlignedBuffer<V>(_vectors * _partCount);
            AddParts(vector, _particles.ScaleOf(vector), PastPartsOf(vector));
        }
    }

    public override LossTail Tail(double loss, bool mirrored) => _mixture.Tail(loss, mirrored);

    public override double LogDensity(double value) => _mixture.LogDensity(value);

    /// <summary>
    /// A part is linear in the errors, so its a E y + b Cov(y, R) is its value where each error is a times its mean plus b times its
    /// covariance with R.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public override double[] MeansGiven(ReturnCondition condition)
    {
        Span<V> errors = _errors.Span, parts = _parts.Span;
        parts.Clear();
        V total = 0f;
        for (int v = 0; v < _vectors; v++)
        {
            (V a, V b) = _mixture.Coefficients(v, condition);
            Expose(v, _particles.ScaleOf(v));
            ReadOnlySpan<V> means = _law.Condition(MixingOf(v));
            errors.Clear();
            LaneAlgebra.AddScaled<V>(b, _exposures.Span, errors);
            _law.Narrow(errors);
            _law.Narrow(errors);
            LaneAlgebra.AddScaled(a, means, errors);
            AddParts(v, _particles.ScaleOf(v), parts);
            LaneAlgebra.AddScaled<V>(a, PastPartsOf(v), parts);
            total += a;
        }

        return Totals(_mixture.Unit / Lanes.Sum(total));
    }

    [MethodImpl(AggressiveOptimization)]
    public override double[] DayCovariances()
    {
        Span<V> errors = _errors.Span, exposures = _exposures.Span;
        _parts.Span.Clear();
        for (int v = 0; v < _vectors; v++)
        {
            Expose(v, _law.RootMeanSquareScale);
            exposures.CopyTo(errors);
            LaneAlgebra.AddScaled<V>(LaneAlgebra.Dot<V>(exposures, _law.Beta) - (float)(Day.Mean / _mixture.Unit), _law.Beta, errors);
            AddParts(v, _law.RootMeanSquareScale, _parts.Span);
        }

        return Totals(_mixture.Unit * _mixture.Unit / _particles.Count);
    }

    /// <summary>Writes a vector's exposures. A pass must take the vectors in order.</summary>
    [MethodImpl(AggressiveInlining)]
    private void Expose(int vector, V scale)
    {
        if (_particles.UseValuesOf(vector) || vector == 0)
        {
            _law.SetPortfolio(_weights, _mixture.Unit);
        }

        _law.Project(_particles.StatesOf(vector), scale, _exposures.Span);
    }

    /// <summary>Adds the value of each part at the errors and exposures that have been written. The sources' shocks are the last.</summary>
    [MethodImpl(AggressiveInlining)]
    private void AddParts(int vector, V scale, Span<V> parts)
    {
        _law.AddHoldings(_particles.StatesOf(vector), scale, _errors.Span, parts[.._weights.Length]);
        for (int j = 1; j <= _sources; j++)
        {
            parts[^j] = V.MultiplyAdd(_exposures.Span[^j], _errors.Span[^j], parts[^j]);
        }
    }

    private double[] Totals(double multiplier) => Array.ConvertAll(_parts.Span.ToArray(), part => Lanes.Sum(part) * multiplier);

    private Span<V> MixingOf(int vector) => _mixing.Span.Slice(vector * _law.MixingCount, _law.MixingCount);

    private Span<V> PastPartsOf(int vector) => _pastParts is { } past ? past.Span.Slice(vector * _partCount, _partCount) : [];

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
                mean += _means[lane] / count;
                square += _squares[lane] / count;
            }

            return (unit * mean, unit * unit * Math.Max(square - (mean * mean), 1e-18));
        }
    }
}
