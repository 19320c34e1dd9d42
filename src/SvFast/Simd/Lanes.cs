using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SvFast.Simd;

/// <summary>Access to single lanes, for the scalar work between kernels.</summary>
internal static class Lanes
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref float At<V>(ref V value, int lane)
        where V : unmanaged, ILanes<V> => ref MemoryMarshal.Cast<V, float>(new Span<V>(ref value))[lane];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref int IntAt<V>(ref V value, int lane)
        where V : unmanaged, ILanes<V> => ref Unsafe.As<float, int>(ref At(ref value, lane));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Get<V>(in V value, int lane)
        where V : unmanaged, ILanes<V> => At(ref Unsafe.AsRef(in value), lane);
}
