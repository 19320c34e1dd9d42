using System.Runtime.CompilerServices;

namespace SvFast.Diagnostics;

/// <summary>The law P(X &gt; x) = (1 − θx)^(−1/k) of the amounts by which values exceed a high threshold.</summary>
internal static class GeneralisedPareto
{
    /// <summary>
    /// Zhang and Stephens' (2009) estimate of k: θ is averaged over a grid under its profile likelihood. As in Pareto-smoothed importance
    /// sampling, the result is drawn towards ½ with the weight of ten values.
    /// </summary>
    /// <param name="excesses">The amounts, in ascending order.</param>
    /// <returns>Null if a quarter of them are zero.</returns>
    public static double? Shape(double[] excesses)
    {
        int n = excesses.Length;
        double quartile = excesses[(int)((n / 4.0) + 0.5) - 1];
        if (!(quartile > 0))
        {
            return null;
        }

        double[] grid = new double[30 + (int)Math.Sqrt(n)];
        double[] logLikelihoods = new double[grid.Length];
        for (int j = 0; j < grid.Length; j++)
        {
            grid[j] = (1 / excesses[^1]) + ((1 - Math.Sqrt(grid.Length / (j + 0.5))) / (3 * quartile));
            double shape = ShapeGiven(grid[j], excesses);
            logLikelihoods[j] = n * (Math.Log(-grid[j] / shape) - shape - 1);
        }

        double theta = Moments.Mean(grid, ImportanceWeights.Normalise(logLikelihoods));
        double estimate = ((n * ShapeGiven(theta, excesses)) + 5) / (n + 10);
        return double.IsFinite(estimate) ? estimate : null;
    }

    /// <summary>The maximum likelihood estimate of k for a given θ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double ShapeGiven(double theta, double[] excesses)
    {
        double sum = 0;
        foreach (double excess in excesses)
        {
            sum += Math.Log(1 - (theta * excess));
        }

        return sum / excesses.Length;
    }
}
