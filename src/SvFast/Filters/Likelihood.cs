using SvFast.Diagnostics;

namespace SvFast.Filters;

/// <summary>The log likelihood of a whole series, as the sum of a filter's log predictive densities.</summary>
internal static class Likelihood
{
    private const int ParticleRuns = 10;

    public static Estimate Estimate(double[] returns, SvParameters parameters, FilterOptions options, CancellationToken cancellation)
    {
        if (options.Kind == FilterKind.Grid)
        {
            return new(Run(StateFilter.Create(parameters, options, 0), returns, cancellation), 0);
        }

        // A particle filter's likelihood is unbiased and its logarithm is not, so the runs are averaged before the logarithm.
        double[] runs = new double[ParticleRuns], slopes = Laplace.SlopesOfFuture(returns, parameters);
        for (int run = 0; run < runs.Length; run++)
        {
            runs[run] = Run(StateFilter.Create(parameters, options, run), returns, cancellation, slopes);
        }

        return LogMean.Of(runs);
    }

    public static double Run(StateFilter filter, ReadOnlySpan<double> returns, CancellationToken cancellation, double[]? slopes = null)
    {
        double sum = 0;
        for (int t = 0; t < returns.Length; t++)
        {
            cancellation.ThrowIfCancellationRequested();
            filter.SlopeOfFuture = slopes?[t] ?? 0;
            sum += filter.Update(returns[t]);
        }

        return sum;
    }
}
