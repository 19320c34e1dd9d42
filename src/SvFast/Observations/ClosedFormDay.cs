using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Observations;

/// <summary>The guided sampler's day for any law that has an <see cref="IErrorDeviance{V}"/>. Nothing in it is latent.</summary>
internal struct ClosedFormDay<V, TDensity> : IDayDensity<V>
    where V : unmanaged, ILanes<V>
    where TDensity : unmanaged, IErrorDeviance<V>
{
    private TDensity _density;

    [MethodImpl(AggressiveInlining)]
    public static bool NeedsLatent(bool hasLeverage) => false;

    public void Set(int lane, in SvParameters parameters)
    {
        TDensity density = _density;
        density.Set(lane, parameters);
        _density = density;
    }

    [MethodImpl(AggressiveInlining)]
    public V Marginal(V z, V logVariance, out Shock<V> shock)
    {
        shock = default;
        return _density.Deviance(z, logVariance, out shock.Mean);
    }

    [MethodImpl(AggressiveInlining)]
    public V Joint(V z, V logVariance, V latent, out V shock, out V factor)
    {
        factor = 1f;
        return V.MultiplyAdd(latent, latent, _density.Deviance(z, logVariance, out shock));
    }
}
