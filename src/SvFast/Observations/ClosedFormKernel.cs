using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Observations;

/// <summary>The filters' kernel for any law that has an <see cref="IErrorDensity{V}"/>.</summary>
internal sealed class ClosedFormKernel<V, TDensity>(in SvParameters parameters, int capacity)
    : DevianceKernel<V, TDensity>(parameters, capacity)
    where V : unmanaged, ILanes<V>
    where TDensity : struct, IErrorDensity<V>
{
    [MethodImpl(AggressiveOptimization)]
    public override LossTail Tail(double loss, float sign, in ScaledPoints<V> points) => LossTail.Of(Density, loss, sign, points, []);
}
