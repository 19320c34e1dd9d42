using System.Runtime.CompilerServices;

namespace SvFast.Diagnostics;

/// <summary>
/// Every check of a run sorts all its draws. The framework's sort, not yet optimised so early, would take a tenth of a fit.
/// </summary>
internal static class RadixSort
{
    private const int Bits = 11, Mask = (1 << Bits) - 1;

    /// <summary>The indices that put the values in rising order, a digit at a time from the lowest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] Order(ReadOnlySpan<double> values)
    {
        ulong[] keys = new ulong[values.Length];
        int[] order = new int[values.Length];
        int[] spare = new int[values.Length];
        for (int i = 0; i < keys.Length; i++)
        {
            // Flipping the sign bit, and every bit of a negative number, gives integers in the same order.
            long bits = BitConverter.DoubleToInt64Bits(values[i]);
            keys[i] = (ulong)(bits ^ ((bits >> 63) | long.MinValue));
            order[i] = i;
        }

        Span<int> starts = stackalloc int[Mask + 2];
        for (int shift = 0; shift < 64; shift += Bits)
        {
            starts.Clear();
            foreach (ulong key in keys)
            {
                starts[((int)(key >> shift) & Mask) + 1]++;
            }

            for (int digit = 1; digit <= Mask; digit++)
            {
                starts[digit] += starts[digit - 1];
            }

            foreach (int index in order)
            {
                spare[starts[(int)(keys[index] >> shift) & Mask]++] = index;
            }

            (order, spare) = (spare, order);
        }

        return order;
    }
}
