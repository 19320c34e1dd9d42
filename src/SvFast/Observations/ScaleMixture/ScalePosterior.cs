using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Observations;

/// <summary>
/// The law of one day's l given z = y exp(−h/2), where ε = z exp(−l/2) is N(lean, 1 / precision) given the path. A Box-Cox transform of l
/// is very nearly normal; for a gamma law it is Wilson and Hilferty's cube root. That gives a map from a standard normal u to l.
/// </summary>
internal struct ScalePosterior<V>
    where V : unmanaged, ILanes<V>
{
    private V _z, _lean, _precision, _centre, _deviation, _skew;

    /// <summary>The factor of dl/du that <see cref="LogDensity"/> leaves out.</summary>
    public readonly V Deviation
    {
        [MethodImpl(AggressiveInlining)]
        get => _deviation;
    }

    /// <summary>The mode's equation in w = exp(−l/2) is square w² − linear w − constant = 0, if b l is taken as b (1 − w²).</summary>
    [MethodImpl(AggressiveInlining)]
    public void Guess(in ScaleLaw<V> law, V z, V lean, V precision)
    {
        V half = z * precision * 0.5f;
        V square = V.MultiplyAdd(half, z, law.A + law.B);
        V linear = half * lean;
        V constant = V.MultiplyAdd(law.B, law.C + 1f, law.A + 0.5f);
        V w = V.Max((linear + V.Sqrt(V.MultiplyAdd(linear, linear, square * constant * 4f))) / (square + square), 1e-18f);
        _z = z;
        _lean = lean;
        _precision = precision;
        _centre = LaneMath.Log(w) * -2f;
        Step(law, w);
    }

    [MethodImpl(AggressiveInlining)]
    public void Refine(in ScaleLaw<V> law) => Step(law, LaneMath.InverseVolatility(_centre));

    /// <summary>l, and a mask of the lanes whose u has one.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly V FromNormal(V u, out V valid) => _centre + LaneMath.InverseBoxCox(u * _deviation, _skew, out valid);

    [MethodImpl(AggressiveInlining)]
    public readonly V ToNormal(V l) => LaneMath.BoxCox(l - _centre, _skew, out _) / _deviation;

    /// <summary>The log of the joint density of z and u at l, less log <see cref="Deviation"/> and constants; and ε there.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly V LogDensity(in ScaleLaw<V> law, V l, out V shock)
    {
        V shrink = LaneMath.InverseVolatility(l);
        V miss = (shock = _z * shrink) - _lean;
        return V.MultiplyAdd(V.MultiplyAdd(miss * _precision, miss, l), -0.5f, law.LogKernel(l, shrink)) - (_skew * (l - _centre));
    }

    /// <summary>Newton's step towards the centre of the transformed law, with the curvature and the skew that it meets.</summary>
    [MethodImpl(AggressiveInlining)]
    private void Step(in ScaleLaw<V> law, V w)
    {
        const float LargestStep = 1.5f;
        V half = _z * _precision * 0.5f;
        V linear = half * _lean * w;
        V rise = V.MultiplyAdd(half, _z, law.A) * w * w;
        V bend = V.Max(V.MultiplyAdd(linear, -0.5f, rise), 0f);
        V inverse = 1f / (bend + law.B);
        V skew = bend * inverse * (1f / 3);
        V slope = rise - linear - V.MultiplyAdd(law.B, _centre + law.C, law.A + 0.5f);
        _centre += V.Max(V.Min((slope + skew) * inverse, LargestStep), -LargestStep);
        _deviation = V.Sqrt(inverse);
        _skew = -skew;
    }
}
