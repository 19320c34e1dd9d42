using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Filters;

/// <summary>Weights and their logarithms in bits, for the grid and the particles alike. The points are x = h − centre.</summary>
internal static class Weighing<V>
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
            largest = V.Max(largest, logWeights[i] = V.MultiplyAdd(bits, points[i], logWeights[i]));
        }

        return Lanes.Max(largest);
    }

    [MethodImpl(AggressiveInlining)]
    public static V Bits(V weight) => LaneMath.Log(V.Max(weight, 1e-30f)) * LaneMath.Log2E;

    /// <summary>Writes the weights' logarithms, and returns the largest.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static float TakeLogarithms(ReadOnlySpan<V> weights, Span<V> logWeights)
    {
        V largest = float.MinValue;
        for (int i = 0; i < weights.Length; i++)
        {
            largest = V.Max(largest, logWeights[i] = Bits(weights[i]));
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
