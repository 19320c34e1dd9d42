using SvFast.Simd;

namespace SvFast.Observations;

/// <summary>The tail of a mixture of returns that have one law but for their scales and means, as a forecast needs it.</summary>
internal interface IMixtureTail<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>The tail of the loss or, with a <paramref name="sign"/> of −1, of the gain. The means are in the points' unit.</summary>
    LossTail Tail(double loss, float sign, in ScaledPoints<V> points, ReadOnlySpan<V> means);
}
