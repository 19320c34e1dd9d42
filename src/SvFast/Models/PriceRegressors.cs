using SvFast.Parameters;

namespace SvFast.Models;

/// <summary>Finds regressors of the mean that look like prices, on which a return's slope is near zero whatever links the two.</summary>
internal static class PriceRegressors
{
    private const int LeastRows = 20;

    // The mean step over the mean level, and von Neumann's ratio, which is about 2 for independent values and near 0 for a random walk.
    private const double LargestStep = 0.1, LargestRoughness = 0.8;

    public static IEnumerable<string> Warnings(MeanEquation mean)
    {
        for (int i = 0; i < mean.RegressorCount; i++)
        {
            if (LooksLikePrices([.. mean.Rows.Where((_, cell) => cell % mean.RegressorCount == i)]))
            {
                string name = Parameter.Regressors[i].Name + (mean.RegressorNames.Count > 0 ? $" ('{mean.RegressorNames[i]}')" : "");
                yield return $"The regressor {name} is positive and drifts as a price does, and is used as it stands. "
                    + "Give its returns instead (--price-regressors) or, if its level is meant, subtract its mean.";
            }
        }
    }

    // A time trend never falls.
    private static bool LooksLikePrices(double[] values)
    {
        if (values.Length < LeastRows || !Array.TrueForAll(values, value => value > 0))
        {
            return false;
        }

        double level = values.Average();
        double[] steps = [.. values.Skip(1).Select((value, t) => value - values[t])];
        return Array.Exists(steps, step => step < 0) && steps.Average(Math.Abs) < LargestStep * level
            && steps.Sum(step => step * step) < LargestRoughness * values.Sum(value => (value - level) * (value - level));
    }
}
