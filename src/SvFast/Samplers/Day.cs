using System.Runtime.CompilerServices;
using SvFast.Simd;

namespace SvFast.Samplers;

/// <summary>One day's return in each lane, divided by its series' scale. A missing day is all zeros.</summary>
internal struct Day<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>y, which the exact density sees.</summary>
    public V Return;

    /// <summary>y* = log y², floored, which the mixture sees.</summary>
    public V LogSquare;

    /// <summary>d: 1 for a gain, −1 for a loss, 0 if the day is missing.</summary>
    public V Sign;

    /// <summary>A mask of the lanes that have a return.</summary>
    public readonly V Observed
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => LaneMath.IsNonzero(Sign);
    }

    /// <summary>ε = y exp(−h/2).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly V Standardise(V logVariance) => Return * LaneMath.InverseVolatility(logVariance);
}
