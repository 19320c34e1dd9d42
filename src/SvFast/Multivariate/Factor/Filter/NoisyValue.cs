using System.Runtime.CompilerServices;
using SvFast.Observations;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Multivariate.Factor.Filter;

/// <summary>
/// What follows from seeing a residual or a factor through normal noise, at a known volatility s:
/// <code>a = s (β + z(ε)) + N(0, c)</code>
/// </summary>
internal struct NoisyValue<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>The variance J² of the value, or that of its linear approximation about the likeliest ε, and 1 / (J² + c).</summary>
    public V Variance, Precision;

    /// <summary>The density of a is <see cref="Height"/> exp(−<see cref="Square"/> / 2) / √(2π).</summary>
    public V Square, Height;

    /// <summary>The negative of the slope of that log density in a.</summary>
    public V Score;

    /// <summary>The moments of ε given a.</summary>
    public V Shock, ShockVariance;

    /// <summary>Exact, for normal errors.</summary>
    [MethodImpl(AggressiveInlining)]
    public static NoisyValue<V> OfNormal(V a, V c, V volatility, V beta)
    {
        V variance = volatility * volatility;
        V precision = 1f / (variance + c);
        V surprise = a - (volatility * beta);
        V score = surprise * precision;
        return new()
        {
            Variance = variance,
            Precision = precision,
            Square = surprise * score,
            Height = V.Sqrt(precision),
            Score = score,
            Shock = volatility * score,
            ShockVariance = c * precision,
        };
    }

    /// <summary>By quadrature in ε about its mode, for errors with no β.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static NoisyValue<V> Of<TTransform>(V a, V c, V volatility, ref TTransform transform)
        where TTransform : unmanaged, IErrorTransform<V>
    {
        V mode = FindMode(a, c, volatility, ref transform, out V slope);
        V precision = 1f / V.MultiplyAdd(slope, slope, c);
        V deviation = V.Sqrt(c * precision);
        V inverseNoise = 1f / c;
        V least = a - (volatility * transform.Error(mode, out _));
        least = V.MultiplyAdd(least * inverseNoise, least, mode * mode);
        V total = 0f, score = 0f, first = 0f, second = 0f;
        for (int n = 0; n < GaussHermite.Nodes5.Length; n++)
        {
            float node = GaussHermite.Nodes5[n];
            V shock = V.MultiplyAdd(deviation, node, mode);
            V residual = a - (volatility * transform.Error(shock, out _));
            V excess = V.MultiplyAdd(residual * inverseNoise, residual, shock * shock) - least - (node * node);
            V weight = LaneMath.Exp2(V.Min(excess * (-LaneMath.Log2E / 2), 20f)) * GaussHermite.Weights5[n];
            total += weight;
            score = V.MultiplyAdd(weight, residual * inverseNoise, score);
            first = V.MultiplyAdd(weight, node, first);
            second = V.MultiplyAdd(weight, node * node, second);
        }

        first /= total;
        return new()
        {
            Variance = slope * slope,
            Precision = precision,
            Square = least,
            Height = total * V.Sqrt(precision),
            Score = score / total,
            Shock = V.MultiplyAdd(deviation, first, mode),
            ShockVariance = c * precision * V.Max((second / total) - (first * first), 0f),
        };
    }

    /// <summary>The likeliest ε, by Gauss-Newton steps, and about the value's slope there.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static V FindMode<TTransform>(V a, V c, V volatility, ref TTransform transform, out V slope)
        where TTransform : unmanaged, IErrorTransform<V>
    {
        const int Steps = 3;

        // The mode lies between zero and the ε that explains all of a.
        transform.Deviance(a / volatility, 0f, out V whole);
        V mode = whole;
        slope = 0f;
        for (int step = 0; step < Steps; step++)
        {
            V residual = a - (volatility * transform.Error(mode, out slope));
            slope *= volatility;
            mode = slope * V.MultiplyAdd(slope, mode, residual) / V.MultiplyAdd(slope, slope, c);
            mode = V.Min(V.Max(mode, V.Min(whole, 0f)), V.Max(whole, 0f));
        }

        return mode;
    }
}
