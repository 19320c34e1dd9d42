using System.Runtime.CompilerServices;
using MathNet.Numerics;
using SvFast.Observations;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Multivariate.Factor.Filter;

/// <summary>
/// The factorised filter with a series, or a factor, in each lane. A day's update is expectation propagation (Minka, 2001): it alternates
/// between the <see cref="FactorPosterior{V}"/> under normal sites and a match of each <see cref="Component{V}"/>'s site, until they agree.
/// </summary>
/// <remarks>
/// Each series is measured in its residual's typical deviation, exp(μ / 2). The lanes left over stand for missing series.
/// </remarks>
internal sealed class LaneFactorisedFilter<V, TTransform> : FactorisedFilter
    where V : unmanaged, ILanes<V>
    where TTransform : unmanaged, IErrorTransform<V>
{
    private const int MostRounds = 40;

    // The rounds end when no log variance moves by this share of its prior deviation.
    private const float Tolerance = 0.01f;

    // A residual's site has at least this share of the variance that the factors give its series, or it would leave no digits for the rest.
    private const float LeastResidualShare = 1e-4f;

    private const float LargestReturn = 1e6f;

    private readonly int _p, _q, _vectors;
    private readonly double[] _inverseScales;
    private readonly AlignedBuffer<Component<V>> _components;
    private readonly AlignedBuffer<TTransform> _transforms;
    private readonly AlignedBuffer<V> _returns, _logScales, _typical;
    private readonly FactorPosterior<V> _posterior;
    private readonly SharedScaleSites<V>? _scale;
    private readonly FactorisedPortfolio<V, TTransform> _portfolio;
    private bool _hasScenarios;

    public LaneFactorisedFilter(FactorStructure structure, double[] values, FilterOptions options)
        : base(structure, values, options)
    {
        _p = structure.Series.Length;
        _q = structure.Model.Factors;
        _vectors = (_p + V.Count - 1) / V.Count;
        _inverseScales = new double[_p];
        _transforms = new AlignedBuffer<TTransform>((_q + V.Count - 1) / V.Count);
        _components = new AlignedBuffer<Component<V>>(_vectors + _transforms.Span.Length);
        _returns = new AlignedBuffer<V>(_vectors);
        _logScales = new AlignedBuffer<V>(_vectors);
        _typical = new AlignedBuffer<V>(_q);
        _posterior = new FactorPosterior<V>(_vectors, _q);
        _scale = structure.HasSharedScale ? new SharedScaleSites<V>(values[structure.DegreesOfFreedom], _vectors) : null;
        _components.Span.Fill(new() { Variance = 1f, NoiseVariance = 1f });
        _transforms.Span.Fill(ErrorTransforms.Broadcast<V, TTransform>(structure.ErrorsOf(0, values)));
        Unpack(structure, values);
        _portfolio = new FactorisedPortfolio<V, TTransform>(structure, values, _posterior, _vectors);
    }

    private Span<Component<V>> Residuals => _components.Span[.._vectors];

    private Span<Component<V>> Factors => _components.Span[_vectors..];

    [MethodImpl(AggressiveOptimization)]
    public override double Update(ReadOnlySpan<double> returns)
    {
        int observed = BeginDay(returns);
        double deviance;
        for (int round = 1; ; round++)
        {
            _posterior.Solve(_returns.Span, Residuals, Factors);
            deviance = NormalDeviance();
            if (Match() < Tolerance || round == MostRounds)
            {
                break;
            }

            _scale?.Match(Residuals);
        }

        double logDensity = (_scale?.LogCorrection(Residuals) ?? 0) - (observed * Constants.LogSqrt2Pi);
        V corrections = 0f;
        foreach (ref Component<V> component in _components.Span)
        {
            corrections += component.Correction & component.IsSeen;
            component.EndDay();
        }

        Steps++;
        _hasScenarios = false;
        return observed == 0 ? 0 : logDensity - ((deviance + Lanes.Sum(corrections)) / 2);
    }

    public override PortfolioLaw Project(ReadOnlySpan<double> weights)
    {
        if (!_hasScenarios)
        {
            _portfolio.SetLaws(Residuals, Factors);
            _hasScenarios = true;
        }

        _portfolio.Project(weights);
        return _portfolio;
    }

    protected override (double Mean, double Variance) GetLaw(int state)
    {
        ref Component<V> component = ref ComponentOf(state, out int lane);
        return (Lanes.Get(component.Mean, lane), Lanes.Get(component.Variance, lane));
    }

    protected override void SetLaw(int state, double mean, double variance)
    {
        ref Component<V> component = ref ComponentOf(state, out int lane);
        Lanes.At(ref component.Mean, lane) = (float)mean;
        Lanes.At(ref component.Variance, lane) = (float)variance;
        component.SetLaw(component.Mean, component.Variance);
        _hasScenarios = false;
    }

    [MethodImpl(AggressiveInlining)]
    private ref Component<V> ComponentOf(int state, out int lane)
    {
        int place = state < _p ? state : state - _p + (_vectors * V.Count);
        lane = place % V.Count;
        return ref _components.Span[place / V.Count];
    }

    private void Unpack(FactorStructure structure, double[] values)
    {
        for (int k = 0; k < _p + _q; k++)
        {
            ref Component<V> component = ref ComponentOf(k, out int lane);
            double sigma = values[structure.Sigma + k];
            double leverage = structure.Model.HasLeverage ? sigma * values[structure.Rho + k] : 0;
            Lanes.At(ref component.Phi, lane) = (float)values[structure.Phi + k];
            Lanes.At(ref component.Leverage, lane) = (float)leverage;
            Lanes.At(ref component.NoiseVariance, lane) = (float)((sigma * sigma) - (leverage * leverage));
            if (k >= _p)
            {
                Lanes.At(ref component.Beta, lane) = structure.Model.InMean ? (float)values[structure.Beta + k - _p] : 0;
                _transforms.Span[(k - _p) / V.Count].Set(lane, structure.ErrorsOf(k - _p, values));
                continue;
            }

            ReadOnlySpan<double> loadings = values.AsSpan(structure.Loadings + (k * _q), _q);
            double scale = structure.ResidualScale(k, values);
            _inverseScales[k] = 1 / scale;
            Lanes.At(ref _logScales.Span[k / V.Count], lane) = (float)(2 * Math.Log(scale));
            for (int j = 0; j < _q; j++)
            {
                Lanes.At(ref _posterior.LoadingsOf(k / V.Count)[j], lane) = (float)(loadings[j] / scale);
            }
        }
    }

    /// <summary>Reads the returns and starts the sites. Returns the number of series that have a return.</summary>
    [MethodImpl(AggressiveOptimization)]
    private int BeginDay(ReadOnlySpan<double> returns)
    {
        int observed = 0;
        for (int i = 0; i < returns.Length; i++)
        {
            bool isSeen = !double.IsNaN(returns[i]);
            observed += isSeen ? 1 : 0;
            Lanes.IntAt(ref Residuals[i / V.Count].IsSeen, i % V.Count) = isSeen ? -1 : 0;
            Lanes.Floats(_returns.Span)[i] = isSeen ? (float)Math.Clamp(returns[i] * _inverseScales[i], -LargestReturn, LargestReturn) : 0;
        }

        Span<V> typical = _typical.Span;
        for (int j = 0; j < _q; j++)
        {
            ref Component<V> factor = ref ComponentOf(_p + j, out int lane);
            Lanes.IntAt(ref factor.IsSeen, lane) = observed > 0 ? -1 : 0;
            typical[j] = LaneMath.Volatility<V>(Lanes.Get(factor.Mean, lane));
        }

        for (int v = 0; v < _vectors; v++)
        {
            ReadOnlySpan<V> loadings = _posterior.LoadingsOf(v);
            V variance = 0f;
            for (int j = 0; j < loadings.Length; j++)
            {
                variance = V.MultiplyAdd(loadings[j] * typical[j], loadings[j] * typical[j], variance);
            }

            Residuals[v].LeastSiteVariance = variance * LeastResidualShare;
        }

        _scale?.BeginDay(Residuals);
        foreach (ref Component<V> component in _components.Span)
        {
            component.BeginDay();
        }

        return observed;
    }

    /// <summary>Matches every site, and returns the largest move.</summary>
    [MethodImpl(AggressiveOptimization)]
    private float Match()
    {
        IdentityTransform<V> normal = default;
        V largest = 0f;
        for (int v = 0; v < _vectors; v++)
        {
            V fitted = _posterior.Fitted(v, out V variance);
            largest = V.Max(largest, Residuals[v].Match(_returns.Span[v] - fitted, variance, ref normal));
        }

        for (int v = 0; v < Factors.Length; v++)
        {
            V mean = FactorMoments(v, out V variance);
            largest = V.Max(largest, Factors[v].Match(mean, variance, ref _transforms.Span[v]));
        }

        return Lanes.Max(largest);
    }

    /// <summary>
    /// −2 log of the returns' density under the sites, less the constant of each: log |Λ| + Σ (log v + (value − n)² / v), with each value
    /// at its posterior mean.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private double NormalDeviance()
    {
        V sum = 0f;
        for (int v = 0; v < _components.Span.Length; v++)
        {
            ref readonly Component<V> component = ref _components.Span[v];
            V value = v < _vectors ? _returns.Span[v] - _posterior.Fitted(v, out _) : FactorMoments(v - _vectors, out _);
            V gap = value - component.SiteMean;
            V logVariance = LaneMath.Log(component.SiteVariance) + (v < _vectors ? _logScales.Span[v] : 0f);
            sum += V.MultiplyAdd(gap / component.SiteVariance, gap, logVariance) & component.IsSeen;
        }

        return Lanes.Sum(sum) + _posterior.LogDeterminant;
    }

    /// <summary>The posterior means and variances of a vector of factors.</summary>
    [MethodImpl(AggressiveInlining)]
    private V FactorMoments(int vector, out V variance)
    {
        V mean = 0f;
        variance = 0f;
        for (int j = vector * V.Count; j < Math.Min(_q, (vector + 1) * V.Count); j++)
        {
            Lanes.At(ref mean, j % V.Count) = (float)_posterior.Means[j];
            Lanes.At(ref variance, j % V.Count) = (float)_posterior.Variances[j];
        }

        return mean;
    }
}
