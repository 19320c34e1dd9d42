using System.Runtime.CompilerServices;
using SvFast.Simd;

namespace SvFast.States;

/// <summary>Turns a filter's points of the state into points of h. This one is the identity.</summary>
internal class PointLink<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>The h, from the centre, that stands for a state outside the link's range. No return has any likelihood there.</summary>
    public const float Outside = 400;

    /// <summary>
    /// The cap on a point's volatility over the centre's, in bits. By default half the exponential's range, so that its square is in it.
    /// </summary>
    public float LargestScale { get; protected init; } = LaneMath.ExponentLimit / 2;

    /// <summary>The points of h less <paramref name="logVariance"/>, for the states centre + offset. They hold until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public virtual ReadOnlySpan<V> Apply(double centre, ReadOnlySpan<V> offsets, out double logVariance)
    {
        logVariance = centre;
        return offsets;
    }
}
