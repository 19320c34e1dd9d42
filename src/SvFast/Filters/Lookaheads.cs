using SvFast.Models;

namespace SvFast.Filters;

/// <summary>The <see cref="StateFilter.Lookahead"/> slopes of any model whose state fits on a grid, whatever its law and link.</summary>
/// <remarks>
/// Each day's prediction is taken to be N(m, v). The slope is dl/dm + dm′/dm × the next day's slope, for the day's log density l and the
/// next day's mean m′. Without a closed form, a grid filter updates the prediction at two values of m, and differences give both.
/// </remarks>
internal static class Lookaheads
{
    // In standard deviations of the prediction.
    private const double Step = 0.25;

    public static bool Exist(FixedModel model) => model.State.Components == 1 && GridSize.IsFeasible(model);

    public static bool HaveClosedForm(FixedModel model) => model.IsBasic && !model.HasMeasure;

    public static double[] Of(ReducedSeries series, FixedModel model, CancellationToken cancellation) =>
        HaveClosedForm(model) ? Laplace.Lookaheads(series.Returns, model.Parameters) : ByDifferences(series, model, cancellation);

    private static double[] ByDifferences(ReducedSeries series, FixedModel model, CancellationToken cancellation)
    {
        (double[] returns, double[] logMeasures, _) = series;
        var grid = StateFilter.Create(model, new() { Kind = FilterKind.Grid }, 0);
        double[] slopes = new double[returns.Length + 1];
        double[] transitions = new double[returns.Length];
        (double mean, double deviation) = grid.State.Moments();
        for (int t = 0; t < returns.Length; t++)
        {
            cancellation.ThrowIfCancellationRequested();
            double step = Step * deviation;
            Day below = Update(grid, mean - step, deviation, returns[t], MeasureRules.At(logMeasures, t));
            Day above = Update(grid, mean + step, deviation, returns[t], MeasureRules.At(logMeasures, t));
            slopes[t] = (above.LogDensity - below.LogDensity) / (2 * step);
            transitions[t] = (above.NextMean - below.NextMean) / (2 * step);
            mean = (below.NextMean + above.NextMean) / 2;

            // A grid has room for its own stationary law and no more.
            deviation = Math.Min((below.NextDeviation + above.NextDeviation) / 2, model.Parameters.StationaryDeviation);
        }

        for (int t = returns.Length - 1; t >= 0; t--)
        {
            slopes[t] += transitions[t] * slopes[t + 1];
        }

        return slopes;
    }

    private static Day Update(StateFilter grid, double mean, double deviation, double y, double logMeasure)
    {
        grid.State = new(0, mean, deviation, [0], [0]);
        double logDensity = grid.Update(y, logMeasure, withVariance: false).JointLogDensity;
        (double nextMean, double nextDeviation) = grid.State.Moments();
        return new(logDensity, nextMean, nextDeviation);
    }

    private readonly record struct Day(double LogDensity, double NextMean, double NextDeviation);
}
