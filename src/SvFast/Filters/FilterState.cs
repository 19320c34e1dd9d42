using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace SvFast.Filters;

/// <summary>
/// A filter's state. The coming day's state is a mixture of normals, with component i at N(Origin + Means[i], Deviation²) and a weight in
/// proportion to 2^LogWeights[i]. The largest log weight is zero.
/// </summary>
internal readonly ref struct FilterState(
    long days, double origin, double deviation, ReadOnlySpan<float> means, ReadOnlySpan<float> logWeights)
{
    public long Days { get; } = days;

    public double Origin { get; } = origin;

    public double Deviation { get; } = deviation;

    public ReadOnlySpan<float> Means { get; } = means;

    public ReadOnlySpan<float> LogWeights { get; } = logWeights;

    /// <summary>Under superposition, the means of the second component for every particle, then those of the third, and so on.</summary>
    public ReadOnlySpan<float> LaterMeans { get; init; }

    /// <summary>If the last return collapsed the particles' weights: their sum over the largest.</summary>
    public double? CollapsedCount { get; init; }

    /// <summary>The mixture's mean and standard deviation.</summary>
    public (double Mean, double Deviation) Moments()
    {
        double total = 0;
        double first = 0;
        double second = 0;
        for (int i = 0; i < Means.Length; i++)
        {
            double weight = double.Exp2(LogWeights[i]);
            total += weight;
            first += weight * Means[i];
            second += weight * Means[i] * Means[i];
        }

        double mean = first / total;
        return (Origin + mean, Math.Sqrt((Deviation * Deviation) + Math.Max(0, (second / total) - (mean * mean))));
    }

    /// <summary>Writes the log density in bits at each of some points, in double precision and however far out they are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void LogDensities(double centre, ReadOnlySpan<float> offsets, Span<double> destination)
    {
        const double Negligible = 60;
        double halfPrecision = Constants.Log2E / (2 * Deviation * Deviation);
        double total = 0;
        foreach (float logWeight in LogWeights)
        {
            total += double.Exp2(logWeight);
        }

        for (int j = 0; j < offsets.Length; j++)
        {
            double point = centre - Origin + offsets[j];
            double largest = double.NegativeInfinity;
            double sum = 0;
            for (int i = 0; i < Means.Length; i++)
            {
                largest = Math.Max(largest, LogWeights[i] - (halfPrecision * (point - Means[i]) * (point - Means[i])));
            }

            for (int i = 0; i < Means.Length; i++)
            {
                double below = LogWeights[i] - (halfPrecision * (point - Means[i]) * (point - Means[i])) - largest;
                sum += below > -Negligible ? double.Exp2(below) : 0;
            }

            destination[j] = largest + Math.Log2(sum / (total * Deviation * Constants.Sqrt2Pi));
        }
    }
}
