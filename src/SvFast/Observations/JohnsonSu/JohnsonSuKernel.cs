using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Observations;

/// <summary>
/// Johnson's SU law for filters and forecasts, in the letters of <see cref="JohnsonSuShape"/>. Where z is x at ε = e, P(z &gt; x) is
/// P(ε &gt; e), and
/// <code>E[z; z &gt; x] = √ω (exp(s) P(e − τ &lt; ε &lt; e) + exp(−s) P(e &lt; ε &lt; e + τ)) / (2 Scale)</code>
/// The loss −z has the same law with the opposite skew.
/// </summary>
/// <remarks>From x to the tail is one long chain of dependent operations, so it is cut into short loops, whose turns overlap.</remarks>
internal sealed class JohnsonSuKernel<V> : DevianceKernel<V, JohnsonSuDensity<V>>, IMixtureTail<V>
    where V : unmanaged, ILanes<V>
{
    private const int Tile = 32;

    // Below this τ, a difference of normal tails that are τ apart has too few digits, and a series takes its place.
    private const float SeriesBelow = 0.25f;

    private readonly AlignedBuffer<Point> _tile = new(Tile);
    private readonly float _tail, _expSkew;
    private readonly double _densityFactor, _meanFactor;

    public JohnsonSuKernel(in SvParameters parameters, int capacity)
        : base(parameters, capacity)
    {
        JohnsonSuShape shape = new(parameters);
        _tail = (float)parameters.Tail;
        _expSkew = (float)Math.Exp(parameters.Skew);
        _densityFactor = shape.Scale / parameters.Tail;
        _meanFactor = shape.RootOmega / (2 * shape.Scale);
    }

    [MethodImpl(AggressiveOptimization)]
    public override LossTail Tail(double loss, float sign, in ScaledPoints<V> points) => Tail(loss, sign, points, []);

    [MethodImpl(AggressiveOptimization)]
    public LossTail Tail(double loss, float sign, in ScaledPoints<V> points, ReadOnlySpan<V> means)
    {
        V x = points.InUnits(loss);
        V belowFactor = (float)_meanFactor * (sign < 0 ? _expSkew : 1 / _expSkew);
        V aboveFactor = (float)_meanFactor * (sign < 0 ? 1 / _expSkew : _expSkew);
        TailSums<V> sums = default;
        for (int start = 0; start < points.Weights.Length; start += Tile)
        {
            Span<Point> tile = _tile.Span[..Math.Min(Tile, points.Weights.Length - start)];
            FindShocks(tile, x, sign, points.InverseScales[start..], means.IsEmpty ? [] : means[start..]);
            FindTails(tile);
            if (_tail < SeriesBelow)
            {
                FindBandsBySeries(tile);
            }
            else
            {
                FindBandsByDifference(tile);
            }

            for (int i = 0; i < tile.Length; i++)
            {
                ref Point point = ref tile[i];
                V excess = V.MultiplyAdd(belowFactor, point.Below, V.MultiplyAdd(aboveFactor, point.Above, -point.X * point.Tail));
                V density = point.NormalDensity / point.Cosh * (float)_densityFactor;
                sums.Add(points.Weights[start + i], points.InverseScales[start + i], point.Tail, density, excess);
            }
        }

        return sums.ToTail(points);
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void FindTails(Span<Point> tile)
    {
        foreach (ref Point point in tile)
        {
            point.Tail = LaneMath.NormalTail(point.Shock, out point.NormalDensity);
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void FindShocks(Span<Point> tile, V loss, float sign, ReadOnlySpan<V> inverseScales, ReadOnlySpan<V> means)
    {
        V opposite = -sign;
        for (int i = 0; i < tile.Length; i++)
        {
            ref Point point = ref tile[i];
            point.X = (means.IsEmpty ? loss : V.MultiplyAdd(means[i], sign, loss)) * inverseScales[i];
            point.Shock = Density.Shock(point.X * opposite, out point.Cosh) * opposite;
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void FindBandsByDifference(Span<Point> tile)
    {
        V tail = _tail;
        foreach (ref Point point in tile)
        {
            point.Below = LaneMath.NormalTail(point.Shock - tail, out _) - point.Tail;
        }

        foreach (ref Point point in tile)
        {
            point.Above = point.Tail - LaneMath.NormalTail(point.Shock + tail, out _);
        }
    }

    /// <summary>
    /// The bands are τ φ(e) Σ (±1)ᵏ T(k) / (k + 1)!, where T(k) = τᵏ He(k, e) follows the recurrence of the Hermite polynomials.
    /// </summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void FindBandsBySeries(Span<Point> tile)
    {
        // Beyond this the normal density is at its floor.
        const float Farthest = 9;
        ReadOnlySpan<float> inverseFactorials =
            [1, 1f / 2, 1f / 6, 1f / 24, 1f / 120, 1f / 720, 1f / 5040, 1f / 40_320, 1f / 362_880, 1f / 3_628_800];
        V tail = _tail;
        V square = -_tail * _tail;
        foreach (ref Point point in tile)
        {
            V slope = LaneMath.Clamp(point.Shock, Farthest) * tail;
            V evenTerm = 1f;
            V oddTerm = slope;
            V evenSum = 1f;
            V oddSum = slope * inverseFactorials[1];
            V multiple = square;
            for (int k = 2; k < inverseFactorials.Length; k += 2)
            {
                evenTerm = V.MultiplyAdd(slope, oddTerm, multiple * evenTerm);
                multiple += square;
                oddTerm = V.MultiplyAdd(slope, evenTerm, multiple * oddTerm);
                multiple += square;
                evenSum = V.MultiplyAdd(evenTerm, inverseFactorials[k], evenSum);
                oddSum = V.MultiplyAdd(oddTerm, inverseFactorials[k + 1], oddSum);
            }

            point.Below = (evenSum + oddSum) * (tail * point.NormalDensity);
            point.Above = (evenSum - oddSum) * (tail * point.NormalDensity);
        }
    }

    private struct Point
    {
        /// <summary>The standardised loss x, its e, and cosh(τe + s).</summary>
        public V X, Shock, Cosh;

        /// <summary>P(ε &gt; e) and φ(e).</summary>
        public V Tail, NormalDensity;

        /// <summary>The bands P(e − τ &lt; ε &lt; e) and P(e &lt; ε &lt; e + τ).</summary>
        public V Below, Above;
    }
}
