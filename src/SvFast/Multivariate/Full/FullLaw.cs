using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Multivariate.Full;

/// <summary>
/// A day of the full model. The Cholesky factor of the covariance of (ε, σ η) has the blocks C, G and L, so that
/// <code>ε = C z      σ η = G z + L u</code>
/// </summary>
internal sealed class FullLaw<V>(FullStructure structure) : MultivariateLaw<V>(structure)
    where V : unmanaged, ILanes<V>
{
    private readonly int _p = structure.States;
    private readonly LaneMatrix<V> _root = new(2 * structure.States), _stationaryRoot = new(structure.States);
    private readonly LaneMatrix<V> _mixing = new(structure.States), _leverage = new(structure.States), _noise = new(structure.States);

    // For the observed series: the Cholesky factor K of their correlations, and the orthonormal rows K⁻¹ C.
    private readonly LaneMatrix<V> _observedRoot = new(structure.States), _directions = new(structure.States);
    private readonly AlignedBuffer<V> _scratch = new(structure.States);

    public override double SetReturns(ReadOnlySpan<double> returns)
    {
        double constant = base.SetReturns(returns);
        ReadOnlySpan<int> observed = Observed;
        Span<V> root = _observedRoot.Span, mixing = _mixing.Span, directions = _directions.Span;
        for (int k = 0, count = observed.Length; k < count * count; k++)
        {
            root[k] = LaneAlgebra.Dot<V>(mixing.Slice(observed[k / count] * _p, _p), mixing[(observed[k % count] * _p)..]);
        }

        LaneAlgebra.Cholesky(root, observed.Length);
        for (int j = 0; j < _p; j++)
        {
            Span<V> column = _scratch.Span[..observed.Length];
            for (int k = 0; k < column.Length; k++)
            {
                column[k] = _mixing[observed[k], j];
            }

            LaneAlgebra.SolveLower<V>(root, column, column.Length);
            for (int k = 0; k < column.Length; k++)
            {
                directions[(k * _p) + j] = column[k];
            }

            constant -= j < column.Length ? Math.Log(Lanes.Get(root[j * (column.Length + 1)], 0)) : 0;
        }

        return constant;
    }

    public override void DrawStationary(Span<V> states)
    {
        states.CopyTo(_scratch.Span);
        states.Clear();
        LaneAlgebra.AddProduct<V>(_stationaryRoot.Span, _scratch.Span, states, isLower: true);
    }

    [MethodImpl(AggressiveOptimization)]
    public override void Project(ReadOnlySpan<V> states, V scale, Span<V> exposures)
    {
        Span<V> amounts = _scratch.Span;
        for (int i = 0; i < amounts.Length; i++)
        {
            amounts[i] = Weights[i] * LaneMath.Volatility(states[i]);
            exposures[i] = 0f;
        }

        LaneAlgebra.AddTransposedProduct<V>(_mixing.Span, amounts, exposures, isLower: true);
    }

    [MethodImpl(AggressiveOptimization)]
    public override void AddHoldings(ReadOnlySpan<V> states, V scale, ReadOnlySpan<V> errors, Span<V> holdings)
    {
        for (int i = 0; i < holdings.Length; i++)
        {
            V mixed = LaneAlgebra.Dot<V>(_mixing.Span.Slice(i * _p, i + 1), errors);
            holdings[i] = V.MultiplyAdd(Weights[i] * LaneMath.Volatility(states[i]), mixed, holdings[i]);
        }
    }

    /// <summary>
    /// The observed ε fix z along the orthonormal rows D = K⁻¹ C, and leave it standard normal across them. From standard normals n,
    /// <code>w = K⁻¹ ε      deviance = |w|² + Σ x(i)      z = n + D′ (w − D n)</code>
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public override V Deviance(ReadOnlySpan<V> states, V scale, Span<V> shocks)
    {
        ReadOnlySpan<int> observed = Observed;
        Span<V> whitened = _scratch.Span[..observed.Length];
        V deviance = 0f;
        for (int k = 0; k < observed.Length; k++)
        {
            whitened[k] = Returns[observed[k]] * LaneMath.InverseVolatility(states[observed[k]]);
            deviance += states[observed[k]];
        }

        LaneAlgebra.SolveLower<V>(_observedRoot.Span, whitened, whitened.Length);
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

    protected override void Unpack(double[] values)
    {
        double Deviation(int k) => k < _p ? 1 : values[structure.Sigma + k - _p];
        for (int i = 0; i < 2 * _p; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double covariance = Deviation(i) * Deviation(j) * (i == j ? 1 : values[structure.Correlation(i, j)]);
                _root[i, j] = (float)covariance;
                if (j >= _p)
                {
                    double phiProduct = values[structure.Phi + i - _p] * values[structure.Phi + j - _p];
                    _stationaryRoot[i - _p, j - _p] = (float)(covariance / (1 - phiProduct));
                }
            }
        }

        _root.Factorise();
        _stationaryRoot.Factorise();
        _mixing.Set(_root.Quarter(0, 0));
        _leverage.Set(_root.Quarter(1, 0));
        _noise.Set(_root.Quarter(1, 1));
        IsPositiveDefinite = true;
        for (int k = 0; k < 2 * _p; k++)
        {
            IsPositiveDefinite &= Lanes.Get(_root[k, k], 0) > Deviation(k) * Math.Sqrt(2 * LaneAlgebra.LeastPivot);
        }
    }
}
