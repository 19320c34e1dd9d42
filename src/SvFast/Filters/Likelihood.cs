using SvFast.Diagnostics;

namespace SvFast.Filters;

/// <summary>The log likelihood of a whole series, as the sum of a filter's log predictive densities. Any mean is gone.</summary>
internal static class Likelihood
{
    private const int ParticleRuns = 16;

    public static Estimate Estimate(double[] returns, SvParameters parameters, FilterOptions options, CancellationToken cancellation)
    {
        if (options.For(parameters).Kind == FilterKind.Grid)
        {
            var grid = StateFilter.Create(parameters, options, 0);
            double plain = Run(grid, returns, cancellation);
            if (!grid.WasSurprised || !parameters.IsPlain)
            {
                return new(plain, 0);
            }

            // Either pass can only have left probability out, so the larger sum is the better.
            double guided = Run(StateFilter.Create(parameters, options, 0), returns, cancellation, Laplace.Lookaheads(returns, parameters));
            return new(guided > plain ? guided : plain, 0);
        }

        // A particle filter's likelihood is unbiased and its logarithm is not, so the runs are averaged before the logarithm.
        double[] runs = new double[ParticleRuns];
        double[]? slopes = parameters.IsPlain ? Laplace.Lookaheads(returns, parameters) : null;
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
            filter.Lookahead = slopes?[t];
            sum += filter.Update(returns[t]);
        }

        return sum;
    }
}
