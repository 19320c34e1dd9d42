using System.Runtime.CompilerServices;

namespace SvFast.Simd;

/// <summary>
/// A long sum held as two floats per lane, about 45 bits in all, by Knuth's error-free addition. Kernels add up a tile of days in plain
/// floats and flush it here. Adding zero changes no bit, so padding cannot alter a result.
/// </summary>
internal struct LaneSum<V>
    where V : unmanaged, ILanes<V>
{
    private V _high;
    private V _low;

    public readonly V Rounded => _high + _low;

    public readonly double this[int lane] => (double)Lanes.Get(_high, lane) + Lanes.Get(_low, lane);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(V term)
    {
        V sum = _high + term;
        V absorbed = sum - _high;
        _low += (_high - (sum - absorbed)) + (term - absorbed);
        _high = sum;
    }
}
