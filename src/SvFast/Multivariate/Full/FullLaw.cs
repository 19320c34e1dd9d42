using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Multivariate.Full;

/// <summary>The Cholesky factor of the covariance of (ε, σ η) gives ε = C z, and G and L.</summary>
internal sealed class FullLaw<V>(FullStructure structure) : MultivariateLaw<V>(structure)
    where V : unmanaged, ILanes<V>
{
    private readonly int _p = structure.States;
    private readonly LaneMatrix<V> _whole = new(2 * structure.States), _start = new(structure.States);
    private readonly LaneMatrix<V> _mixing = new(structure.States), _leverage = new(structure.States), _noise = new(structure.States);

    // For the observed series: the Cholesky factor K of their correlations, and the orthonormal rows K⁻¹ C.
    private readonly LaneMatrix<V> _seen = new(structure.States), _directions = new(structure.States);
    private readonly AlignedBuffer<V> _scratch = new(structure.States);

    public override double Observe(ReadOnlySpan<double> returns)
    {
        double constant = base.Observe(returns);
        ReadOnlySpan<int> observed = Observed;
        Span<V> seen = _seen.Span, mixing = _mixing.Span, directions = _directions.Span;
        for (int k = 0, count = observed.Length; k < count * count; k++)
        {
            seen[k] = LaneAlgebra.Dot<V>(mixing.Slice(observed[k / count] * _p, _p), mixing[(observed[k % count] * _p)..]);
        }

        LaneAlgebra.Cholesky(seen, observed.Length);
        for (int j = 0; j < _p; j++)
        {
            Span<V> column = _scratch.Span[..observed.Length];
            for (int k = 0; k < column.Length; k++)
            {
                column[k] = _mixing[observed[k], j];
            }

            LaneAlgebra.SolveLower<V>(seen, column, column.Length);
            for (int k = 0; k < column.Length; k++)
            {
                directions[(k * _p) + j] = column[k];
            }

            constant -= j < column.Length ? Math.Log(Lanes.Get(seen[j * (column.Length + 1)], 0)) : 0;
        }

        return constant;
    }

    public override void Start(Span<V> states)
    {
        states.CopyTo(_scratch.Span);
        states.Clear();
        LaneAlgebra.AddProduct<V>(_start.Span, _scratch.Span, states, isLower: true);
    }

    [MethodImpl(AggressiveOptimization)]
    public override void Expose(ReadOnlySpan<V> states, V scale, Span<V> exposures)
    {
        Span<V> held = _scratch.Span;
        for (int i = 0; i < held.Length; i++)
        {
            held[i] = Weights[i] * LaneMath.Volatility(states[i]);
            exposures[i] = 0f;
        }

        LaneAlgebra.AddTransposedProduct<V>(_mixing.Span, held, exposures, isLower: true);
    }

    /// <summary>The returns fix z along each of the directions, and leave it standard normal across them.</summary>
    [MethodImpl(AggressiveOptimization)]
    public override V Weigh(ReadOnlySpan<V> states, V scale, Span<V> shocks)
    {
        ReadOnlySpan<int> observed = Observed;
        Span<V> whitened = _scratch.Span[..observed.Length];
        V deviance = 0f;
        for (int k = 0; k < observed.Length; k++)
        {
            whitened[k] = Returns[observed[k]] * LaneMath.InverseVolatility(states[observed[k]]);
            deviance = deviance + states[observed[k]];
        }

        LaneAlgebra.SolveLower<V>(_seen.Span, whitened, whitened.Length);
        deviance += LaneAlgebra.Dot<V>(whitened, whitened);
        for (int k = 0; k < whitened.Length; k++)
        {
            whitened[k] -= LaneAlgebra.Dot<V>(shocks, _directions.Span[(k * _p)..]);
        }

        LaneAlgebra.AddTransposedProduct<V>(_directions.Span, whitened, shocks, isLower: false);
        return deviance;
    }

    public override void Diffuse(Span<V> states, ReadOnlySpan<V> normals) =>
        LaneAlgebra.AddProduct(_noise.Span, normals, states, isLower: true);

    protected override void AddLeverage(Span<V> states, ReadOnlySpan<V> shocks) =>
        LaneAlgebra.AddProduct(_leverage.Span, shocks, states, isLower: false);

    protected override void Set(double[] values)
    {
        double Deviation(int k) => k < _p ? 1 : values[structure.Sigma + k - _p];
        for (int i = 0; i < 2 * _p; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double covariance = Deviation(i) * Deviation(j) * (i == j ? 1 : values[structure.Correlation(i, j)]);
                _whole[i, j] = (float)covariance;
                if (j >= _p)
                {
                    _start[i - _p, j - _p] = (float)(covariance / (1 - (values[structure.Phi + i - _p] * values[structure.Phi + j - _p])));
                }
            }
        }

        _whole.Factorise();
        _start.Factorise();
        _mixing.Set(_whole.Quarter(0, 0));
        _leverage.Set(_whole.Quarter(1, 0));
        _noise.Set(_whole.Quarter(1, 1));
        IsCoherent = true;
        for (int k = 0; k < 2 * _p; k++)
        {
            IsCoherent &= Lanes.Get(_whole[k, k], 0) > Deviation(k) * Math.Sqrt(2 * LaneAlgebra.LeastPivot);
        }
    }
}
