using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Observations;

/// <summary>
/// Johnson's SU law, in the letters of <see cref="JohnsonSuShape"/>. With d = Scale z + Offset and w = sinh s + d,
/// <code>
/// τε = asinh w − s = 2 atanh(d / (√(1 + w²) + cosh s))       f(z) = φ(ε) Scale / (τ √(1 + w²))
/// </code>
/// The second form of τε keeps its digits as τ nears zero.
/// </summary>
internal struct JohnsonSuDensity<V> : IErrorTransform<V>
    where V : unmanaged, ILanes<V>
{
    private V _scale, _offset, _sinhSkew, _coshSkew, _expSkew, _expMinusSkew, _inverseTail, _constant;
    private V _tail, _inverseScale;

    public static bool IsIdentity => false;

    public void Set(int lane, in SvParameters parameters)
    {
        JohnsonSuShape shape = new(parameters);
        double tail = parameters.Tail;
        double expSkew = Math.Exp(parameters.Skew);
        Lanes.At(ref _scale, lane) = (float)shape.Scale;
        Lanes.At(ref _offset, lane) = (float)shape.Offset;
        Lanes.At(ref _sinhSkew, lane) = (float)shape.SinhSkew;
        Lanes.At(ref _coshSkew, lane) = (float)(expSkew - shape.SinhSkew);
        Lanes.At(ref _expSkew, lane) = (float)expSkew;
        Lanes.At(ref _expMinusSkew, lane) = (float)(1 / expSkew);
        Lanes.At(ref _inverseTail, lane) = (float)(1 / tail);
        Lanes.At(ref _constant, lane) = (float)(2 * Math.Log(tail / shape.Scale));
        Lanes.At(ref _tail, lane) = (float)tail;
        Lanes.At(ref _inverseScale, lane) = (float)(1 / shape.Scale);
    }

    [MethodImpl(AggressiveInlining)]
    public readonly V Deviance(V z, V logVariance, out V shock)
    {
        V epsilon = Shock(z, out V cosh);
        shock = epsilon;
        return V.MultiplyAdd(epsilon, epsilon, V.MultiplyAdd(LaneMath.Log(cosh), 2f, logVariance + _constant));
    }

    /// <summary>d = 2 cosh(s + τε/2) sinh(τε/2). A small sinh comes from its series, to keep its digits.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly V Error(V shock, out V slope)
    {
        V half = LaneMath.Clamp(shock * _tail * 0.5f, 10);
        V square = half * half;
        V power = LaneMath.Exp2(half * LaneMath.Log2E);
        V inverse = 1f / power;
        V series = half * V.MultiplyAdd(V.MultiplyAdd(square, 1f / 120, 1f / 6), square, 1f);
        V sinh = V.Select(V.LessThan(square, 0.09f), series, (power - inverse) * 0.5f);
        V rising = _expSkew * power;
        V falling = _expMinusSkew * inverse;
        slope = V.MultiplyAdd(rising, power, falling * inverse) * (_tail * _inverseScale * 0.5f);
        return V.MultiplyAdd(rising + falling, sinh, -_offset) * _inverseScale;
    }

    /// <summary>
    /// With t = τ tanh(τε + s) and ε′ = dε/dz, the curvature is z (ψ + zψ′) / 4, where
    /// <code>ψ = ε′ (ε + t)      ψ′ = ε′² (1 + τ² − t² − t (ε + t))</code>
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public readonly Expansion<V> Expand(V z, V beta)
    {
        V shock = Shock(z, out V cosh);
        V sech = 1f / cosh;
        V t = (V.MultiplyAdd(z, _scale, _offset) + _sinhSkew) * sech * _tail;
        V slope = _scale * _inverseTail * sech;
        V influence = slope * (shock + t);
        V influenceSlope = slope * slope * (V.MultiplyAdd(_tail, _tail, 1f) - (t * (shock + t + t)));
        V curvature = z * 0.25f * V.MultiplyAdd(z, influenceSlope, influence);
        return new() { Influence = influence, Curvature = curvature, Shock = shock, ShockSlope = z * 0.5f * slope };
    }

    /// <summary>ε, and cosh(τε + s). With w's sign taken out, √(1 + w²) + |w| has no cancellation.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly V Shock(V z, out V cosh)
    {
        V d = V.MultiplyAdd(z, _scale, _offset);
        V w = d + _sinhSkew;
        V signBit = w & -0f;
        V root = V.Sqrt(V.MultiplyAdd(w, w, 1f));
        V power = (root + (w ^ signBit)) * V.Select(V.LessThanInt(w, V.Int(0)), _expSkew, _expMinusSkew);
        cosh = root;
        return LaneMath.Log(power, d ^ signBit, root + _coshSkew) * (_inverseTail ^ signBit);
    }
}
