using SvFast.Diagnostics;
using SvFast.Models;

namespace SvFast.Filters;

/// <summary>
/// The log likelihood of a whole series and any log measures, as the sum of a filter's log predictive densities.
/// </summary>
internal static class Likelihood
{
    private const int ParticleRuns = 16;

    // Two passes of the grid agree if they are this close. A pass is checked against one whose slopes are this fraction of its own.
    private const double Tolerance = 0.01, CheckFraction = 0.95;

    public static Estimate Estimate(ReducedSeries series, FixedModel model, FilterOptions options, CancellationToken cancellation)
    {
        if (options.For(model.State.Components).Kind == FilterKind.Grid)
        {
            return OnGrid(series, model, cancellation);
        }

        // Slopes in closed form are cheap enough for every run. Others are for an extreme return, once the grid has checked them.
        double[]? slopes = Lookaheads.HaveClosedForm(model) ? Lookaheads.Of(series, model, cancellation) : null;
        Estimate estimate = WithParticles(series, model, options, slopes, cancellation);
        return estimate.IsApproximate && Lookaheads.Exist(model) && !OnGrid(series, model, cancellation).IsApproximate
            ? WithParticles(series, model, options, Lookaheads.Of(series, model, cancellation), cancellation)
            : estimate;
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

    /// <summary>
    /// After an extreme return the plain pass rests on the far tails of its grids, and can err either way. A lookahead's tilt is divided
    /// out again, so a pass whose grids cover the smoothed posterior gives the same sum with other slopes, which shows that it is exact.
    /// </summary>
    private static Estimate OnGrid(ReducedSeries series, FixedModel model, CancellationToken cancellation)
    {
        FilterOptions options = new() { Kind = FilterKind.Grid };
        var grid = StateFilter.Create(model, options, 0);
        double plain = Run(grid, series, cancellation);
        if (!grid.SawExtremeReturn)
        {
            return new(plain, 0);
        }

        double Pass(double[] slopes) => Run(StateFilter.Create(model, options, 0), series, cancellation, slopes);
        double[] slopes = Lookaheads.Of(series, model, cancellation);
        double guided = Pass(slopes);
        double larger = guided > plain ? guided : plain;
        if (Math.Abs(guided - plain) < Tolerance)
        {
            return new(larger, 0);
        }

        double check = Pass(Array.ConvertAll(slopes, slope => CheckFraction * slope));

        // Passes that miss the posterior altogether overflow alike, to a sum whose rounding exceeds the tolerance.
        bool isExact = Math.Abs(guided - check) < Tolerance && guided - Tolerance < guided;
        return isExact ? new(guided, 0) : new(larger, 0) { IsApproximate = true };
    }

    /// <summary>A particle filter's likelihood is unbiased and its logarithm is not, so the runs are averaged first.</summary>
    private static Estimate WithParticles(
        ReducedSeries series, FixedModel model, FilterOptions options, double[]? slopes, CancellationToken cancellation)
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
