using SvFast.Diagnostics;
using SvFast.Models;

namespace SvFast.Filters;

/// <summary>
/// The log likelihood of a whole series and any log measures, as the sum of a filter's log predictive densities.
/// </summary>
internal static class Likelihood
{
    private const int ParticleRuns = 16;

    public static Estimate Estimate(ReducedSeries series, FixedModel model, FilterOptions options, CancellationToken cancellation)
    {
        // The basic models' slopes have a closed form, which is cheap enough for every run of particles.
        bool hasClosedForm = model.IsBasic && !model.HasMeasure;
        if (options.For(model.State.Components).Kind == FilterKind.Grid)
        {
            var grid = StateFilter.Create(model, options, 0);
            double plain = Run(grid, series, cancellation);
            if (!grid.SawExtremeReturn)
            {
                return new(plain, 0);
            }

            // Either pass can only have left probability out, so the larger sum is the better.
            double guided = Run(StateFilter.Create(model, options, 0), series, cancellation, Slopes());
            return new(guided > plain ? guided : plain, 0);
        }

        Estimate estimate = RunParticles(hasClosedForm ? Slopes() : null);
        return estimate.IsApproximate && Lookaheads.Exist(model) ? RunParticles(Slopes()) : estimate;

        double[] Slopes() =>
            hasClosedForm ? Laplace.Lookaheads(series.Returns, model.Parameters) : Lookaheads.Of(series, model, cancellation);

        // A particle filter's likelihood is unbiased and its logarithm is not, so the runs are averaged before the logarithm.
        Estimate RunParticles(double[]? slopes)
        {
            double[] runs = new double[ParticleRuns];
            bool sawExtremeReturn = false;
            for (int run = 0; run < runs.Length; run++)
            {
                var particles = StateFilter.Create(model, options, run);
                runs[run] = Run(particles, series, cancellation, slopes);
                sawExtremeReturn |= particles.SawExtremeReturn;
            }

            return LogMean.Of(runs) with { IsApproximate = sawExtremeReturn };
        }
    }

    public static double Run(StateFilter filter, ReducedSeries series, CancellationToken cancellation, double[]? slopes = null) =>
        Run(filter, series.Returns, series.LogMeasures, cancellation, slopes) + series.LogJacobian;

    public static double Run(
        StateFilter filter, ReadOnlySpan<double> returns, ReadOnlySpan<double> logMeasures, CancellationToken cancellation,
        double[]? slopes = null)
    {
        double sum = 0;
        for (int t = 0; t < returns.Length; t++)
        {
            cancellation.ThrowIfCancellationRequested();
            filter.Lookahead = slopes?[t];
            sum += filter.Update(returns[t], MeasureRules.At(logMeasures, t), withVariance: false).JointLogDensity;
        }

        return sum;
    }
}
