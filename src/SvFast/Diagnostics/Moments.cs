using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace SvFast.Diagnostics;

/// <summary>Means and variances, summed in a fixed order so that they are the same bits on every machine.</summary>
internal static class Moments
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        double sum = 0;
        for (int i = 0; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }

        return sum;
    }

    /// <summary>y += a x, over the length of x. The product and the sum are each rounded, on any hardware.</summary>
    public static void AddScaled(double a, ReadOnlySpan<double> x, Span<double> y) =>
        TensorPrimitives.MultiplyAdd(x, a, y[..x.Length], y[..x.Length]);

    /// <summary>The mean, with weights that sum to one, or equal ones if there are none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Mean(ReadOnlySpan<double> values, ReadOnlySpan<double> weights = default)
    {
        // Summing distances from the first value gives a constant back exactly.
        double sum = 0;
        for (int i = 0; i < values.Length; i++)
        {
            sum += (values[i] - values[0]) * (weights.IsEmpty ? 1 : weights[i]);
        }

        return values[0] + (weights.IsEmpty ? sum / values.Length : sum);
    }

    /// <summary>The sample variance, with divisor n − 1; zero for a single value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Variance(ReadOnlySpan<double> values, ReadOnlySpan<double> weights = default)
    {
        double mean = Mean(values, weights);
        double sum = 0;
        for (int i = 0; i < values.Length; i++)
        {
            sum += (values[i] - mean) * (values[i] - mean) * (weights.IsEmpty ? 1 : weights[i] * values.Length);
        }

        return sum / Math.Max(1, values.Length - 1);
    }
}
