using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Simd;

/// <summary>
/// Elementary functions from minimax polynomials. The framework's own differ between instruction sets; these give the same bits on all.
/// </summary>
internal static class LaneMath
{
    public const float Ln2 = 0.693147181f;
    public const float Log2E = 1.44269504f;

    /// <summary>√(log₂e / 2): a standard normal deviate times this, squared, is its negative log density in bits.</summary>
    public const float BitsPerDeviate = 0.8493218f;

    /// <summary>The exponentials clamp at 2^±60, so the product of two results is still a normal float.</summary>
    public const float ExponentLimit = 60f;

    // Adding 1.5 × 2^23 rounds to an integer, which lands in the low bits.
    private const float Rounder = 12582912f;

    /// <summary>2^x with x clamped to ±<see cref="ExponentLimit"/>; relative error below 2.5e-7.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Exp2<V>(V x)
        where V : unmanaged, ILanes<V>
    {
        V f = Split(V.Min(V.Max(x, -ExponentLimit), ExponentLimit), out V exponent);
        V p = V.MultiplyAdd(V.MultiplyAdd(V.MultiplyAdd(1.32647291e-3f, f, 9.67151264e-3f), f, 5.55073374e-2f), f, 0.240222421f);
        return V.AddInt(V.MultiplyAdd(V.MultiplyAdd(p, f, 0.693146978f), f, 1f), exponent);
    }

    /// <summary>exp(−x/2): the inverse volatility of a log variance.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V InverseVolatility<V>(V x)
        where V : unmanaged, ILanes<V> => Exp2(x * (-Log2E / 2));

    /// <summary>exp(x/2): the volatility of a log variance.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Volatility<V>(V x)
        where V : unmanaged, ILanes<V> => Exp2(x * (Log2E / 2));

    /// <summary>2^x for x ≤ 0, clamped below; relative error below 3.1e-6. For weights that are taken relative to the largest.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Exp2OfNegative<V>(V x)
        where V : unmanaged, ILanes<V>
    {
        V f = Split(V.Max(x, -ExponentLimit), out V exponent);
        V p = V.MultiplyAdd(V.MultiplyAdd(V.MultiplyAdd(9.58285306e-3f, f, 5.59064247e-2f), f, 0.240240986f), f, 0.693124193f);
        return V.AddInt(V.MultiplyAdd(p, f, 1f), exponent);
    }

    /// <summary>log x for a positive normal x; relative error below 3e-7, and exactly zero at one.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Log<V>(V x)
        where V : unmanaged, ILanes<V>
    {
        V m = Mantissa(x, out V k);
        return LogOfParts(k, (m - 1f) / (m + 1f));
    }

    /// <summary>
    /// The same where (x − 1) / (x + 1) is also known, as <paramref name="numerator"/> / <paramref name="denominator"/>. Near one that
    /// ratio is used, so the result keeps the digits that x has lost.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static V Log<V>(V x, V numerator, V denominator)
        where V : unmanaged, ILanes<V>
    {
        V m = Mantissa(x, out V k);
        V isFar = IsNonzero(k);
        return LogOfParts(k, V.Select(isFar, m - 1f, numerator) / V.Select(isFar, m + 1f, denominator));
    }

    /// <summary>
    /// (exp(δx) − 1) / δ, and exp(δx). Dividing by the logarithm of the rounded exponential keeps the digits as δ nears zero (Kahan).
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static V BoxCox<V>(V x, V delta, out V power)
        where V : unmanaged, ILanes<V>
    {
        power = Exp2(delta * x * Log2E);
        V excess = power - 1f;
        return V.Select(V.LessThan(0f, excess * excess), x * excess / Log(power), x);
    }

    /// <summary>
    /// log(1 + δx) / δ by the same device, and a mask of the lanes where it exists. In the others it is large but finite.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static V InverseBoxCox<V>(V x, V delta, out V valid)
        where V : unmanaged, ILanes<V>
    {
        V power = V.MultiplyAdd(delta, x, 1f);
        V excess = power - 1f;
        valid = V.LessThan(0f, power);
        return V.Select(V.LessThan(0f, excess * excess), x * Log(V.Max(power, 1e-7f)) / excess, x);
    }

    /// <summary>|x|.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Abs<V>(V x)
        where V : unmanaged, ILanes<V> => x & V.Int(int.MaxValue);

    /// <summary>x held within ±<paramref name="limit"/>; unspecified for NaN.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Clamp<V>(V x, float limit)
        where V : unmanaged, ILanes<V> => V.Min(V.Max(x, -limit), limit);

    /// <summary>The same for a limit in each lane.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Clamp<V>(V x, V limit)
        where V : unmanaged, ILanes<V> => V.Min(V.Max(x, -limit), limit);

    /// <summary>A mask of the lanes that are neither 0 nor −0.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V IsNonzero<V>(V x)
        where V : unmanaged, ILanes<V> => V.LessThanInt(V.Int(0), x & V.Int(int.MaxValue));

    /// <summary>Metropolis and Hastings' decision, as a mask.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Accepts<V>(V logRatio, V uniform)
        where V : unmanaged, ILanes<V> =>
        V.LessThan(uniform, Exp2OfNegative(V.Min(logRatio, 0f) * Log2E)) & V.LessThan(-100f, logRatio);

    /// <summary>sin πx for |x| ≤ ½; absolute error below 2.5e-7.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V SinPi<V>(V x)
        where V : unmanaged, ILanes<V>
    {
        V x2 = x * x;
        V p = V.MultiplyAdd(V.MultiplyAdd(V.MultiplyAdd(7.72201315e-2f, x2, -0.598045176f), x2, 2.55003138f), x2, -5.16770688f);
        return x * V.MultiplyAdd(p, x2, 3.14159258f);
    }

    /// <summary>cos πx for |x| ≤ ½; absolute error below 2.5e-7.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V CosPi<V>(V x)
        where V : unmanaged, ILanes<V>
    {
        V x2 = x * x;
        V p = V.MultiplyAdd(V.MultiplyAdd(V.MultiplyAdd(0.220080657f, x2, -1.33209387f), x2, 4.05845134f), x2, -4.93479552f);
        return V.MultiplyAdd(p, x2, 1f);
    }

    /// <summary>
    /// P(Z &gt; z) and the density at z for a standard normal Z; relative error below 1e-5 up to z = 9, and a floor beyond.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static V NormalTail<V>(V z, out V density)
        where V : unmanaged, ILanes<V>
    {
        // The tail is exp(−z²/2) times a smooth function of t = 1 / (1 + |z| / 4).
        V gaussian = Exp2OfNegative(z * z * (-Log2E / 2));
        V t = 1f / V.MultiplyAdd(V.Max(z, -z), 0.25f, 1f);
        V p = V.MultiplyAdd(V.MultiplyAdd(V.MultiplyAdd(-0.0850577398f, t, 0.316833902f), t, -0.229476322f), t, 0.252346147f);
        V tail = V.MultiplyAdd(V.MultiplyAdd(V.MultiplyAdd(p, t, 0.036489982f), t, 0.109877208f), t, 0.0989873072f) * t * gaussian;
        density = gaussian * 0.39894228f;
        return V.Select(V.LessThan(z, 0f), 1f - tail, tail);
    }

    /// <summary>Returns the m in [√½, √2) with x = 2^k m.</summary>
    [MethodImpl(AggressiveInlining)]
    private static V Mantissa<V>(V x, out V k)
        where V : unmanaged, ILanes<V>
    {
        const int RootHalf = 0x3f3504f3, One = 0x3f800000, Fraction = 0x007fffff;
        V shifted = V.AddInt(x, V.Int(One - RootHalf));
        k = V.IntToFloat(shifted >>> 23) - 127f;
        return V.AddInt(shifted & V.Int(Fraction), V.Int(RootHalf));
    }

    /// <summary>log(2^k m) = k log 2 + 2 atanh s, where s = (m − 1) / (m + 1).</summary>
    [MethodImpl(AggressiveInlining)]
    private static V LogOfParts<V>(V k, V s)
        where V : unmanaged, ILanes<V>
    {
        V s2 = s * s;
        V series = V.MultiplyAdd(V.MultiplyAdd(V.MultiplyAdd(0.298718395f, s2, 0.399775378f), s2, 0.666667764f), s2, 2f);
        return V.MultiplyAdd(k, Ln2, s * series);
    }

    /// <summary>Returns x − round(x), and round(x) in the position of a float's exponent.</summary>
    [MethodImpl(AggressiveInlining)]
    private static V Split<V>(V x, out V exponent)
        where V : unmanaged, ILanes<V>
    {
        V rounded = x + Rounder;
        exponent = rounded << 23;
        return x - (rounded - Rounder);
    }
}
