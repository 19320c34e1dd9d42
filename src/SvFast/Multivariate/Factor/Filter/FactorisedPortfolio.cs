using System.Runtime.CompilerServices;
using SvFast.Observations;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Multivariate.Factor.Filter;

/// <summary>
/// A portfolio's next return when the states have independent normal laws: Σ e(j) f(j) with exposures e = B′w, plus its residual. The
/// residual's variance is a sum of log-normals, and is taken as the one log-normal with that sum's mean E and variance D:
/// <code>E exp(S n − S² / 2)      S² = log(1 + D / E²)</code>
/// So a portfolio costs one pass over the series and one over the <see cref="FactorScenarios{V, TTransform}"/>.
/// </summary>
internal sealed class FactorisedPortfolio<V, TTransform> : PortfolioLaw
    where V : unmanaged, ILanes<V>
    where TTransform : unmanaged, IErrorTransform<V>
{
    private readonly FactorStructure _structure;
    private readonly double[] _values, _scales, _residualScales;
    private readonly FactorPosterior<V> _loadings;
    private readonly NormalMixture<V> _mixture = new(FactorScenarios<V, TTransform>.Vectors);
    private readonly FactorScenarios<V, TTransform> _scenarios;

    // For each series: its weight on its standardised return, and the mean of exp(x) and its variance over that mean's square.
    private readonly AlignedBuffer<V> _weights, _variances, _dispersions;
    private readonly AlignedBuffer<V> _exposures;
    private readonly (double Mean, double Variance)[] _factors;
    private double _residualVariance, _dispersion;

    public FactorisedPortfolio(FactorStructure structure, double[] values, FactorPosterior<V> loadings, int vectors)
    {
        _structure = structure;
        _values = values;
        _loadings = loadings;
        _scales = [.. structure.Series.Select((_, i) => structure.Scale(i, values))];
        _residualScales = [.. structure.Series.Select((_, i) => structure.ResidualScale(i, values))];
        _scenarios = new FactorScenarios<V, TTransform>(structure, values, _mixture);
        _weights = new AlignedBuffer<V>(vectors);
        _variances = new AlignedBuffer<V>(vectors);
        _dispersions = new AlignedBuffer<V>(vectors);
        _exposures = new AlignedBuffer<V>(structure.Model.Factors);
        _factors = new (double, double)[structure.Model.Factors];
    }

    /// <summary>S.</summary>
    private double LogDeviation => Math.Sqrt(Math.Log(1 + _dispersion));

    /// <summary>Sets the laws of the states, which then serve any number of portfolios.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void SetLaws(ReadOnlySpan<Component<V>> residuals, ReadOnlySpan<Component<V>> factors)
    {
        for (int v = 0; v < residuals.Length; v++)
        {
            _variances.Span[v] = LaneMath.Exp2(V.MultiplyAdd(residuals[v].Variance, 0.5f, residuals[v].Mean) * LaneMath.Log2E);
            _dispersions.Span[v] = LaneMath.Exp2(residuals[v].Variance * LaneMath.Log2E) - 1f;
        }

        for (int j = 0; j < _factors.Length; j++)
        {
            float mean = Lanes.Get(factors[j / V.Count].Mean, j % V.Count);
            float variance = Lanes.Get(factors[j / V.Count].Variance, j % V.Count);
            _scenarios.SetLaw(j, mean, variance);
            _factors[j] = _structure.FactorMoments(j, _values, (mean, variance));
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public void Project(ReadOnlySpan<double> weights)
    {
        double unit = Expose(weights);
        ReadOnlySpan<V> exposures = _exposures.Span;
        double mean = 0;
        double variance = _residualVariance * _structure.MeanSquareScale(_values);
        for (int j = 0; j < _factors.Length; j++)
        {
            double exposure = Lanes.Get(exposures[j], 0);
            mean += exposure * _factors[j].Mean;
            variance += exposure * exposure * _factors[j].Variance;
        }

        Day = (unit * mean, unit * unit * Math.Max(variance, 1e-18));
        (Mean, Variance) = Day;
        float logDeviation = (float)LogDeviation;
        for (int v = 0; v < FactorScenarios<V, TTransform>.Vectors; v++)
        {
            ReadOnlySpan<FactorScenarios<V, TTransform>.Factor> factors = _scenarios.FactorsOf(v);
            V scenarioMean = 0f;
            V scenarioVariance = ResidualVariance(v, logDeviation);
            for (int j = 0; j < factors.Length; j++)
            {
                V size = exposures[j] * factors[j].Volatility;
                V deviation = size * factors[j].ErrorDeviation;
                scenarioMean = V.MultiplyAdd(size, factors[j].ErrorMean, scenarioMean);
                scenarioVariance = V.MultiplyAdd(deviation, deviation, scenarioVariance);
            }

            _mixture.Set(v, scenarioMean, scenarioVariance);
        }
    }

    public override LossTail Tail(double loss, bool mirrored) => _mixture.Tail(loss, mirrored);

    public override double LogDensity(double value) => _mixture.LogDensity(value);

    [MethodImpl(AggressiveOptimization)]
    public override double[] MeansGiven(ReturnCondition condition)
    {
        float logDeviation = (float)LogDeviation;
        var means = new V[_factors.Length];
        V total = 0f, residual = 0f, tilt = 0f;
        for (int v = 0; v < FactorScenarios<V, TTransform>.Vectors; v++)
        {
            (V a, V b) = _mixture.Coefficients(v, condition);
            ReadOnlySpan<FactorScenarios<V, TTransform>.Factor> factors = _scenarios.FactorsOf(v);
            for (int j = 0; j < factors.Length; j++)
            {
                V deviation = factors[j].Volatility * factors[j].ErrorDeviation;
                V covariance = _exposures.Span[j] * deviation * deviation;
                means[j] += V.MultiplyAdd(a * factors[j].Volatility, factors[j].ErrorMean, b * covariance);
            }

            V part = b * ResidualVariance(v, logDeviation);
            total += a;
            residual += part;
            tilt = V.MultiplyAdd(part, _scenarios.ResidualNormals[v] - logDeviation, tilt);
        }

        double scale = _mixture.Unit / Lanes.Sum(total);
        return Parts(Array.ConvertAll(means, mean => Lanes.Sum(mean) * scale), Lanes.Sum(residual) * scale, Lanes.Sum(tilt) * scale);
    }

    public override double[] DayCovariances()
    {
        double scale = _mixture.Unit * _mixture.Unit;
        double[] factors = [.. _factors.Select((factor, j) => Lanes.Get(_exposures.Span[j], 0) * factor.Variance * scale)];
        return Parts(factors, _residualVariance * _structure.MeanSquareScale(_values) * scale, 0);
    }

    /// <summary>Finds the exposures, E and D / E², in multiples of the unit that it returns.</summary>
    [MethodImpl(AggressiveOptimization)]
    private double Expose(ReadOnlySpan<double> weights)
    {
        double unit = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            unit += Math.Abs(weights[i]) * _scales[i];
        }

        Span<V> lanes = _weights.Span, exposures = _exposures.Span;
        Span<float> floats = Lanes.Floats(lanes);
        double inverseUnit = 1 / unit;
        for (int i = 0; i < weights.Length; i++)
        {
            floats[i] = (float)(weights[i] * _residualScales[i] * inverseUnit);
        }

        exposures.Clear();
        V sum = 0f;
        for (int v = 0; v < lanes.Length; v++)
        {
            LaneAlgebra.AddScaled<V>(lanes[v], _loadings.LoadingsOf(v), exposures);
            sum = V.MultiplyAdd(lanes[v] * lanes[v], _variances.Span[v], sum);
        }

        foreach (ref V exposure in exposures)
        {
            exposure = (float)Lanes.Sum(exposure);
        }

        _residualVariance = Math.Max(Lanes.Sum(sum), 1e-30);
        V dispersion = 0f;
        for (int v = 0; v < lanes.Length; v++)
        {
            V share = ShareOf(v);
            dispersion = V.MultiplyAdd(share * share, _dispersions.Span[v], dispersion);
        }

        _dispersion = Lanes.Sum(dispersion);
        _mixture.Unit = unit;
        return unit;
    }

    /// <summary>A vector of holdings' shares of E.</summary>
    [MethodImpl(AggressiveInlining)]
    private V ShareOf(int vector) => _weights.Span[vector] * _weights.Span[vector] * _variances.Span[vector] / (float)_residualVariance;

    [MethodImpl(AggressiveInlining)]
    private V ResidualVariance(int vector, float logDeviation)
    {
        V log = V.MultiplyAdd(_scenarios.ResidualNormals[vector] - (logDeviation / 2), logDeviation, _scenarios.LogScales[vector]);
        return LaneMath.Exp2(log * LaneMath.Log2E) * (float)_residualVariance;
    }

    /// <summary>
    /// Shares out something linear in the factors and the portfolio's residual. A holding's weight also moves S, which adds to its share
    /// of the residual a multiple of the <paramref name="tilt"/>, the residual's part times n − S:
    /// <code>(w / 2) ∂S/∂w = share (share dispersion − D / E²) / (S (1 + D / E²))</code>
    /// </summary>
    private double[] Parts(double[] factors, double residual, double tilt)
    {
        int series = _scales.Length;
        double[] parts = new double[series + factors.Length];
        double slope = _dispersion > 1e-9 ? tilt / (LogDeviation * (1 + _dispersion)) : 0;
        for (int i = 0; i < series; i++)
        {
            (int vector, int lane) = Math.DivRem(i, V.Count);
            double share = Lanes.Get(ShareOf(vector), lane);
            parts[i] = share * (residual + (slope * ((share * Lanes.Get(_dispersions.Span[vector], lane)) - _dispersion)));
            for (int j = 0; j < factors.Length; j++)
            {
                double part = Lanes.Get(_weights.Span[vector] * _loadings.LoadingsOf(vector)[j], lane) * factors[j];
                parts[i] += part;
                parts[series + j] += part;
            }
        }

        return parts;
    }
}
