using SvFast.Simd;

namespace SvFast.Multivariate.Full;

/// <summary>
/// The full model in free coordinates, or a gradient by them, with a chain in each lane:
/// <code>e = y exp(−(m + x) / 2)      z = U e      x ← φ x + G z + L u</code>
/// U is unit lower triangular and L lower triangular. The coordinates are m, atanh φ, the first x, U, G, and L with its diagonal in
/// logarithms. Entries that a triangle lacks are there too, and never move.
/// </summary>
internal sealed class FullCoordinates<V>
    where V : unmanaged, ILanes<V>
{
    private readonly AlignedBuffer<V> _all;
    private readonly int _p;

    public FullCoordinates(int series)
    {
        _all = new AlignedBuffer<V>(3 * series * (series + 1));
        _p = series;
        Whitener = Matrix(0);
        Leverage = Matrix(1);
        Noise = Matrix(2);
        LaneMatrix<V> Matrix(int index) => new(_all, series * (3 + (index * series)), series);
    }

    public Span<V> All => _all.Span;

    public Span<V> Levels => All[.._p];

    public Span<V> Persistence => All.Slice(_p, _p);

    public Span<V> Start => All.Slice(2 * _p, _p);

    public LaneMatrix<V> Whitener { get; }

    public LaneMatrix<V> Leverage { get; }

    public LaneMatrix<V> Noise { get; }
}
