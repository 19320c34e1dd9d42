using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Samplers;

/// <summary>Given the path, a day's z = y exp(−h/2) and the mean of its shock ε. A missing day has a z of zero.</summary>
internal struct StandardDay<V>
    where V : unmanaged, ILanes<V>
{
    public V Z;

    public V ShockMean;

    public readonly V Observed
    {
        [MethodImpl(AggressiveInlining)]
        get => LaneMath.IsNonzero(Z);
    }
}
