using System.Runtime.CompilerServices;
using SvFast.Diagnostics;
using SvFast.Parameters;
using SvFast.Risk;
using SvFast.Simd;

namespace SvFast.Multivariate;

/// <summary>Forecasts from equally likely origins, each of which has values for the parameters and the coming day's states.</summary>
internal sealed class MultivariateForecaster(
    MultivariateStructure structure, (double[] Values, double[] States)[] origins, double[] removedMeans)
{
    private const int MostNumbers = 20_000_000;

    /// <summary>
    /// The covariance matrix of each coming day's returns. It is exact given the origins, since the later states are normal whatever the
    /// leverage.
    /// </summary>
    public IReadOnlyList<double[,]> Covariances(int horizon, CancellationToken cancellation)
    {
        int longest = Math.Min(ForecastOptions.MaxHorizon, MostNumbers / (removedMeans.Length * removedMeans.Length));
        return Workers.Map(Guard.InRange(horizon, 1, longest, nameof(horizon)), 1, Covariance, cancellation).AsReadOnly();
    }

    /// <summary>
    /// A portfolio's forecasts. Each path is simulated up to the day before the horizon; given that path the last return is normal, and its
    /// law is used rather than a draw.
    /// </summary>
    public IReadOnlyList<Forecast> Portfolio(double[] weights, ForecastOptions options, CancellationToken cancellation)
    {
        ParticleSet.CheckWeights(weights, removedMeans.Length);
        double[][] values = Array.ConvertAll(origins, origin => origin.Values);
        var particles = ParticleSet.Create(structure, values, options.Paths, new() { Seed = options.Seed }, RandomStream.Forecast);
        for (int path = 0; path < particles.Count; path++)
        {
            particles.SetState(path, origins[path / (particles.Count / origins.Length)].States);
        }

        return Forecaster.Run(LawAt, Moments.Dot(weights, removedMeans), options, cancellation).AsReadOnly();

        HorizonLaw LawAt(int horizon)
        {
            (double mean, double variance) = particles.Project(weights, advance: horizon < options.Horizon);
            return new(mean, variance, particles);
        }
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

    /// <summary>The covariance of the mixture over the origins: its mean second moment, less its mean times its mean.</summary>
    private double[,] Covariance(int days)
    {
        ReturnMoments one = new(removedMeans.Length);
        ReturnMoments centre = new(removedMeans.Length);
        ReturnMoments sums = new(removedMeans.Length);
        foreach ((double[] values, double[] states) in origins)
        {
            structure.WriteMoments(values, states, days, one);
            Add(sums, 1.0 / origins.Length, one);
            Moments.AddScaled(1.0 / origins.Length, one.Means, centre.Means);
        }

        Add(sums, -1, centre);
        return sums.ToMatrix();
    }
}
