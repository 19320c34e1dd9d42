using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.States;

/// <summary>
/// The map from the state to the log variance h, with its parameters in each lane. The samplers' kernels are generic over it. They see
/// both the state and h less the log of the series' squared scale.
/// </summary>
internal interface ILink<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>Whether h is the state itself.</summary>
    static abstract bool IsLinear { get; }

    /// <summary>
    /// |h″| / h′², which must not depend on the state. Its inverse is how far h could move at its slope before the link ends.
    /// </summary>
    V Curvature { get; }

    void Set(int lane, in SvParameters parameters, double logScale);

    /// <summary>h, and a mask of the lanes whose state has one.</summary>
    V LogVariance(V state, out V valid);

    /// <summary>The state for an h, and the derivative of h by the state.</summary>
    V State(V logVariance, out V slope);
}

/// <summary>Makes something for a link type that is chosen at run time.</summary>
internal interface ILinkFactory<V, out T>
    where V : unmanaged, ILanes<V>
{
    T Create<TLink>()
        where TLink : unmanaged, ILink<V>;
}

internal readonly struct IdentityLink<V> : ILink<V>
    where V : unmanaged, ILanes<V>
{
    public static bool IsLinear => true;

    public V Curvature => 0f;

    public void Set(int lane, in SvParameters parameters, double logScale)
    {
    }

    [MethodImpl(AggressiveInlining)]
    public V LogVariance(V state, out V valid)
    {
        // Not a constant of all ones: its instruction waits for the register's last value, which chains a loop's iterations.
        valid = V.LessThan(state, float.MaxValue);
        return state;
    }

    [MethodImpl(AggressiveInlining)]
    public V State(V logVariance, out V slope)
    {
        slope = 1f;
        return logVariance;
    }
}
