using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;

namespace SvFast.Diagnostics;

/// <summary>A sorted copy of some draws, for their quantiles and ranks.</summary>
internal sealed class OrderStatistics
{
    private readonly double[] _sorted;
    private readonly int[] _origins;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public OrderStatistics(ReadOnlySpan<double> values)
        : this(new double[values.Length], RadixSort.Order(values))
    {
        for (int rank = 0; rank < _sorted.Length; rank++)
        {
            _sorted[rank] = values[_origins[rank]];
        }
    }

    private OrderStatistics(double[] sorted, int[] origins)
    {
        _sorted = sorted;
        _origins = origins;
    }

    /// <summary>The same for the draws' distances from a point, by merging inwards from both ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public OrderStatistics Fold(double centre)
    {
        OrderStatistics folded = new(new double[_sorted.Length], new int[_sorted.Length]);
        for (int low = 0, high = _sorted.Length - 1; low <= high;)
        {
            int rank = high - low;
            int farther = centre - _sorted[low] > _sorted[high] - centre ? low++ : high--;
            folded._sorted[rank] = Math.Abs(_sorted[farther] - centre);
            folded._origins[rank] = _origins[farther];
        }

        return folded;
    }

    /// <summary>Interpolates between neighbouring draws, as R does by default.</summary>
    public double Quantile(double probability)
    {
        double position = probability * (_sorted.Length - 1);
        int below = (int)position;
        int above = Math.Min(below + 1, _sorted.Length - 1);
        return _sorted[below] + ((position - below) * (_sorted[above] - _sorted[below]));
    }

    /// <summary>The first draw at which the cumulative weight reaches <paramref name="probability"/>.</summary>
    public double WeightedQuantile(double probability, ReadOnlySpan<double> weights)
    {
        int rank = 0;
        for (double sum = weights[_origins[0]]; sum < probability && rank < _sorted.Length - 1; sum += weights[_origins[rank]])
        {
            rank++;
        }

        return _sorted[rank];
    }

    /// <summary>Blom's normal score of each draw's rank, in the draws' own order. Ties share their mean rank.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] NormalScores()
    {
        double[] scores = new double[_sorted.Length];
        for (int first = 0, end; first < _sorted.Length; first = end)
        {
            for (end = first + 1; end < _sorted.Length && _sorted[end] == _sorted[first];)
            {
                end++;
            }

            double score = NormalQuantile((((first + 1 + end) / 2.0) - 0.375) / (_sorted.Length + 0.25));
            for (int rank = first; rank < end; rank++)
            {
                scores[_origins[rank]] = score;
            }
        }

        return scores;
    }

    /// <summary>Acklam's rational function, good to nine digits, for all but the tails.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double NormalQuantile(double probability)
    {
        double q = probability - 0.5;
        double r = q * q;
        double above = (((((-39.69683028665376 * r) + 220.9460984245205) * r) - 275.9285104469687) * r) + 138.3577518672690;
        double below = (((((-54.47609879822406 * r) + 161.5858368580409) * r) - 155.6989798598866) * r) + 66.80131188771972;
        return Math.Abs(q) < 0.475
            ? q * ((((above * r) - 30.66479806614716) * r) + 2.506628277459239) / ((((below * r) - 13.28068155288572) * r) + 1)
            : Normal.InvCDF(0, 1, probability);
    }
}
