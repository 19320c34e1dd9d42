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
internal struct JohnsonSuDensity<V> : IErrorDeviance<V>
    where V : unmanaged, ILanes<V>
{
    private V _scale, _offset, _sinhSkew, _coshSkew, _expSkew, _expMinusSkew, _inverseTail, _constant;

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
    }

    [MethodImpl(AggressiveInlining)]
    public readonly V Deviance(V z, V logVariance, out V shock)
    {
        V epsilon = Shock(z, out V cosh);
        shock = epsilon;
        return V.MultiplyAdd(epsilon, epsilon, V.MultiplyAdd(LaneMath.Log(cosh), 2f, logVariance + _constant));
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
