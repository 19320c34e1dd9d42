using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SvFast.Models;

namespace SvFast.Parameters;

/// <summary>
/// A point or direction in a sampler's <see cref="ParameterSpace"/>, held on the stack. Entries past its dimension are zero.
/// </summary>
[InlineArray(Capacity)]
internal struct Coordinates
{
    /// <summary>μ and three for each component, rounded up.</summary>
    private const int Capacity = 16, Step = 4;

    private double _first;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(in Coordinates left, in Coordinates right)
    {
        Vector256<double> sum = default;
        for (int i = 0; i < Capacity; i += Step)
        {
            sum += Vector256.LoadUnsafe(in left[i]) * Vector256.LoadUnsafe(in right[i]);
        }

        return sum[0] + sum[1] + sum[2] + sum[3];
    }

    public readonly Coordinates Times(double multiple) => default(Coordinates).Plus(multiple, this);

    /// <summary>This point plus <paramref name="multiple"/> times <paramref name="direction"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly Coordinates Plus(double multiple, in Coordinates direction)
    {
        Coordinates sum = default;
        for (int i = 0; i < Capacity; i += Step)
        {
            (Vector256.LoadUnsafe(in this[i]) + (Vector256.LoadUnsafe(in direction[i]) * multiple)).StoreUnsafe(ref sum[i]);
        }

        return sum;
    }
}
