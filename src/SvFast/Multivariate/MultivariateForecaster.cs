using SvFast.Diagnostics;
using SvFast.Parameters;
using SvFast.Risk;
using SvFast.Simd;

namespace SvFast.Multivariate;

/// <summary>The forecasts of a multivariate fit or filter.</summary>
internal sealed class MultivariateForecaster(MultivariateStructure structure, IForecastOrigin origin, double[] removedMeans)
{
    private const int MostNumbers = 20_000_000;

    /// <summary>The covariance matrix of each coming day's returns.</summary>
    public IReadOnlyList<double[,]> Covariances(int horizon, CancellationToken cancellation)
    {
        int longest = Math.Min(ForecastOptions.MaxHorizon, MostNumbers / (removedMeans.Length * removedMeans.Length));
        return Workers.Map(Guard.InRange(horizon, 1, longest, nameof(horizon)), 1, origin.Covariance, cancellation).AsReadOnly();
    }

    /// <summary>
    /// A portfolio's forecasts. Each path is simulated up to the day before the horizon, and for the last return its law given that path is
    /// used rather than a draw.
    /// </summary>
    public IReadOnlyList<Forecast> Portfolio(double[] weights, ForecastOptions options, CancellationToken cancellation)
    {
        PortfolioLaw.CheckWeights(weights, removedMeans.Length);
        PortfolioLaw? firstDay = origin.FirstDay(weights);
        ParticleSet? paths = firstDay is null || options.Horizon > 1 ? origin.StartPaths(options) : null;
        EulerAllocation allocation = new(structure, weights, removedMeans, options.Side);
        return Forecaster.Run(LawAt, Moments.Dot(weights, removedMeans), options, cancellation).AsReadOnly();

        HorizonLaw LawAt(int horizon)
        {
            if (horizon > 1)
            {
                paths!.Advance(options.Contributions);
            }

            // The paths must pass through the first day too.
            PortfolioLaw? simulated = paths?.Project(weights);
            PortfolioLaw law = (horizon == 1 ? firstDay : null) ?? simulated!;
            return new(law.Day.Mean, law.Day.Variance, law)
            {
                Allocate = options.Contributions ? risks => allocation.Of(law, horizon, risks) : null,
            };
        }
    }
}
