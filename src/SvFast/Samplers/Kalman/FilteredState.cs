using System.Runtime.CompilerServices;
using SvFast.Simd;

namespace SvFast.Samplers;

/// <summary>Given the days up to t, and for any μ, x(t) = h(t) − μ is N(Intercept − Loading μ, Variance).</summary>
internal struct FilteredState<V>
    where V : unmanaged, ILanes<V>
{
    public V Intercept;

    public V Loading;

    public V Variance;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly V Mean(V level) => V.MultiplyAdd(Loading, -level, Intercept);
}
