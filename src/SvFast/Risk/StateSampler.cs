using SvFast.Filters;
using SvFast.Models;

namespace SvFast.Risk;

/// <summary>
/// Draws a filter, for its parameters, and the coming day's state from a bank, by inverting the joint distribution function.
/// </summary>
internal sealed class StateSampler
{
    private readonly FilterBank _bank;
    private readonly double[] _filterEnds;
    private readonly double[][] _pointEnds;

    public StateSampler(FilterBank bank)
    {
        _bank = bank;
        _filterEnds = Cumulative(bank.Weights.ToArray());
        _pointEnds =
            Array.ConvertAll(bank.Filters, filter => Cumulative(Array.ConvertAll(filter.Prediction.FlatWeights.ToArray(), w => (double)w)));
    }

    public (int Filter, PathState State) Draw(double uniform)
    {
        int index = Find(_filterEnds, uniform);
        double start = index == 0 ? 0 : _filterEnds[index - 1];
        int point = Find(_pointEnds[index], (uniform - start) / (_filterEnds[index] - start));
        return (index, _bank.Filters[index].StateAt(point));
    }

    private static double[] Cumulative(double[] weights)
    {
        for (int i = 1; i < weights.Length; i++)
        {
            weights[i] += weights[i - 1];
        }

        return Array.ConvertAll(weights, sum => sum / weights[^1]);
    }

    private static int Find(double[] ends, double uniform) => Array.BinarySearch(ends, uniform) is var found && found < 0 ? ~found : found;
}
