using System.Runtime.CompilerServices;
using MathNet.Numerics;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Observations;

/// <summary>
/// The law of l = log λ in each lane, for errors √λ ε. Its log density is a constant less a (l + exp(−l) − 1) + b (l + c)² / 2:
/// Student's t has a = ν/2, and the normal log-normal has b = 1/τ² and c = τ²/2.
/// </summary>
internal struct ScaleLaw<V>
    where V : unmanaged, ILanes<V>
{
    public V A, B, C;

    /// <summary>Newton's steps towards a day's mode. With b = 0 the mode is the root of a quadratic, and needs none.</summary>
    public int Refinements;

    /// <summary>Harmless values in every lane, for those that hold no chain.</summary>
    public static ScaleLaw<V> Idle => new() { A = 1f };

    /// <summary>Sets a lane, and returns the log density's constant.</summary>
    public double Set(int lane, in SvParameters parameters)
    {
        double a = parameters.Nu / 2;
        double tau2 = parameters.Tau2;
        Lanes.At(ref A, lane) = (float)a;
        Lanes.At(ref B, lane) = a > 0 ? 0 : (float)(1 / tau2);
        Lanes.At(ref C, lane) = (float)(tau2 / 2);
        Refinements = a > 0 ? 0 : 2;

        // From the rounded values, since each day multiplies the error.
        a = Lanes.Get(A, lane);
        return a > 0 ? (a * (Math.Log(a) - 1)) - SpecialFunctions.GammaLn(a) : Math.Log(Lanes.Get(B, lane) / Constants.Pi2) / 2;
    }

    /// <summary>The log density less its constant, where <paramref name="shrink"/> is exp(−l/2).</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly V LogKernel(V l, V shrink) =>
        -V.MultiplyAdd(A, l + V.MultiplyAdd(shrink, shrink, -1f), B * 0.5f * (l + C) * (l + C));
}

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
