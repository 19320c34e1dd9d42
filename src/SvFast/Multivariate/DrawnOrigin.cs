using System.Runtime.CompilerServices;
using SvFast.Diagnostics;

namespace SvFast.Multivariate;

/// <summary>Equally likely draws, each of which has values for the parameters and the coming day's states.</summary>
internal sealed class DrawnOrigin(MultivariateStructure structure, (double[] Values, double[] States)[] draws) : IForecastOrigin
{
    /// <summary>
    /// The mixture's mean second moment, less its mean times its mean. It is exact given the draws, since the later states are normal
    /// whatever the leverage.
    /// </summary>
    public double[,] Covariance(int days)
    {
        ReturnMoments one = new(structure.Series.Length);
        ReturnMoments centre = new(structure.Series.Length);
        ReturnMoments sums = new(structure.Series.Length);
        foreach ((double[] values, double[] states) in draws)
        {
            structure.WriteMoments(values, states, days, one);
            Add(sums, 1.0 / draws.Length, one);
            Moments.AddScaled(1.0 / draws.Length, one.Means, centre.Means);
        }

        Add(sums, -1, centre);
        return sums.ToMatrix();
    }

    public ParticleSet StartPaths(ForecastOptions options)
    {
        var paths = ParticleSet.CreatePaths(structure, Array.ConvertAll(draws, draw => draw.Values), options);
        for (int path = 0; path < paths.Count; path++)
        {
            paths.SetState(path, draws[path / (paths.Count / draws.Length)].States);
        }

        return paths;
    }

    /// <summary>Adds a multiple of the second moments about zero: sums += weight (covariance + mean mean′).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add(ReturnMoments sums, double weight, ReturnMoments moments)
    {
        for (int i = 0, pair = 0; i < sums.Means.Length; i++)
        {
            double mean = moments.Means[i];
            sums.Variances[i] += weight * (moments.Variances[i] + (mean * mean));
            for (int j = 0; j < i; j++, pair++)
            {
                sums.Covariances[pair] += weight * (moments.Covariances[pair] + (mean * moments.Means[j]));
            }
        }
    }
}
