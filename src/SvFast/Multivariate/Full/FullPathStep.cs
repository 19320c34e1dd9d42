using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Multivariate.Full;

/// <summary>
/// Moves the path in blocks between random knots, each proposed from the normal of one scoring step towards its mode. Blocks of one day
/// make the single-move sampler. It also draws the missing cells.
/// </summary>
/// <remarks>
/// The proposal's precision is the expected information. That is block-tridiagonal and the same on every day, so one block-bidiagonal
/// Cholesky factor R serves all blocks. With Q = L L′, and P the precision of e given the path,
/// <code>diagonal = Q⁻¹ + φ Q⁻¹ φ + (I + var e ∘ P) / 4      off the diagonal = −Q⁻¹ φ</code>
/// The knots come from a stream that every chain shares, so that they do not depend on the lanes.
/// </remarks>
internal sealed class FullPathStep<V>
    where V : unmanaged, ILanes<V>
{
    // The longest block times the number of series, at which about half of the proposals are accepted.
    private const int BlockCells = 160;

    // This share of the sweeps take shorter steps, for the days whose log density is more curved than the expected information says.
    private const double ShortStepProbability = 0.25;

    private readonly FullChains<V> _chains;
    private readonly RandomStream _knots;
    private readonly int _p;
    private readonly LaneMatrix<V>[] _inverseRoots, _subdiagonals;
    private readonly LaneMatrix<V> _diagonal, _offDiagonal, _precision, _first, _second;
    private readonly AlignedBuffer<V> _normals, _uniforms, _gradient, _steps;

    public FullPathStep(FullChains<V> chains, long seed, bool isSingleMove)
    {
        _chains = chains;
        _knots = new RandomStream(seed, RandomStream.Knots);
        _p = chains.Series;
        int longest = isSingleMove ? 1 : BlockCells / _p;
        LaneMatrix<V>[] Matrices() => [.. Enumerable.Range(0, longest).Select(_ => new LaneMatrix<V>(_p))];
        _inverseRoots = Matrices();
        _subdiagonals = Matrices();
        _diagonal = new LaneMatrix<V>(_p);
        _offDiagonal = new LaneMatrix<V>(_p);
        _precision = new LaneMatrix<V>(_p);
        _first = new LaneMatrix<V>(_p);
        _second = new LaneMatrix<V>(_p);
        _normals = new AlignedBuffer<V>(chains.Path.Length);
        _uniforms = new AlignedBuffer<V>(chains.Days + 1);
        _gradient = new AlignedBuffer<V>((longest + 2) * _p);
        _steps = new AlignedBuffer<V>(longest * _p);
    }

    /// <summary>Moves every block once, and returns the number of days that moved.</summary>
    [MethodImpl(AggressiveOptimization)]
    public V Take(bool shortSteps)
    {
        double u = _knots.NextUniform();
        float kappa = (float)Math.Pow(shortSteps ? u : Math.Min(1, u / ShortStepProbability), 2);
        Factorise();
        Impute();
        _chains.NextRandom().FillNormal(_normals.Span);
        _chains.NextRandom().FillUniform(_uniforms.Span);
        _chains.Path.CopyTo(_chains.ProposedPath);
        V moves = 0f;
        for (int start = 0, length; start <= _chains.Days; start += length)
        {
            length = Math.Min(1 + (int)(_subdiagonals.Length * _knots.NextUniform()), _chains.Days + 1 - start);
            moves += Move(start, length, kappa) & length;
        }

        return moves;
    }

    /// <summary>Finds R at the current point: the inverses of its diagonal blocks, and the blocks below them.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Factorise()
    {
        FullPoint<V> point = _chains.ResetProposal();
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
                _offDiagonal[i, j] = _first[i, j] * point.Phi[j];
            }
        }

        // The blocks below the diagonal are stored negated. The first day has none, so its matrix stays zero.
        for (int k = 0; k < _subdiagonals.Length; k++)
        {
            _first.Set(_diagonal).AddProduct(-1f, _subdiagonals[k], _subdiagonals[k].Transposed);
            _inverseRoots[k].SetInverse(_first.Factorise());
            if (k + 1 < _subdiagonals.Length)
            {
                _subdiagonals[k + 1].SetProduct(_offDiagonal, _inverseRoots[k].Transposed);
            }
        }
    }

    /// <summary>Draws each missing cell's e from its normal law given the path and the day's other cells.</summary>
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
                _chains.EvaluateDay(_chains.Path, day);
                _chains.Returns[cell] += (_chains.ByE[i] / _precision[i, i]) + (normals[next++] / V.Sqrt(_precision[i, i]));
            }
        }
    }

    /// <summary>
    /// Proposes a block by one leapfrog step, and returns the mask of the chains that accepted it. With g the gradient of the log density
    /// and n standard normals,
    /// <code>velocity = √(κ (2 − κ)) n + κ R⁻¹ g      x ← x + R′⁻¹ velocity</code>
    /// For κ = 1 that is the scoring step plus noise.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private V Move(int start, int length, float kappa)
    {
        Range block = (start * _p)..((start + length) * _p);
        Span<V> path = _chains.Path[block];
        Span<V> proposed = _chains.ProposedPath[block];
        Span<V> velocity = _normals.Span[block];
        Span<V> steps = _steps.Span[..path.Length];
        float variance = kappa * (2 - kappa);
        V twiceLogRatio = LaneAlgebra.Dot<V>(velocity, velocity) + Evaluate(start, length);
        for (int k = 0; k < velocity.Length; k++)
        {
            velocity[k] = V.MultiplyAdd(velocity[k], MathF.Sqrt(variance), steps[k] * kappa);
        }

        Unwhiten(velocity, length);
        LaneAlgebra.AddScaled<V>(1f, steps, proposed);
        twiceLogRatio -= Evaluate(start, length);
        LaneAlgebra.AddScaled<V>(kappa, steps, velocity);
        twiceLogRatio -= LaneAlgebra.Dot<V>(velocity, velocity) / variance;
        V accepted = LaneMath.Accepts(twiceLogRatio * 0.5f, _uniforms.Span[start]);
        for (int k = 0; k < path.Length; k++)
        {
            V kept = V.Select(accepted, proposed[k], path[k]);
            proposed[k] = kept;
            path[k] = kept;
        }

        return accepted;
    }

    /// <summary>Returns the deviance of the days that a block of the proposed path touches, and writes R⁻¹ g into the steps.</summary>
    [MethodImpl(AggressiveOptimization)]
    private V Evaluate(int start, int length)
    {
        Span<V> gradient = _gradient.Span[..((length + 2) * _p)];
        Span<V> path = _chains.ProposedPath;
        Span<V> steps = _steps.Span[..(length * _p)];
        ReadOnlySpan<V> phi = _chains.Current.Phi, byPrediction = _chains.ByPrediction, e = _chains.E, byE = _chains.ByE;
        V deviance = 0f;
        gradient.Clear();
        if (start == 0)
        {
            LaneAlgebra.AddProduct<V>(_chains.Prior.StartPrecision.Span, path[.._p], gradient[.._p], isLower: false);
            LaneAlgebra.AddScaled<V>(-1f, gradient[.._p], gradient[_p..]);
            deviance = LaneAlgebra.Dot<V>(gradient[.._p], path);
        }

        for (int t = Math.Max(0, start - 1); t < Math.Min(start + length, _chains.Days); t++)
        {
            deviance += _chains.EvaluateDay(path, t);
            for (int i = 0, k = (t - start + 1) * _p; i < _p; i++, k++)
            {
                gradient[k] += V.MultiplyAdd(
                    phi[i], byPrediction[i], FullPoint<V>.ByLogVariance(_chains.Observed[(t * _p) + i], e[i], byE[i]));
                gradient[k + _p] -= byPrediction[i];
            }
        }

        steps.Clear();
        for (int k = 0; k < length; k++)
        {
            if (k > 0)
            {
                LaneAlgebra.AddProduct<V>(_subdiagonals[k].Span, _chains.Row(steps, k - 1), _chains.Row(gradient, k + 1), isLower: false);
            }

            LaneAlgebra.AddProduct<V>(_inverseRoots[k].Span, _chains.Row(gradient, k + 1), _chains.Row(steps, k), isLower: true);
        }

        return deviance;
    }

    /// <summary>Writes R′⁻¹ velocity into the steps, by back substitution.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Unwhiten(Span<V> velocity, int length)
    {
        Span<V> steps = _steps.Span;
        Span<V> sum = _gradient.Span[.._p];
        steps[..velocity.Length].Clear();
        for (int k = length - 1; k >= 0; k--)
        {
            _chains.Row(velocity, k).CopyTo(sum);
            if (k + 1 < length)
            {
                LaneAlgebra.AddTransposedProduct<V>(_subdiagonals[k + 1].Span, _chains.Row(steps, k + 1), sum, isLower: false);
            }

            LaneAlgebra.AddTransposedProduct<V>(_inverseRoots[k].Span, sum, _chains.Row(steps, k), isLower: true);
        }
    }
}
