using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Filters;

/// <summary>Bayes' rule on weighted points, in bits, for the grid and the particles alike. The points are x = h − centre.</summary>
internal static class Weighing<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>
    /// Adds the likelihood's logarithm, −(x + ε²)/2, to each log weight, and writes |ε|. Returns the
    /// largest log weight. <paramref name="logSize"/> is log |y| − centre/2, or NaN for a missing day, which adds nothing.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static float AddLikelihood(ReadOnlySpan<V> points, double logSize, Span<V> logWeights, Span<V> shocks)
    {
        bool missing = double.IsNaN(logSize);
        V size = missing ? 0 : (float)(logSize * LaneMath.Log2E), factor = missing ? 0 : -LaneMath.Log2E / 2, largest = float.MinValue;
        for (int i = 0; i < points.Length; i++)
        {
            V shock = shocks[i] = LaneMath.Exp2(V.MultiplyAdd(points[i], -LaneMath.Log2E / 2, size));
            V logWeight = logWeights[i] = V.MultiplyAdd(V.MultiplyAdd(shock, shock, points[i]), factor, logWeights[i]);
            largest = V.Max(largest, logWeight);
        }

        return Lanes.Max(largest);
    }

    /// <summary>Multiplies each weight by exp(<paramref name="slope"/> x), in its logarithm, and returns the largest.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static float Tilt(ReadOnlySpan<V> points, double slope, Span<V> logWeights)
    {
        V bits = (float)(slope * LaneMath.Log2E), largest = float.MinValue;
        for (int i = 0; i < points.Length; i++)
        {
            largest = V.Max(largest, logWeights[i] = V.MultiplyAdd(bits, points[i], logWeights[i]));
        }

        return Lanes.Max(largest);
    }

    /// <summary>Writes the weights' logarithms, and returns the largest.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static float TakeLogarithms(ReadOnlySpan<V> weights, Span<V> logWeights)
    {
        V largest = float.MinValue;
        for (int i = 0; i < weights.Length; i++)
        {
            largest = V.Max(largest, logWeights[i] = LaneMath.Log(V.Max(weights[i], 1e-30f)) * LaneMath.Log2E);
        }

        return Lanes.Max(largest);
    }

    /// <summary>Takes <paramref name="largest"/> off the log weights, writes the weights, and returns their sum.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static double Exponentiate(Span<V> logWeights, float largest, Span<V> weights)
    {
        const int Tile = 64;
        double total = 0;
        for (int start = 0; start < logWeights.Length; start += Tile)
        {
            V sum = 0f;
            for (int i = start, end = Math.Min(start + Tile, logWeights.Length); i < end; i++)
            {
                sum += weights[i] = LaneMath.Exp2(logWeights[i] -= largest);
            }

            total += Lanes.Sum(sum);
        }

        return total;
    }
}
