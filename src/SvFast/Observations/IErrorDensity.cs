using SvFast.Simd;

namespace SvFast.Observations;

/// <summary>
/// A law in closed form, with its parameters in each lane: the density, shock and distribution function of z = y exp(−h/2). Kernels are
/// generic over the struct that implements this, so its members are inlined.
/// </summary>
internal interface IErrorDensity<V> : IErrorDeviance<V>, IErrorTail<V>
    where V : unmanaged, ILanes<V>;

/// <summary>The part of a law that weighs a return.</summary>
internal interface IErrorDeviance<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>Gives a lane its parameters.</summary>
    void Set(int lane, in SvParameters parameters);

    /// <summary>
    /// Returns −2 log p(y | h) − log 2π = h − 2 log f(z) − log 2π, where f is the density of z. For a standard normal z that is h + z².
    /// <paramref name="shock"/> is the ε that z implies, on which the leverage acts.
    /// </summary>
    V Deviance(V z, V logVariance, out V shock);
}

/// <summary>The part of a law that gives its risk.</summary>
internal interface IErrorTail<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>
    /// P(L &gt; x) for the loss L = −sign z, at x = <paramref name="loss"/> × <paramref name="inverseScale"/>; with L's density at x, and
    /// E max(L − x, 0).
    /// </summary>
    V Tail(V loss, V inverseScale, float sign, out V density, out V excess);
}
