using System.Runtime.CompilerServices;
using SvFast.Simd;

namespace SvFast.Observations;

/// <summary>Sums the tails of a mixture's components, each given at a scale of one, into the mixture's <see cref="LossTail"/>.</summary>
internal struct TailSums<V>
    where V : unmanaged, ILanes<V>
{
    private V _probability, _density, _excess;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(V weight, V inverseScale, V probability, V density, V excess)
    {
        _probability = V.MultiplyAdd(weight, probability, _probability);
        _density = V.MultiplyAdd(weight * inverseScale, density, _density);
        _excess = V.MultiplyAdd(weight / inverseScale, excess, _excess);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly LossTail ToTail(in ScaledPoints<V> points) => new(
        Lanes.Sum(_probability) / points.Total,
        Lanes.Sum(_density) / points.Total / points.Unit,
        Lanes.Sum(_excess) / points.Total * points.Unit);
}
