using SvFast.Diagnostics;
using SvFast.Models;

namespace SvFast.Filters;

/// <summary>The log likelihood of a whole series, as the sum of a filter's log predictive densities. Any mean is gone.</summary>
internal static class Likelihood
{
    private const int ParticleRuns = 16;

    public static Estimate Estimate(double[] returns, FixedModel model, FilterOptions options, CancellationToken cancellation)
    {
        if (options.For(model.State.Components).Kind == FilterKind.Grid)
        {
            var grid = StateFilter.Create(model, options, 0);
            double plain = Run(grid, returns, cancellation);
            if (!grid.SawExtremeReturn || !model.IsBasic)
            {
                return new(plain, 0);
            }

            // Either pass can only have left probability out, so the larger sum is the better.
            double[] lookaheads = Laplace.Lookaheads(returns, model.Parameters);
            double guided = Run(StateFilter.Create(model, options, 0), returns, cancellation, lookaheads);
            return new(guided > plain ? guided : plain, 0);
        }

        // A particle filter's likelihood is unbiased and its logarithm is not, so the runs are averaged before the logarithm.
        double[] runs = new double[ParticleRuns];
        double[]? slopes = model.IsBasic ? Laplace.Lookaheads(returns, model.Parameters) : null;
        for (int run = 0; run < runs.Length; run++)
        {
            runs[run] = Run(StateFilter.Create(model, options, run), returns, cancellation, slopes);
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
