using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Observations;

/// <summary>
/// A day of normal log-normal errors, where l = log λ is latent. Given z, the mode of l is w − τ², with w exp(w) = τ² z² exp(τ²) / 2, and
/// the distance x from the mode has the log density
/// <code>−(x²/2 − p x³/6 + p x⁴/24 − …) / s²,     p = w / (1 + w),     s² = τ² / (1 + w)</code>
/// Expanding in s gives the density of z (Laplace's method) and the cumulants of l.
/// </summary>
internal struct LogNormalDay<V> : IDayDensity<V>
    where V : unmanaged, ILanes<V>
{
    private V _tau2, _inverseTau2, _argumentScale;

    [MethodImpl(AggressiveInlining)]
    public static bool NeedsLatent(bool hasLeverage) => true;

    public void Set(int lane, in SvParameters parameters)
    {
        double tau2 = parameters.Tau2;
        Lanes.At(ref _tau2, lane) = (float)tau2;
        Lanes.At(ref _inverseTau2, lane) = (float)(1 / tau2);
        Lanes.At(ref _argumentScale, lane) = (float)(tau2 * Math.Exp(tau2) / 2);
    }

    [MethodImpl(AggressiveInlining)]
    public readonly V Marginal(V z, V logVariance, out Shock<V> shock)
    {
        Posterior l = Given(z);
        V variance = l.Deviation * l.Deviation;
        V mean = z * LaneMath.InverseVolatility(l.Mean) * V.MultiplyAdd(variance, 0.125f, 1f);
        shock.Mean = mean;
        shock.Slope = mean * l.Deviation * -0.5f;
        shock.Curvature = mean * l.Deviation * V.MultiplyAdd(l.Deviation, 0.25f, -l.Third);
        V correction = l.P * l.S2 * V.MultiplyAdd(l.P, -5f / 12, 0.25f);
        V atMode = V.MultiplyAdd((l.W + 2f) * l.W, _inverseTau2, V.MultiplyAdd(_tau2, -0.75f, logVariance));
        return atMode + LaneMath.Log(l.W + 1f) + correction;
    }

    [MethodImpl(AggressiveInlining)]
    public readonly V Joint(V z, V logVariance, V latent, out V shock, out V factor)
    {
        Posterior posterior = Given(z);
        V standardised = CornishFisher.Map(latent, posterior.Third, posterior.Fourth, out V slope);
        V l = V.MultiplyAdd(posterior.Deviation, standardised, posterior.Mean);
        V epsilon = z * LaneMath.InverseVolatility(l);
        V fromMean = V.MultiplyAdd(_tau2, 0.5f, l);
        shock = epsilon;
        factor = slope * posterior.Deviation * V.Sqrt(_inverseTau2);
        return V.MultiplyAdd(fromMean * _inverseTau2, fromMean, V.MultiplyAdd(epsilon, epsilon, logVariance + l));
    }

    [MethodImpl(AggressiveInlining)]
    private readonly Posterior Given(V z)
    {
        Posterior l;
        l.W = LambertW(z * z * _argumentScale);
        V rest = 1f / (l.W + 1f);
        V p = l.W * rest;
        V s2 = _tau2 * rest;
        V ps2 = p * s2;
        V higher = V.MultiplyAdd(V.MultiplyAdd(p, 5f / 8, -2f / 3), p, 1f / 8);
        l.P = p;
        l.S2 = s2;
        l.Mean = V.MultiplyAdd(ps2, V.MultiplyAdd(higher, s2, 0.5f), l.W - _tau2);
        l.Deviation = V.Sqrt(s2 * V.MultiplyAdd(ps2, p - 0.5f, 1f));
        l.Third = p * l.Deviation * (1f / 6);
        l.Fourth = ps2 * V.MultiplyAdd(p, 3f / 24, -1f / 24);
        return l;
    }

    /// <summary>The root of w exp(w) = x for x ≥ 0: Winitzki's (2003) formula, which is within 2%, and one of Newton's steps.</summary>
    [MethodImpl(AggressiveInlining)]
    private static V LambertW(V x)
    {
        V log = LaneMath.Log(x + 1f);
        V w = log * (1f - (LaneMath.Log(log + 1f) / (log + 2f)));
        V image = x * LaneMath.Exp2(w * -LaneMath.Log2E);
        return image * (w + 1f) / (image + 1f);
    }

    /// <summary>The law of l given z: w, p and s², and then its mean, its standard deviation, κ3 / 6 and κ4 / 24.</summary>
    private struct Posterior
    {
        public V W, P, S2, Mean, Deviation, Third, Fourth;
    }
}
