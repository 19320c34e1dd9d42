using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Observations;

/// <summary>
/// An approximation to the conditional posterior of one day's l = log λ, given z = y exp(−h/2) and the path. Given the path, ε = z
/// exp(−l/2) is N(shockMean, 1 / precision). A Box-Cox transform of l is very nearly normal; for a gamma law it is Wilson and Hilferty's
/// cube root. So l is a function of a nearly standard normal u:
/// <code>
/// l = centre + log(1 + skew × deviation × u) / skew
/// </code>
/// </summary>
internal struct ScalePosterior<V>
    where V : unmanaged, ILanes<V>
{
    private V _z, _shockMean, _precision, _centre, _deviation, _skew;

    /// <summary>The factor of dl/du that <see cref="LogDensity"/> leaves out.</summary>
    public readonly V Deviation
    {
        [MethodImpl(AggressiveInlining)]
        get => _deviation;
    }

    /// <summary>The mode's equation in w = exp(−l/2) is square w² − linear w − constant = 0, if b l is taken as b (1 − w²).</summary>
    [MethodImpl(AggressiveInlining)]
    public void Guess(in ScaleLaw<V> law, V z, V shockMean, V precision)
    {
        V half = z * precision * 0.5f;
        V square = V.MultiplyAdd(half, z, law.A + law.B);
        V linear = half * shockMean;
        V constant = V.MultiplyAdd(law.B, law.C + 1f, law.A + 0.5f);
        V w = V.Max((linear + V.Sqrt(V.MultiplyAdd(linear, linear, square * constant * 4f))) / (square + square), 1e-18f);
        _z = z;
        _shockMean = shockMean;
        _precision = precision;
        _centre = LaneMath.Log(w) * -2f;
        NewtonStep(law, w);
    }

    [MethodImpl(AggressiveInlining)]
    public void Refine(in ScaleLaw<V> law) => NewtonStep(law, LaneMath.InverseVolatility(_centre));

    /// <summary>The l for a standardised u. <paramref name="valid"/> masks the lanes in which it exists.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly V FromNormal(V u, out V valid) => _centre + LaneMath.InverseBoxCox(u * _deviation, _skew, out valid);

    [MethodImpl(AggressiveInlining)]
    public readonly V ToNormal(V l) => LaneMath.BoxCox(l - _centre, _skew, out _) / _deviation;

    /// <summary>The log of the joint density of z and u at l, less log <see cref="Deviation"/> and constants; and ε there.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly V LogDensity(in ScaleLaw<V> law, V l, out V shock)
    {
        V inverseScale = LaneMath.InverseVolatility(l);
        V epsilon = _z * inverseScale;
        shock = epsilon;
        V residual = epsilon - _shockMean;
        V deviance = V.MultiplyAdd(residual * _precision, residual, l);
        return V.MultiplyAdd(deviance, -0.5f, law.LogKernel(l, inverseScale)) - (_skew * (l - _centre));
    }

    /// <summary>One Newton step of the centre, from w = exp(−centre/2). It also sets the deviation and the skew.</summary>
    [MethodImpl(AggressiveInlining)]
    private void NewtonStep(in ScaleLaw<V> law, V w)
    {
        const float LargestStep = 1.5f;
        V half = _z * _precision * 0.5f;
        V linear = half * _shockMean * w;
        V quadratic = V.MultiplyAdd(half, _z, law.A) * w * w;
        V curvature = V.Max(V.MultiplyAdd(linear, -0.5f, quadratic), 0f);
        V inverse = 1f / (curvature + law.B);
        V skew = curvature * inverse * (1f / 3);
        V score = quadratic - linear - V.MultiplyAdd(law.B, _centre + law.C, law.A + 0.5f);
        _centre += V.Max(V.Min((score + skew) * inverse, LargestStep), -LargestStep);
        _deviation = V.Sqrt(inverse);
        _skew = -skew;
    }
}
