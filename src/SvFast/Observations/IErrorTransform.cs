using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Observations;

/// <summary>A law whose error z, of mean 0 and variance 1, is a smooth and increasing function of a standard normal shock ε.</summary>
internal interface IErrorTransform<V> : IErrorDeviance<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>Whether z is ε itself.</summary>
    static abstract bool IsIdentity { get; }

    /// <summary>z at a value of ε, and dz/dε.</summary>
    V Error(V shock, out V slope);

    /// <summary>The derivatives by h of the law of z − β, where z = y exp(−h/2). Only the identity may be given a β.</summary>
    Expansion<V> Expand(V z, V beta);
}

/// <summary>How a return's log density and its shock vary with its log variance h.</summary>
internal struct Expansion<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>ψ = −d log f(z) / dz. The log density of the return has a slope of (zψ − 1) / 2 in h.</summary>
    public V Influence;

    /// <summary>About the negative of that log density's second derivative.</summary>
    public V Curvature;

    /// <summary>ε and −dε/dh.</summary>
    public V Shock, ShockSlope;
}

/// <summary>Makes something for a transform that is chosen at run time.</summary>
internal interface ITransformFactory<V, out T>
    where V : unmanaged, ILanes<V>
{
    T Create<TTransform>()
        where TTransform : unmanaged, IErrorTransform<V>;
}

/// <summary>z = ε: normal errors, whose in-mean coefficient is left to the caller.</summary>
internal readonly struct IdentityTransform<V> : IErrorTransform<V>
    where V : unmanaged, ILanes<V>
{
    public static bool IsIdentity => true;

    public void Set(int lane, in SvParameters parameters)
    {
    }

    [MethodImpl(AggressiveInlining)]
    public V Deviance(V z, V logVariance, out V shock)
    {
        shock = z;
        return V.MultiplyAdd(z, z, logVariance);
    }

    [MethodImpl(AggressiveInlining)]
    public V Error(V shock, out V slope)
    {
        slope = 1f;
        return shock;
    }

    [MethodImpl(AggressiveInlining)]
    public Expansion<V> Expand(V z, V beta) =>
        new() { Influence = z - beta, Curvature = z * 0.5f * z, Shock = z - beta, ShockSlope = z * 0.5f };
}

internal static class ErrorTransforms
{
    /// <summary>A transform with the same parameters in every lane.</summary>
    public static TTransform Broadcast<V, TTransform>(in SvParameters parameters)
        where V : unmanaged, ILanes<V>
        where TTransform : unmanaged, IErrorTransform<V>
    {
        TTransform transform = default;
        for (int lane = 0; lane < V.Count; lane++)
        {
            transform.Set(lane, parameters);
        }

        return transform;
    }
}
