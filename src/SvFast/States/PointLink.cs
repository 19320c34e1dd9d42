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
    /// The cap on log₂ of a point's volatility over the centre's. The default keeps the variance within the range of
    /// <see cref="LaneMath.Exp2"/>.
    /// </summary>
    public float MaxLog2Volatility { get; protected init; } = LaneMath.ExponentLimit / 2;

    /// <summary>
    /// The points of h less <paramref name="logVariance"/>, for the states centre + offset. They are valid until the next call.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public virtual ReadOnlySpan<V> Apply(double centre, ReadOnlySpan<V> offsets, out double logVariance)
    {
        logVariance = centre;
        return offsets;
    }
}
