using MathNet.Numerics.Distributions;

namespace SvFast.Diagnostics;

/// <summary>A sorted copy of some draws, for their quantiles and ranks.</summary>
internal sealed class OrderStatistics
{
    private readonly double[] _sorted;
    private readonly int[] _origins;

    public OrderStatistics(ReadOnlySpan<double> values)
    {
        (_sorted, _origins) = (values.ToArray(), new int[values.Length]);
        for (int i = 0; i < _origins.Length; i++)
        {
            _origins[i] = i;
        }

        Array.Sort(_sorted, _origins);
    }

    /// <summary>Interpolates between neighbouring draws, as R does by default.</summary>
    public double Quantile(double probability)
    {
        double position = probability * (_sorted.Length - 1);
        int below = (int)position, above = Math.Min(below + 1, _sorted.Length - 1);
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
    public double[] NormalScores()
    {
        double[] scores = new double[_sorted.Length];
        for (int first = 0, end; first < _sorted.Length; first = end)
        {
            for (end = first + 1; end < _sorted.Length && _sorted[end] == _sorted[first];)
            {
                end++;
            }

            double score = Normal.InvCDF(0, 1, (((first + 1 + end) / 2.0) - 0.375) / (_sorted.Length + 0.25));
            for (int rank = first; rank < end; rank++)
            {
                scores[_origins[rank]] = score;
            }
        }

        return scores;
    }
}
