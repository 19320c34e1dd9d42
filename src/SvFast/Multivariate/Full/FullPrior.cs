using System.Runtime.CompilerServices;
using SvFast.Parameters;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Multivariate.Full;

internal static class FullPrior
{
    /// <summary>The a of a prior that is beta(a, a) on a correlation; null for any other.</summary>
    public static double? ShapeOf(Prior prior) =>
        prior == Prior.Uniform(-1, 1) ? 1 : prior.Family == PriorFamily.Beta && prior.First == prior.Second ? prior.First : null;
}

/// <summary>
/// The prior of (Σ, φ) times the stationary density of the first states. Each μ, φ and σ² has its one-series prior. The correlations are
/// those of an inverse-Wishart with ν = 2a + d − 1, which makes each beta(a, a) (Barnard, McCulloch and Meng, 2000). With s = diag Σ,
/// <code>log p(Σ) = Σ log (s p(s)) − (ν + d + 1)/2 log |Σ| − ν/2 Σ log diag Σ⁻¹</code>
/// </summary>
internal sealed class FullPrior<V>(Priors priors, double[] scales, int chains)
    where V : unmanaged, ILanes<V>
{
    private readonly int _p = scales.Length;
    private readonly float _nu = (float)((2 * FullPrior.ShapeOf(priors.Rho)!.Value) + (2 * scales.Length) - 1);
    private readonly LaneMatrix<V> _inverse = new(2 * scales.Length), _weighted = new(2 * scales.Length);
    private readonly LaneMatrix<V> _product = new(2 * scales.Length), _byRoot = new(2 * scales.Length);
    private readonly LaneMatrix<V> _stationary = new(scales.Length), _first = new(scales.Length), _second = new(scales.Length);
    private readonly AlignedBuffer<V> _bySquares = new(2 * scales.Length), _byPhi = new(scales.Length), _weightedStart = new(scales.Length);

    /// <summary>Σ₀⁻¹ for the stationary covariance Σ₀, at the point last evaluated.</summary>
    public LaneMatrix<V> StartPrecision { get; } = new(scales.Length);

    /// <summary>log |Σ|.</summary>
    public static V LogDeterminant(FullCoordinates<V> at)
    {
        V sum = 0f;
        for (int i = 0; i < at.Levels.Length; i++)
        {
            sum += V.MultiplyAdd(at.Noise[i, i], 2f, at.Levels[i]);
        }

        return sum;
    }

    /// <summary>The log density with respect to Σ and φ; −∞ outside the range that the samplers allow.</summary>
    [MethodImpl(AggressiveOptimization)]
    public V LogDensity(FullPoint<V> point)
    {
        V sum = LogDeterminant(point.At) * (-(_nu + (2 * _p) + 1) / 2);
        _inverse.SetInverse(point.Root);
        for (int k = 0; k < 2 * _p; k++)
        {
            V precision = 0f;
            for (int i = k; i < 2 * _p; i++)
            {
                precision = V.MultiplyAdd(_inverse[i, k], _inverse[i, k], precision);
            }

            for (int i = k; i < 2 * _p; i++)
            {
                _weighted[i, k] = _inverse[i, k] / precision;
            }

            ReadOnlySpan<V> row = point.Root.Span.Slice(k * 2 * _p, 2 * _p);
            V marginal = k < _p ? LogMarginal(Parameter.Mu, LaneAlgebra.Dot(row, row), scales[k], out _bySquares.Span[k])
                : LogMarginal(Parameter.Sigma, LaneAlgebra.Dot(row, row), 1, out _bySquares.Span[k])
                    + LogMarginal(Parameter.Phi, point.Phi[k - _p], 1, out _byPhi.Span[k - _p]);
            sum += marginal - (LaneMath.Log(precision) * (_nu / 2));
        }

        return sum + LogDensityOfStart(point);
    }

    /// <summary>
    /// Returns the log density with respect to the free coordinates, and adds its gradient to the likelihood's. On entry that holds
    /// derivatives by φ and by L; on return they are by atanh φ, and by the logarithms of L's diagonal.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public V AddGradient(FullPoint<V> point, FullCoordinates<V> gradient)
    {
        V sum = LogDensity(point);
        DifferentiateByRoot(point);
        _first.Span.Clear();
        for (int i = 0; i < _p; i++)
        {
            // The Jacobian is Π exp(m (d + 1) / 2) L(i, i)^(p − i + 1) (1 − φ²).
            V phi = point.Phi[i];
            V slope = (1f - phi) * (1f + phi);
            V byLevel = -_nu;
            sum += V.MultiplyAdd(point.At.Levels[i], _p + 0.5f, point.At.Noise[i, i] * (_p - i + 1)) + LaneMath.Log(slope);
            for (int j = 0; j < _p; j++)
            {
                byLevel = V.MultiplyAdd(_byRoot[i, j], point.Root[i, j], byLevel);
                _first[i, j] = j < i ? _byRoot[i, j] * point.Root[i, i] : 0f;
                gradient.Leverage[i, j] += _byRoot[_p + i, j];
                gradient.Noise[i, j] += _byRoot[_p + i, _p + j];
            }

            gradient.Levels[i] += byLevel * 0.5f;
            gradient.Noise[i, i] = V.MultiplyAdd(gradient.Noise[i, i], point.Noise[i, i], -_nu - _p - i);
            gradient.Persistence[i] = ((gradient.Persistence[i] + _byPhi.Span[i]) * slope) - (phi + phi);
            gradient.Start[i] -= _weightedStart.Span[i];
        }

        gradient.Whitener.AddProduct(-1f, _second.SetProduct(point.Mixing.Transposed, _first), point.Mixing.Transposed);
        return sum;
    }

    /// <summary>
    /// The log prior of one parameter in each lane, with its derivative in <paramref name="slopes"/>. For φ that is log p(φ). For μ and σ
    /// the value is a diagonal entry s of Σ, and it is log (s p(s)).
    /// </summary>
    private V LogMarginal(Parameter parameter, V values, double scale, out V slopes)
    {
        Prior prior = priors[parameter];
        V sums = 0f;
        slopes = 0f;
        Interval support = prior.Support(parameter.Domain)!.Value;
        bool isLevel = parameter == Parameter.Mu;
        for (int lane = 0; lane < chains; lane++)
        {
            double x = Lanes.Get(values, lane);
            double argument = isLevel ? Math.Log(x * scale * scale) : x;
            (double value, double slope) = prior.LogKernel(argument, support);
            if (isLevel)
            {
                slope /= x;
            }
            else if (parameter.PriorIsOnSquare)
            {
                value += Math.Log(x);
                slope += 1 / x;
            }

            bool isInside = support.Contains(argument) && parameter.Limits.Contains(parameter.PriorIsOnSquare ? Math.Sqrt(x) : argument);
            Lanes.At(ref sums, lane) = isInside ? (float)value : float.NegativeInfinity;
            Lanes.At(ref slopes, lane) = isInside ? (float)slope : 0;
        }

        return sums;
    }

    /// <summary>
    /// The log density of the first states x under their stationary law N(0, Σ₀). It keeps Σ₀⁻¹ x for the gradient.
    /// <code>Σ₀(i, j) = (G G′ + L L′)(i, j) / (1 − φ(i) φ(j))</code>
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private V LogDensityOfStart(FullPoint<V> point)
    {
        _stationary.SetProduct(point.At.Leverage, point.At.Leverage.Transposed).AddProduct(1f, point.Noise, point.Noise.Transposed);
        for (int k = 0; k < _p * _p; k++)
        {
            _stationary.Span[k] /= StationaryDivisor(point, k / _p, k % _p);
        }

        _second.SetInverse(_first.Set(_stationary).Factorise());
        _weightedStart.Span.Clear();
        StartPrecision.SetProduct(_second.Transposed, _second);
        LaneAlgebra.AddProduct<V>(StartPrecision.Span, point.At.Start, _weightedStart.Span, isLower: false);
        V sum = LaneAlgebra.Dot<V>(_weightedStart.Span, point.At.Start) * -0.5f;
        for (int i = 0; i < _p; i++)
        {
            sum -= LaneMath.Log(_first[i, i]);
        }

        return sum;
    }

    /// <summary>Writes the derivative by F of every term but log |Σ|, and adds the first states' term to the derivative by φ.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void DifferentiateByRoot(FullPoint<V> point)
    {
        _byRoot.Span.Clear();
        _byRoot.AddProduct(_nu, _product.SetProduct(_inverse.Transposed, _weighted), _inverse.Transposed);
        for (int k = 0, d = 2 * _p; k < d; k++)
        {
            LaneAlgebra.AddScaled<V>(_bySquares.Span[k] * 2f, point.Root.Span.Slice(k * d, d), _byRoot.Span[(k * d)..]);
        }

        for (int i = 0; i < _p; i++)
        {
            for (int j = 0; j < _p; j++)
            {
                // Twice the derivative by an entry of G G′ + L L′.
                V byCovariance =
                    ((_weightedStart.Span[i] * _weightedStart.Span[j]) - StartPrecision[i, j]) / StationaryDivisor(point, i, j);
                _first[i, j] = byCovariance;
                _byPhi.Span[i] = V.MultiplyAdd(byCovariance * _stationary[i, j], point.Phi[j], _byPhi.Span[i]);
            }
        }

        _byRoot.Quarter(1, 0).AddProduct(1f, _first, point.At.Leverage);
        _byRoot.Quarter(1, 1).AddProduct(1f, _first, point.Noise);
    }

    /// <summary>1 − φ(i) φ(j).</summary>
    [MethodImpl(AggressiveInlining)]
    private static V StationaryDivisor(FullPoint<V> point, int i, int j) => V.MultiplyAdd(-point.Phi[i], point.Phi[j], 1f);
}
