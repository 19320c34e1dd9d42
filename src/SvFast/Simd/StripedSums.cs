using System.Runtime.CompilerServices;

namespace SvFast.Simd;

/// <summary>
/// Sums over days that lie across the lanes. Each runs in sixteen stripes whatever the width, so it has the same bits on all.
/// </summary>
internal readonly struct StripedSums<V>(int count)
    where V : unmanaged, ILanes<V>
{
    private const int Stripes = 16;

    private readonly AlignedBuffer<V> _sums = new(count * Stripes / V.Count);

    public void Clear() => _sums.Span.Clear();

    /// <summary>Adds the terms of the <paramref name="vector"/>th vector of days to one of the sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int sum, int vector, V terms) => _sums.Span[(sum * (Stripes / V.Count)) + (vector % (Stripes / V.Count))] += terms;

    public double Total(int sum)
    {
        double total = 0;
        foreach (float stripe in Lanes.Floats(_sums.Span).Slice(sum * Stripes, Stripes))
        {
            total += stripe;
        }

        return total;
    }
}
