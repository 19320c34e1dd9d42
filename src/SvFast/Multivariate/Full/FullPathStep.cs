using System.Runtime.CompilerServices;
using SvFast.Samplers;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Multivariate.Full;

/// <summary>
/// Moves the path in blocks between random knots, each proposed from the normal of one scoring step towards its mode. Blocks of one day
/// make the single-move sampler. It also draws the missing cells.
/// </summary>
/// <remarks>
/// The proposal's precision is the expected information, which is the same on every day, so one block-bidiagonal Cholesky factor serves
/// all blocks. With Q = L L′, its diagonal is Q⁻¹ + φ Q⁻¹ φ + (I + var e ∘ P) / 4, where P is the precision of e given the path; beside
/// that stands −Q⁻¹ φ. The knots come from a stream that every chain shares, so that they do not depend on the lanes.
/// </remarks>
internal sealed class FullPathStep<V>
    where V : unmanaged, ILanes<V>
{
    // The longest block times the number of series, at which about half of the proposals are accepted.
    private const int BlockCells = 160;

    // This share of the sweeps take shorter steps, for the days that are more curved than expected.
    private const double CautiousShare = 0.25;

    private readonly FullChains<V> _chains;
    private readonly RandomStream _knots;
    private readonly int _p;
    private readonly LaneMatrix<V>[] _inverseRoots, _links;
    private readonly LaneMatrix<V> _diagonal, _beside, _precision, _first, _second;
    private readonly AlignedBuffer<V> _normals, _uniforms, _forces, _steps;

    public FullPathStep(FullChains<V> chains, long seed, bool isSingleMove)
    {
        _chains = chains;
        _knots = new RandomStream(seed, RandomStream.Knots);
        _p = chains.Series;
        int longest = isSingleMove ? 1 : BlockCells / _p;
        LaneMatrix<V>[] Matrices() => [.. Enumerable.Range(0, longest).Select(_ => new LaneMatrix<V>(_p))];
        _inverseRoots = Matrices();
        _links = Matrices();
        _diagonal = new LaneMatrix<V>(_p);
        _beside = new LaneMatrix<V>(_p);
        _precision = new LaneMatrix<V>(_p);
        _first = new LaneMatrix<V>(_p);
        _second = new LaneMatrix<V>(_p);
        _normals = new AlignedBuffer<V>(chains.Path.Length);
        _uniforms = new AlignedBuffer<V>(chains.Days + 1);
        _forces = new AlignedBuffer<V>((longest + 2) * _p);
        _steps = new AlignedBuffer<V>(longest * _p);
    }

    /// <summary>Returns the number of days that moved.</summary>
    [MethodImpl(AggressiveOptimization)]
    public V Take(bool isCautious)
    {
        double u = _knots.NextUniform();
        float kappa = (float)Math.Pow(isCautious ? u : Math.Min(1, u / CautiousShare), 2);
        Factorise();
        Impute();
        _chains.NextRandom().FillNormal(_normals.Span);
        _chains.NextRandom().FillUniform(_uniforms.Span);
        _chains.Path.CopyTo(_chains.ProposedPath);
        V moves = 0f;
        for (int start = 0, length; start <= _chains.Days; start += length)
        {
            length = Math.Min(1 + (int)(_links.Length * _knots.NextUniform()), _chains.Days + 1 - start);
            moves += Move(start, length, kappa) & length;
        }

        return moves;
    }

    [MethodImpl(AggressiveOptimization)]
    private void Factorise()
    {
        FullPoint<V> point = _chains.Propose();
        _chains.Prior.LogDensity(point);
        _second.SetProduct(_first.SetProduct(point.InverseNoise, point.At.Leverage), point.At.Whitener);
        _precision.SetProduct(point.At.Whitener.Transposed, point.At.Whitener).AddProduct(1f, _second.Transposed, _second);
        _first.SetProduct(point.InverseNoise.Transposed, point.InverseNoise);
        _second.SetProduct(point.Mixing, point.Mixing.Transposed);
        for (int i = 0; i < _p; i++)
        {
            for (int j = 0; j < _p; j++)
            {
                V returns = V.MultiplyAdd(_second[i, j], _precision[i, j], i == j ? 1f : 0f) * 0.25f;
                _diagonal[i, j] = V.MultiplyAdd(_first[i, j], V.MultiplyAdd(point.Phi[i], point.Phi[j], 1f), returns);
                _beside[i, j] = _first[i, j] * point.Phi[j];
            }
        }

        // A link is minus the factor's entry below the diagonal, and the first day has none.
        for (int k = 0; k < _links.Length; k++)
        {
            _inverseRoots[k].SetInverse(_first.Set(_diagonal).AddProduct(-1f, _links[k], _links[k].Transposed).Factorise());
            if (k + 1 < _links.Length)
            {
                _links[k + 1].SetProduct(_beside, _inverseRoots[k].Transposed);
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void Impute()
    {
        ReadOnlySpan<bool> observed = _chains.Observed;
        Span<V> normals = _normals.Span[..observed.Count(false)];
        _chains.NextRandom().FillNormal(normals);
        for (int cell = 0, next = 0; next < normals.Length; cell++)
        {
            if (!observed[cell])
            {
                (int day, int i) = Math.DivRem(cell, _p);
                _chains.Visit(_chains.Path, day);
                _chains.Returns[cell] += (_chains.ByE[i] / _precision[i, i]) + (normals[next++] / V.Sqrt(_precision[i, i]));
            }
        }
    }

    /// <summary>One leap as in <see cref="ParameterStep"/>, which for κ = 1 is the scoring step plus noise.</summary>
    [MethodImpl(AggressiveOptimization)]
    private V Move(int start, int length, float kappa)
    {
        Range block = (start * _p)..((start + length) * _p);
        Span<V> path = _chains.Path[block];
        Span<V> proposed = _chains.ProposedPath[block];
        Span<V> velocity = _normals.Span[block];
        Span<V> steps = _steps.Span[..path.Length];
        float variance = kappa * (2 - kappa);
        V gain = LaneAlgebra.Dot<V>(velocity, velocity) + Survey(start, length);
        for (int k = 0; k < velocity.Length; k++)
        {
            velocity[k] = V.MultiplyAdd(velocity[k], MathF.Sqrt(variance), steps[k] * kappa);
        }

        Colour(velocity, length);
        LaneAlgebra.AddScaled<V>(1f, steps, proposed);
        gain -= Survey(start, length);
        LaneAlgebra.AddScaled<V>(kappa, steps, velocity);
        V accepted = LaneMath.Accepts((gain - (LaneAlgebra.Dot<V>(velocity, velocity) / variance)) * 0.5f, _uniforms.Span[start]);
        for (int k = 0; k < path.Length; k++)
        {
            path[k] = proposed[k] = V.Select(accepted, proposed[k], path[k]);
        }

        return accepted;
    }

    /// <summary>The deviance of the days that a block of the proposed path touches. Its whitened gradient goes into the steps.</summary>
    [MethodImpl(AggressiveOptimization)]
    private V Survey(int start, int length)
    {
        Span<V> forces = _forces.Span[..((length + 2) * _p)];
        Span<V> path = _chains.ProposedPath;
        Span<V> steps = _steps.Span[..(length * _p)];
        ReadOnlySpan<V> phi = _chains.Current.Phi, byPrediction = _chains.ByPrediction, e = _chains.E, byE = _chains.ByE;
        V deviance = 0f;
        forces.Clear();
        if (start == 0)
        {
            LaneAlgebra.AddProduct<V>(_chains.Prior.StartPrecision.Span, path[.._p], forces[.._p], isLower: false);
            LaneAlgebra.AddScaled<V>(-1f, forces[.._p], forces[_p..]);
            deviance = LaneAlgebra.Dot<V>(forces[.._p], path);
        }

        for (int t = Math.Max(0, start - 1); t < Math.Min(start + length, _chains.Days); t++)
        {
            deviance += _chains.Visit(path, t);
            for (int i = 0, k = (t - start + 1) * _p; i < _p; i++, k++)
            {
                forces[k] += V.MultiplyAdd(
                    phi[i], byPrediction[i], FullPoint<V>.ByLogVariance(_chains.Observed[(t * _p) + i], e[i], byE[i]));
                forces[k + _p] -= byPrediction[i];
            }
        }

        steps.Clear();
        for (int k = 0; k < length; k++)
        {
            if (k > 0)
            {
                LaneAlgebra.AddProduct<V>(_links[k].Span, _chains.Row(steps, k - 1), _chains.Row(forces, k + 1), isLower: false);
            }

            LaneAlgebra.AddProduct<V>(_inverseRoots[k].Span, _chains.Row(forces, k + 1), _chains.Row(steps, k), isLower: true);
        }

        return deviance;
    }

    /// <summary>Writes the steps for a whitened velocity.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Colour(Span<V> velocity, int length)
    {
        Span<V> steps = _steps.Span;
        Span<V> sum = _forces.Span[.._p];
        steps[..velocity.Length].Clear();
        for (int k = length - 1; k >= 0; k--)
        {
            _chains.Row(velocity, k).CopyTo(sum);
            if (k + 1 < length)
            {
                LaneAlgebra.AddTransposedProduct<V>(_links[k + 1].Span, _chains.Row(steps, k + 1), sum, isLower: false);
            }

            LaneAlgebra.AddTransposedProduct<V>(_inverseRoots[k].Span, sum, _chains.Row(steps, k), isLower: true);
        }
    }
}
