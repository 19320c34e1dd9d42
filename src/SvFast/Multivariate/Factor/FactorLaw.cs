using System.Runtime.CompilerServices;
using SvFast.Observations;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Multivariate.Factor;

/// <summary>
/// A day of the factor model, with p series and q factors. A series' loadings and its residual's deviation are held as multiples of its
/// <see cref="FactorStructure.Scale"/>.
/// </summary>
internal sealed class FactorLaw<V, TTransform>(FactorStructure structure) : MultivariateLaw<V>(structure)
    where V : unmanaged, ILanes<V>
    where TTransform : unmanaged, IErrorTransform<V>
{
    private readonly int _p = structure.Series.Length, _q = structure.Model.Factors;
    private readonly AlignedBuffer<V> _loadings = new(structure.Series.Length * structure.Model.Factors);
    private readonly AlignedBuffer<V> _rows = new(structure.Series.Length * structure.Model.Factors);
    private readonly AlignedBuffer<V> _deviations = new(structure.Series.Length);
    private readonly AlignedBuffer<V> _volatilities = new(structure.Model.Factors), _score = new(structure.Model.Factors);
    private readonly LaneMatrix<V> _information = new(structure.Model.Factors);
    private readonly AlignedBuffer<ConditionalError<V, TTransform>> _errors = new(structure.Model.Factors);
    private readonly AlignedBuffer<V> _errorMeans = new(structure.Shocks), _errorDeviations = new(structure.Model.Factors);
    private double _degreesOfFreedom;

    public override int MixingCount => TTransform.IsIdentity ? 0 : _q;

    public override bool HasSharedScale { get; } = structure.HasSharedScale;

    public override float DrawSharedScale(RandomStream random) => HasSharedScale ? (float)SharedScales.Draw(_degreesOfFreedom, random) : 1;

    public override double SetReturns(ReadOnlySpan<double> returns)
    {
        double constant = base.SetReturns(returns);
        foreach (int i in Observed)
        {
            constant -= Math.Log(Lanes.Get(_deviations.Span[i], 0));
        }

        return constant;
    }

    [MethodImpl(AggressiveOptimization)]
    public override void Project(ReadOnlySpan<V> states, V scale, Span<V> exposures)
    {
        ReadOnlySpan<V> weights = Weights, deviations = _deviations.Span;
        exposures[_p..].Clear();
        LaneAlgebra.AddTransposedProduct(_loadings.Span, weights, exposures[_p..], isLower: false);
        for (int k = 0; k < exposures.Length; k++)
        {
            exposures[k] = (k < _p ? weights[k] * deviations[k] * scale : exposures[k]) * LaneMath.Volatility(states[k]);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public override void AddHoldings(ReadOnlySpan<V> states, V scale, ReadOnlySpan<V> errors, Span<V> holdings)
    {
        ReadOnlySpan<V> weights = Weights, deviations = _deviations.Span, loadings = _loadings.Span;
        Span<V> factors = _volatilities.Span;
        for (int j = 0; j < factors.Length; j++)
        {
            factors[j] = LaneMath.Volatility(states[_p + j]) * errors[_p + j];
        }

        for (int i = 0; i < holdings.Length; i++)
        {
            V residual = deviations[i] * scale * LaneMath.Volatility(states[i]) * errors[i];
            holdings[i] = V.MultiplyAdd(weights[i], residual + LaneAlgebra.Dot<V>(factors, loadings[(i * _q)..]), holdings[i]);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public override void WriteErrors(ReadOnlySpan<V> shocks, Span<V> errors)
    {
        base.WriteErrors(shocks, errors);
        for (int j = 0; j < MixingCount; j++)
        {
            errors[_p + j] = _errors.Span[j].Exact(shocks[_p + j]);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public override ReadOnlySpan<V> Condition(ReadOnlySpan<V> mixing)
    {
        for (int j = 0; j < mixing.Length; j++)
        {
            _errorMeans.Span[_p + j] = _errors.Span[j].Given(mixing[j], out _errorDeviations.Span[j]);
        }

        return TTransform.IsIdentity ? Beta : _errorMeans.Span;
    }

    [MethodImpl(AggressiveOptimization)]
    public override void Narrow(Span<V> entries)
    {
        for (int j = 0; j < MixingCount; j++)
        {
            entries[_p + j] *= _errorDeviations.Span[j];
        }
    }

    /// <summary>Integrates out the factors' errors z, and draws them, by a regression of the standardised returns on z.</summary>
    /// <remarks>
    /// With the rows A and the responses r of <see cref="Regress"/>, r ~ N(A z, I). From standard normals n,
    /// <code>
    /// K K′ = I + A′A      z = K′⁻¹ (K⁻¹ A′r + n)
    /// deviance = |r − A z|² + |z|² − |n|² + 2 log |K| + Σ (x(i) + 2 log scale)
    /// </code>
    /// The first three terms are the least sum of squares, whatever n is. The residuals' shocks are r − A z. Where z is not
    /// normal, its draw is weighted by its true density over the normal one.
    /// </remarks>
    [MethodImpl(AggressiveOptimization)]
    public override V Deviance(ReadOnlySpan<V> states, V scale, Span<V> shocks)
    {
        Span<V> information = _information.Span;
        Span<V> score = _score.Span;
        Span<V> factors = shocks[_p..];
        Regress(states, scale, shocks);
        V deviance = (LaneMath.Log(scale) * (2 * Observed.Length)) - LaneAlgebra.Dot<V>(factors, factors);
        LaneAlgebra.Cholesky(information, _q);
        LaneAlgebra.SolveLower<V>(information, score, _q);
        LaneAlgebra.AddScaled<V>(1f, score, factors);
        LaneAlgebra.SolveUpper<V>(information, factors);
        for (int j = 0; j < _q; j++)
        {
            deviance += V.MultiplyAdd(factors[j], factors[j], LaneMath.Log(information[j * (_q + 1)]) * 2f);
        }

        foreach (int i in Observed)
        {
            V shock = shocks[i] - LaneAlgebra.Dot<V>(factors, _rows.Span[(i * _q)..]);
            shocks[i] = shock;
            deviance += V.MultiplyAdd(shock, shock, states[i]);
        }

        for (int j = 0; j < MixingCount && !Observed.IsEmpty; j++)
        {
            V error = factors[j];
            deviance += _errors.Span[j].Deviance(error, out factors[j]) - (error * error);
        }

        return deviance;
    }

    protected override void Unpack(double[] values)
    {
        for (int i = 0; i < _p; i++)
        {
            ReadOnlySpan<double> loadings = values.AsSpan(structure.Loadings + (i * _q), _q);
            Scales[i] = structure.Scale(i, values);
            _deviations.Span[i] = (float)(structure.ResidualScale(i, values) / Scales[i]);
            for (int j = 0; j < _q; j++)
            {
                _loadings.Span[(i * _q) + j] = (float)(loadings[j] / Scales[i]);
            }
        }

        for (int k = 0; k < _p + _q; k++)
        {
            SetLeverage(k, values[structure.Sigma + k], structure.Model.HasLeverage ? values[structure.Rho + k] : 0);
            Beta[k] = k >= _p && structure.Model.InMean ? (float)values[structure.Beta + k - _p] : 0;
        }

        for (int j = 0; j < MixingCount; j++)
        {
            _errors.Span[j] = new(structure.ErrorsOf(j, values));
        }

        if (HasSharedScale)
        {
            _degreesOfFreedom = values[structure.DegreesOfFreedom];
            RootMeanSquareScale = (float)Math.Sqrt(structure.MeanSquareScale(values));
        }
    }

    /// <summary>
    /// Writes the regression's rows A, its responses r in place of the series' shocks, and its normal equations I + A′A and A′r. With s(i)
    /// the standard deviation of a residual on this day,
    /// <code>A(i, j) = B(i, j) exp(x(j) / 2) / s(i)      r(i) = y(i) / s(i) − A(i)′ β</code>
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private void Regress(ReadOnlySpan<V> states, V scale, Span<V> shocks)
    {
        Span<V> information = _information.Span, score = _score.Span, volatilities = _volatilities.Span, rows = _rows.Span;
        ReadOnlySpan<V> loadings = _loadings.Span;
        ReadOnlySpan<V> returns = Returns;
        ReadOnlySpan<V> deviations = _deviations.Span;
        ReadOnlySpan<V> beta = Beta[_p..];
        information.Clear();
        for (int j = 0; j < _q; j++)
        {
            volatilities[j] = LaneMath.Volatility(states[_p + j]);
            score[j] = 0f;
            information[j * (_q + 1)] = 1f;
        }

        foreach (int i in Observed)
        {
            Span<V> row = rows.Slice(i * _q, _q);
            V inverse = LaneMath.InverseVolatility(states[i]) / (deviations[i] * scale);
            for (int j = 0; j < row.Length; j++)
            {
                row[j] = loadings[(i * _q) + j] * volatilities[j] * inverse;
            }

            V response = (returns[i] * inverse) - LaneAlgebra.Dot<V>(row, beta);
            shocks[i] = response;
            LaneAlgebra.AddScaled<V>(response, row, score);
            LaneAlgebra.AddOuter<V>(row, row, information, isLower: true);
        }
    }
}
