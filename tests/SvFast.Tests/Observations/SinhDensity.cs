using SvFast.Observations;
using SvFast.Simd;

namespace SvFast.Tests.Observations;

/// <summary>z = sinh(κε) / κ, so that ε = asinh(κz) / κ and f(z) = φ(ε) / cosh κε.</summary>
internal struct SinhDensity<V> : IErrorDensity<V>
    where V : unmanaged, ILanes<V>
{
    private V _kappa;
    private V _excessFactor;

    public void Set(int lane, in SvParameters parameters)
    {
        double kappa = parameters[SinhErrors.Kappa];
        Lanes.At(ref _kappa, lane) = (float)kappa;
        Lanes.At(ref _excessFactor, lane) = (float)(Math.Exp(kappa * kappa / 2) / (2 * kappa));
    }

    public readonly V Deviance(V z, V logVariance, out V shock)
    {
        shock = Shock(z, out V cosh);
        return logVariance + (shock * shock) + (LaneMath.Log(cosh) * 2f);
    }

    // The law is symmetric, so the sign plays no part.
    public readonly V Tail(V loss, V inverseScale, float sign, out V density, out V excess)
    {
        V x = loss * inverseScale;
        V shock = Shock(x, out V cosh);
        V tail = LaneMath.NormalTail(shock, out V normalDensity);
        density = normalDensity / cosh;
        excess = (_excessFactor * (LaneMath.NormalTail(shock - _kappa, out _) - LaneMath.NormalTail(shock + _kappa, out _))) - (x * tail);
        return tail;
    }

    private readonly V Shock(V z, out V cosh)
    {
        V sinh = V.Max(z, -z) * _kappa;
        cosh = V.Sqrt(V.MultiplyAdd(sinh, sinh, 1f));
        V size = LaneMath.Log(sinh + cosh) / _kappa;
        return V.Select(V.LessThan(z, 0f), -size, size);
    }
}
