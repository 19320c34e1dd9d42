using System.Diagnostics;
using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Filters;

/// <summary>Weights and their base-2 logarithms, for the grid and the particles alike. The points are x = h − centre.</summary>
internal static class Log2Weights<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>Multiplies each weight by exp(<paramref name="slope"/> x), in its logarithm, and returns the largest.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static float Tilt(ReadOnlySpan<V> points, double slope, Span<V> logWeights)
    {
        V bits = (float)(slope * LaneMath.Log2E);
        V largest = float.MinValue;
        for (int i = 0; i < points.Length; i++)
        {
            V logWeight = V.MultiplyAdd(bits, points[i], logWeights[i]);
            logWeights[i] = logWeight;
            largest = V.Max(largest, logWeight);
        }

        return Lanes.Max(largest);
    }

    [MethodImpl(AggressiveInlining)]
    public static V Log2(V weight) => LaneMath.Log(V.Max(weight, 1e-30f)) * LaneMath.Log2E;

    /// <summary>Writes the weights' logarithms, and returns the largest.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static float TakeLogarithms(ReadOnlySpan<V> weights, Span<V> logWeights)
    {
        V largest = float.MinValue;
        for (int i = 0; i < weights.Length; i++)
        {
            V logWeight = Log2(weights[i]);
            logWeights[i] = logWeight;
            largest = V.Max(largest, logWeight);
        }

        return Lanes.Max(largest);
    }

    /// <summary>Takes <paramref name="largest"/> off the log weights, writes the weights, and returns their sum.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static double Exponentiate(Span<V> logWeights, float largest, Span<V> weights)
    {
        const int Tile = 64;
        Debug.Assert(weights.Length >= logWeights.Length, "Every log weight needs a place for its weight.");
        double total = 0;
        for (int start = 0; start < logWeights.Length; start += Tile)
        {
            V sum = 0f;
            for (int i = start, end = Math.Min(start + Tile, logWeights.Length); i < end; i++)
            {
                V logWeight = logWeights[i] - largest;
                logWeights[i] = logWeight;
                V weight = LaneMath.Exp2(logWeight);
                weights[i] = weight;
                sum += weight;
            }

            total += Lanes.Sum(sum);
        }

        return total;
    }
}
