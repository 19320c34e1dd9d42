using System.Runtime.CompilerServices;
using SvFast.Simd;

namespace SvFast.States;

/// <summary>The Box-Cox link on a filter's points.</summary>
internal sealed class BoxCoxPoints<V> : PointLink<V>
    where V : unmanaged, ILanes<V>
{
    // The least 1 + δα of a centre.
    private const double LeastBase = 1e-3;

    // With δ < 0 the volatility has no mean, so it is cut at 2^4.9, or 30 times the centre's.
    private const float Log2VolatilityCap = 4.9f;

    private readonly double _delta;
    private readonly AlignedBuffer<V> _points;

    public BoxCoxPoints(double delta, int capacity)
    {
        _delta = delta;
        _points = new AlignedBuffer<V>(capacity);
        MaxLog2Volatility = delta < 0 ? Log2VolatilityCap : MaxLog2Volatility;
    }

    /// <summary>Around a state c the transform is the same one, of (α − c) / (1 + δc).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ReadOnlySpan<V> Apply(double centre, ReadOnlySpan<V> offsets, out double logVariance)
    {
        double inside = 1 + (_delta * centre) > LeastBase ? centre : (LeastBase - 1) / _delta;
        V shift = (float)(centre - inside);
        V stretch = (float)(1 / (1 + (_delta * inside)));
        Span<V> points = _points.Span[..offsets.Length];
        for (int i = 0; i < points.Length; i++)
        {
            V point = LaneMath.InverseBoxCox((offsets[i] + shift) * stretch, (float)_delta, out V valid);
            points[i] = V.Select(valid, point, Outside);
        }

        logVariance = BoxCoxState.Inverse(inside, _delta);
        return points;
    }
}
