using System.Runtime.CompilerServices;
using SvFast.Simd;

namespace SvFast.Observations;

/// <summary>The tail of a loss L = −y beyond a point x: P(L &gt; x), the density at x, and E max(L − x, 0).</summary>
internal readonly record struct LossTail(double Probability, double Density, double Excess)
{
    /// <summary>The tail of a mixture of returns that have one law but for their scales and means.</summary>
    /// <param name="law">The law at a scale of one.</param>
    /// <param name="loss">The point x.</param>
    /// <param name="sign">1, or −1 for the mirror image of the returns.</param>
    /// <param name="points">The components' weights and scales.</param>
    /// <param name="means">Their means, in the points' unit; empty if all are zero.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static LossTail Of<V, TDensity>(TDensity law, double loss, float sign, in ScaledPoints<V> points, ReadOnlySpan<V> means)
        where V : unmanaged, ILanes<V>
        where TDensity : struct, IErrorTail<V>
    {
        ReadOnlySpan<V> weights = points.Weights;
        ReadOnlySpan<V> inverseScales = points.InverseScales;
        V x = points.InUnits(loss);
        TailSums<V> sums = default;
        for (int i = 0; i < weights.Length; i++)
        {
            V fromMean = means.IsEmpty ? x : V.MultiplyAdd(means[i], sign, x);
            V tail = law.Tail(fromMean, inverseScales[i], sign, out V pointDensity, out V pointExcess);
            sums.Add(weights[i], inverseScales[i], tail, pointDensity, pointExcess);
        }

        return sums.ToTail(points);
    }

    /// <summary>The same for normal returns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LossTail OfNormals<V>(double loss, float sign, in ScaledPoints<V> points, ReadOnlySpan<V> means)
        where V : unmanaged, ILanes<V> => Of(default(NormalDensity<V>), loss, sign, points, means);

    /// <summary>The probability of a return no larger than <paramref name="y"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Cdf(ILossDistribution law, double y)
    {
        // Only a small probability is known to many digits, so the nearer tail is taken.
        bool isLoss = y < law.Mean;
        double tail = law.Tail(isLoss ? -y : y, mirrored: !isLoss).Probability;
        return Math.Min(isLoss ? tail : 1 - tail, Math.BitDecrement(1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LossTail Plus(double weight, LossTail other) =>
        new(Probability + (weight * other.Probability), Density + (weight * other.Density), Excess + (weight * other.Excess));
}
