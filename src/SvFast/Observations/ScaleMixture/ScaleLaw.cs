using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Observations;

/// <summary>The coefficients a, b and c of a <see cref="ScaleMixtureErrors"/> in each lane.</summary>
internal struct ScaleLaw<V>
    where V : unmanaged, ILanes<V>
{
    public V A, B, C;

    /// <summary>Newton's steps towards a day's mode. With b = 0 the mode is the root of a quadratic, and needs none.</summary>
    public int Refinements;

    /// <summary>Finite values for the lanes that hold no chain.</summary>
    public static ScaleLaw<V> Idle => new() { A = 1f };

    /// <summary>Sets a lane, and returns the log density's constant.</summary>
    public double Set(int lane, ScaleMixtureErrors errors, in SvParameters parameters)
    {
        (double a, double b, double c) = errors.Coefficients(parameters);
        Lanes.At(ref A, lane) = (float)a;
        Lanes.At(ref B, lane) = (float)b;
        Lanes.At(ref C, lane) = (float)c;
        Refinements = errors.Refinements;

        // From the rounded values, since each day multiplies the error.
        return errors.LogConstant((float)a, (float)b);
    }

    /// <summary>The log density less its constant, where <paramref name="inverseScale"/> is exp(−l/2).</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly V LogKernel(V l, V inverseScale) =>
        -V.MultiplyAdd(A, l + V.MultiplyAdd(inverseScale, inverseScale, -1f), B * 0.5f * (l + C) * (l + C));
}
