using System.Runtime.CompilerServices;
using MathNet.Numerics;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Observations;

/// <summary>
/// A day of Student-t errors. The density of z is in closed form, and with a = (ν + 1) / 2 the shock is
/// <code>ε = z √(2a / (ν + z²)) exp(l/2)</code>
/// where exp(l) is gamma with shape and rate a, whatever z is. So l is latent only where there is leverage.
/// </summary>
/// <remarks>
/// The log density of l is −a (exp(l) − 1 − l). Its signed root η, with η²/2 = exp(l) − 1 − l, is normal to within η³/1620, with
/// precision a − 1/18 and a mean of −1/3 of its variance (Temme, 1992). The series of l in η rises everywhere when cut after five terms.
/// </remarks>
internal struct StudentTDay<V> : IDayDensity<V>
    where V : unmanaged, ILanes<V>
{
    private V _inverseNu, _twiceA, _shockScale, _marginalConstant, _latentConstant;
    private V _rootMean, _rootDeviation;

    // exp(l/2) as a function of v.
    private Shock<V> _multiple;

    [MethodImpl(AggressiveInlining)]
    public static bool NeedsLatent(bool hasLeverage) => hasLeverage;

    public void Set(int lane, in SvParameters parameters)
    {
        double nu = parameters.Nu;
        double a = (nu + 1) / 2;
        double variance = 1 / (a - (1.0 / 18));
        double deviation = Math.Sqrt(variance);
        double logGamma = SpecialFunctions.GammaLn(a);
        Lanes.At(ref _inverseNu, lane) = (float)(1 / nu);
        Lanes.At(ref _twiceA, lane) = (float)(2 * a);
        Lanes.At(ref _shockScale, lane) = (float)(2 * a / nu);
        Lanes.At(ref _marginalConstant, lane) = (float)(Math.Log(nu / 2) - (2 * (logGamma - SpecialFunctions.GammaLn(nu / 2))));
        Lanes.At(ref _latentConstant, lane) = (float)((2 * (logGamma + a - (a * Math.Log(a)))) - Math.Log(Math.Tau * variance));
        Lanes.At(ref _rootMean, lane) = (float)(-variance / 3);
        Lanes.At(ref _rootDeviation, lane) = (float)deviation;

        // exp(l/2) = 1 + η/2 + η²/24 + …
        Lanes.At(ref _multiple.Mean, lane) = (float)(1 - (variance / 8));
        Lanes.At(ref _multiple.Slope, lane) = (float)(deviation / 2 * (1 - (variance / 18)));
        Lanes.At(ref _multiple.Curvature, lane) = (float)(variance / 12);
    }

    [MethodImpl(AggressiveInlining)]
    public readonly V Marginal(V z, V logVariance, out Shock<V> shock)
    {
        V deviance = Deviance(z, logVariance, out V typicalShock);
        shock.Mean = typicalShock * _multiple.Mean;
        shock.Slope = typicalShock * _multiple.Slope;
        shock.Curvature = typicalShock * _multiple.Curvature;
        return deviance;
    }

    [MethodImpl(AggressiveInlining)]
    public readonly V Joint(V z, V logVariance, V latent, out V shock, out V factor)
    {
        // l = η − η²/6 + η³/36 − η⁴/270 + η⁵/4320, and its derivative.
        V eta = V.MultiplyAdd(latent, _rootDeviation, _rootMean);
        V series = V.MultiplyAdd(V.MultiplyAdd(V.MultiplyAdd(eta, 1f / 4320, -1f / 270), eta, 1f / 36), eta, -1f / 6);
        V slope = V.MultiplyAdd(V.MultiplyAdd(V.MultiplyAdd(eta, 5f / 4320, -4f / 270), eta, 3f / 36), eta, -2f / 6);
        V l = V.MultiplyAdd(series, eta, 1f) * eta;
        V multiple = LaneMath.Volatility(l);
        V deviance = Deviance(z, logVariance, out V typicalShock) + _latentConstant;
        shock = typicalShock * multiple;
        factor = V.MultiplyAdd(slope, eta, 1f);
        return V.MultiplyAdd(V.MultiplyAdd(multiple, multiple, -1f) - l, _twiceA, deviance);
    }

    /// <summary>The deviance of z, and the shock at l = 0.</summary>
    [MethodImpl(AggressiveInlining)]
    private readonly V Deviance(V z, V logVariance, out V shock)
    {
        V ratio = V.MultiplyAdd(z * _inverseNu, z, 1f);
        shock = z * V.Sqrt(_shockScale / ratio);
        return V.MultiplyAdd(LaneMath.Log(ratio), _twiceA, logVariance + _marginalConstant);
    }
}
