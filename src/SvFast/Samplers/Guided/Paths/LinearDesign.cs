using System.Runtime.CompilerServices;
using SvFast.Parameters;
using SvFast.Simd;

namespace SvFast.Samplers;

/// <summary>
/// A figure for each day that is linear in some coefficients, in single precision. Its value at a first estimate is worked out in double
/// precision, and each term is scaled to a mean square of one, so a proposal adds only small multiples of small numbers.
/// </summary>
internal abstract class LinearDesign(Parameter[] parameters, int days)
{
    public Parameter[] Parameters { get; } = parameters;

    /// <summary>Each coefficient's first estimate.</summary>
    public double[] Estimates { get; } = new double[parameters.Length];

    /// <summary>The change of each coefficient that moves a typical day's figure by one.</summary>
    public double[] Units { get; } = new double[parameters.Length];

    /// <summary>Each day's figure at the <see cref="Estimates"/>.</summary>
    public float[] Values { get; } = new float[days];

    /// <summary>Day after day, what a unit of each coefficient adds to the figure.</summary>
    protected float[] Terms { get; } = new float[days * parameters.Length];

    /// <summary>Gives a lane its coefficients, as distances from the estimates in <see cref="Units"/>.</summary>
    public void Set<V>(Span<V> coefficients, int lane, in SvParameters values)
        where V : unmanaged, ILanes<V>
    {
        for (int k = 0; k < coefficients.Length; k++)
        {
            Lanes.At(ref coefficients[k], lane) = (float)((values[Parameters[k]] - Estimates[k]) / Units[k]);
        }
    }

    /// <summary>Day <paramref name="t"/>'s figure at each lane's coefficients.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public V At<V>(int t, ReadOnlySpan<V> coefficients)
        where V : unmanaged, ILanes<V>
    {
        V value = Values[t];
        for (int k = 0; k < coefficients.Length; k++)
        {
            value = V.MultiplyAdd(coefficients[k], Terms[(t * coefficients.Length) + k], value);
        }

        return value;
    }
}
