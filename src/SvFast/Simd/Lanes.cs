using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SvFast.Simd;

/// <summary>Access to single lanes and reductions across them, for the scalar work between kernels.</summary>
internal static class Lanes
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref float At<V>(ref V value, int lane)
        where V : unmanaged, ILanes<V>
    {
        Debug.Assert(Unsafe.SizeOf<V>() == V.Count * sizeof(float), "A vector must be its lanes and nothing else.");
        Debug.Assert((uint)lane < (uint)V.Count, "The vector has no such lane.");
        return ref MemoryMarshal.Cast<V, float>(new Span<V>(ref value))[lane];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref int IntAt<V>(ref V value, int lane)
        where V : unmanaged, ILanes<V> => ref Unsafe.As<float, int>(ref At(ref value, lane));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Get<V>(in V value, int lane)
        where V : unmanaged, ILanes<V> => At(ref Unsafe.AsRef(in value), lane);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<float> Floats<V>(Span<V> values)
        where V : unmanaged, ILanes<V> => MemoryMarshal.Cast<V, float>(values);

    /// <summary>
    /// A float as a double. The JIT's own conversion waits for the register's last value, which chains a loop's iterations.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Widen(float value) =>
        Vector128.IsHardwareAccelerated ? Vector128.WidenLower(Vector128.CreateScalar(value)).ToScalar() : value;

    /// <summary>The bits of one lane of every vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] ReadLane<V>(Span<V> values, int lane)
        where V : unmanaged, ILanes<V>
    {
        int[] bits = new int[values.Length];
        for (int i = 0; i < bits.Length; i++)
        {
            bits[i] = IntAt(ref values[i], lane);
        }

        return bits;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void WriteLane<V>(Span<V> values, int lane, ReadOnlySpan<int> bits)
        where V : unmanaged, ILanes<V>
    {
        Debug.Assert(bits.Length <= values.Length, "The lane is too short.");
        for (int i = 0; i < bits.Length; i++)
        {
            IntAt(ref values[i], lane) = bits[i];
        }
    }

    /// <summary>Copies the lanes of <paramref name="mask"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void CopyWhere<V>(V mask, ReadOnlySpan<V> source, Span<V> destination)
        where V : unmanaged, ILanes<V>
    {
        Debug.Assert(IsMask(mask), "Each lane of a mask must be all ones or all zeros.");
        Debug.Assert(destination.Length >= source.Length, "The destination is too short.");
        for (int i = 0; i < source.Length; i++)
        {
            destination[i] = V.Select(mask, source[i], destination[i]);
        }
    }

    /// <summary>Whether every lane is all ones or all zeros.</summary>
    public static bool IsMask<V>(V value)
        where V : unmanaged, ILanes<V> => !MemoryMarshal.Cast<V, int>(new Span<V>(ref value)).ContainsAnyExcept(0, -1);

    /// <summary>0, 1, 2 and so on across the lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Indices<V>()
        where V : unmanaged, ILanes<V> =>
        MemoryMarshal.Cast<float, V>((ReadOnlySpan<float>)[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15])[0];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Sum<V>(V value)
        where V : unmanaged, ILanes<V>
    {
        double sum = 0;
        foreach (float lane in Floats(new Span<V>(ref value)))
        {
            sum += lane;
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float Max<V>(V value)
        where V : unmanaged, ILanes<V>
    {
        float largest = float.NegativeInfinity;
        foreach (float lane in Floats(new Span<V>(ref value)))
        {
            largest = float.MaxNative(largest, lane);
        }

        return largest;
    }
}
