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

    /// <summary>The levels m of the log variances.</summary>
    public Span<V> Levels => All[.._p];

    /// <summary>Each state's atanh φ.</summary>
    public Span<V> Persistence => All.Slice(_p, _p);

    /// <summary>The first day's states x.</summary>
    public Span<V> Start => All.Slice(2 * _p, _p);

    /// <summary>U, which turns the standardised returns e into independent shocks z.</summary>
    public LaneMatrix<V> Whitener { get; }

    /// <summary>G, the effect of z on the next states.</summary>
    public LaneMatrix<V> Leverage { get; }

    /// <summary>L, the effect of u on them, with its diagonal in logarithms.</summary>
    public LaneMatrix<V> Noise { get; }
}
