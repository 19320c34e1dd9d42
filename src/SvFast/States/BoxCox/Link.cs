using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.States;

/// <summary>The map from the state to the log variance in each lane: the identity, or Box and Cox's.</summary>
internal struct Link<V>
    where V : unmanaged, ILanes<V>
{
    public V Delta;

    /// <summary>The kernels see both the state and h less this. The transform is not free of scale, so it needs it back.</summary>
    public V LogScale;

    /// <summary>False if δ is zero in every lane, which saves the work.</summary>
    public bool IsCurved;

    /// <summary>h, and a mask of the lanes whose state has a likelihood.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly V LogVariance(V state, out V valid)
    {
        // Not a constant of all ones: its instruction waits for the register's last value, which chains a loop's iterations.
        valid = V.LessThan(state, float.MaxValue);
        return IsCurved ? LaneMath.InverseBoxCox(state + LogScale, Delta, out valid) - LogScale : state;
    }

    /// <summary>The state for an h, and the derivative of h by the state.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly V State(V logVariance, out V slope)
    {
        if (!IsCurved)
        {
            slope = 1f;
            return logVariance;
        }

        V state = LaneMath.BoxCox(logVariance + LogScale, Delta, out V power) - LogScale;
        slope = 1f / power;
        return state;
    }
}
