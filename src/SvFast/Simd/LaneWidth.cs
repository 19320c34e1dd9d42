using System.Numerics;
using System.Runtime.Intrinsics;

namespace SvFast.Simd;

/// <summary>Names an implementation of <see cref="ILanes{V}"/> at run time.</summary>
internal enum LaneWidth
{
    Scalar,
    Vector,
    Vector512,
}

/// <summary>Makes something for a lanes type that is chosen at run time.</summary>
internal interface ILaneFactory<out T>
{
    T Create<V>()
        where V : unmanaged, ILanes<V>;
}

internal static class LaneWidths
{
    /// <summary>The widest lanes that this machine runs in hardware.</summary>
    public static LaneWidth Widest =>
        Vector512.IsHardwareAccelerated ? LaneWidth.Vector512 : Vector.IsHardwareAccelerated ? LaneWidth.Vector : LaneWidth.Scalar;

    /// <summary>
    /// For work that sums across lanes, and so depends on the width: it is the same on AVX2 and AVX-512, and so are the results.
    /// </summary>
    public static LaneWidth Common => Vector.IsHardwareAccelerated ? LaneWidth.Vector : LaneWidth.Scalar;

    /// <summary>The widest lanes that <paramref name="chains"/> chains fill while leaving a vector for every thread.</summary>
    public static LaneWidth For(int chains, int threads)
    {
        if (chains == 1)
        {
            return LaneWidth.Scalar;
        }

        bool narrowSuffices = chains <= (long)VectorLanes.Count * threads;
        return Widest == LaneWidth.Vector512 && narrowSuffices ? LaneWidth.Vector : Widest;
    }

    public static int Count(this LaneWidth width) => width switch
    {
        LaneWidth.Vector512 => Lanes512.Count,
        LaneWidth.Vector => VectorLanes.Count,
        _ => ScalarLane.Count,
    };

    public static T Create<T>(this LaneWidth width, ILaneFactory<T> factory) => width switch
    {
        LaneWidth.Vector512 => factory.Create<Lanes512>(),
        LaneWidth.Vector => factory.Create<VectorLanes>(),
        _ => factory.Create<ScalarLane>(),
    };
}
