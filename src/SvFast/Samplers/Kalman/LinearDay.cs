using System.Runtime.CompilerServices;
using SvFast.Simd;

namespace SvFast.Samplers;

/// <summary>
/// One day of the linear Gaussian model that holds given the mixture indicators. The Kalman kernels know nothing else of the data:
/// <code>
/// Observation = h(t) + N(0, 1 / Precision)
/// h(t+1)      = μ + φ (h(t) − μ) + ρσ (Shock − ShockSlope h(t)) + N(0, σ² (1 − ρ²))
/// </code>
/// A missing day is all zeros. No return then explains any of the state's innovation, so its variance is the full σ².
/// </summary>
internal struct LinearDay<V>
    where V : unmanaged, ILanes<V>
{
    public V Observation;

    public V Precision;

    /// <summary>With <see cref="ShockSlope"/>, the return's shock as a line in h: ε ≈ Shock − ShockSlope h.</summary>
    public V Shock;

    public V ShockSlope;

    /// <summary>A mask of the lanes that have no return.</summary>
    public readonly V Missing
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => V.LessThanInt(Precision, V.Int(1));
    }
}
