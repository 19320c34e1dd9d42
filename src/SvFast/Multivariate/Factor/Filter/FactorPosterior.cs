using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Multivariate.Factor.Filter;

/// <summary>
/// The normal posterior of a day's factors f when every residual and factor has a normal law, with a series in each lane. With a site
/// N(n, v) for each,
/// <code>Λ = diag(1 / v) + Σ b b′ / v(i)      Λ mean = n / v + Σ b (y(i) − n(i)) / v(i)</code>
/// </summary>
internal sealed class FactorPosterior<V>(int vectors, int factors)
    where V : unmanaged, ILanes<V>
{
    private readonly AlignedBuffer<V> _loadings = new(vectors * factors), _sums = new(factors * factors), _scores = new(factors);
    private readonly AlignedBuffer<V> _row = new(factors), _mean = new(factors), _inverseRoot = new(factors * factors);
    private readonly SquareMatrix _information = new(factors), _root = new(factors);
    private readonly double[] _means = new double[factors], _variances = new double[factors], _column = new double[factors];

    public ReadOnlySpan<double> Means => _means;

    public ReadOnlySpan<double> Variances => _variances;

    /// <summary>log |Λ|.</summary>
    public double LogDeterminant
    {
        get
        {
            double sum = 0;
            for (int j = 0; j < factors; j++)
            {
                sum += 2 * Math.Log(_root[j, j]);
            }

            return sum;
        }
    }

    /// <summary>The loadings b of a vector of series.</summary>
    [MethodImpl(AggressiveInlining)]
    public Span<V> LoadingsOf(int vector) => _loadings.Span.Slice(vector * factors, factors);

    [MethodImpl(AggressiveOptimization)]
    public void Solve(ReadOnlySpan<V> returns, ReadOnlySpan<Component<V>> residuals, ReadOnlySpan<Component<V>> factorSites)
    {
        Span<V> sums = _sums.Span, scores = _scores.Span, row = _row.Span;
        sums.Clear();
        scores.Clear();
        for (int v = 0; v < residuals.Length; v++)
        {
            ReadOnlySpan<V> loadings = LoadingsOf(v);
            V weight = (1f / residuals[v].SiteVariance) & residuals[v].IsSeen;
            for (int j = 0; j < row.Length; j++)
            {
                row[j] = weight * loadings[j];
            }

            LaneAlgebra.AddScaled<V>(returns[v] - residuals[v].SiteMean, row, scores);
            LaneAlgebra.AddOuter<V>(row, loadings, sums, isLower: true);
        }

        for (int j = 0; j < factors; j++)
        {
            ref readonly Component<V> site = ref factorSites[j / V.Count];
            double precision = 1 / Lanes.Widen(Lanes.Get(site.SiteVariance, j % V.Count));
            for (int k = 0; k <= j; k++)
            {
                _information[j, k] = Lanes.Sum(sums[(j * factors) + k]);
            }

            _information[j, j] += precision;
            _means[j] = Lanes.Sum(scores[j]) + (precision * Lanes.Get(site.SiteMean, j % V.Count));
        }

        Factorise();
        _root.SolveLower(_means);
        _root.SolveLowerTransposed(_means);
        Invert();
    }

    /// <summary>The mean b′ mean and the variance b′ Λ⁻¹ b of what the factors add to a vector of series.</summary>
    [MethodImpl(AggressiveInlining)]
    public V Fitted(int vector, out V variance)
    {
        ReadOnlySpan<V> loadings = LoadingsOf(vector), inverseRoot = _inverseRoot.Span;
        V sum = 0f;
        for (int j = 0; j < loadings.Length; j++)
        {
            V whitened = LaneAlgebra.Dot(inverseRoot.Slice(j * loadings.Length, j + 1), loadings);
            sum = V.MultiplyAdd(whitened, whitened, sum);
        }

        variance = sum;
        return LaneAlgebra.Dot<V>(_mean.Span, loadings);
    }

    /// <summary>Sums in single precision can leave Λ just short of positive definite, and then its diagonal is raised.</summary>
    private void Factorise()
    {
        for (double rise = 1e-6; !_information.TryCholesky(_root) && rise < 1e3; rise *= 10)
        {
            for (int j = 0; j < factors; j++)
            {
                _information[j, j] *= 1 + rise;
            }
        }
    }

    /// <summary>Writes the inverse of Λ's root and the means to the lanes, and finds the variances.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Invert()
    {
        for (int k = 0; k < factors; k++)
        {
            _column.AsSpan().Clear();
            _column[k] = 1;
            _root.SolveLower(_column);
            _variances[k] = 0;
            _mean.Span[k] = (float)_means[k];
            for (int j = k; j < factors; j++)
            {
                _variances[k] += _column[j] * _column[j];
                _inverseRoot.Span[(j * factors) + k] = (float)_column[j];
            }
        }
    }
}
