using SvFast.Filters;
using SvFast.Models;

namespace SvFast;

/// <summary>
/// Delatola and Griffin's scores of one-day predictions at the posterior mean. Like theirs, they are for the density of log y², so they
/// do not depend on the returns' units. They are of the returns alone, given any earlier measures. Smaller is better.
/// </summary>
public sealed class PredictiveScores
{
    private PredictiveScores(double logPredictiveScore, TailScore[] tails)
    {
        LogPredictiveScore = logPredictiveScore;
        Tails = tails.AsReadOnly();
    }

    /// <summary>Minus the mean log predictive density (LPS).</summary>
    public double LogPredictiveScore { get; }

    /// <summary>The conditional likelihood score (CL) of the largest 10%, 5% and 1% of the returns by size.</summary>
    public IReadOnlyList<TailScore> Tails { get; }

    internal static PredictiveScores Of(PreparedSeries series, Specification model, SvParameters parameters)
    {
        double[] returns = series.Values;
        double[] fractions = [0.1, 0.05, 0.01];
        double[] sizes = [.. returns.Select(Math.Abs).Where(size => size > 0).OrderDescending()];
        double[] thresholds = Array.ConvertAll(fractions, fraction => sizes[(int)Math.Ceiling(fraction * sizes.Length) - 1]);
        double[] tailSums = new double[fractions.Length];
        FilterBank filter = new(model, [parameters], new());
        double sum = 0;
        double TwoSidedTail(double size) => filter.Tail(size, mirrored: false).Probability + filter.Tail(size, mirrored: true).Probability;
        foreach ((int t, double y) in returns.Index())
        {
            double[] logTails = Array.ConvertAll(thresholds, size => Math.Abs(y) >= size ? Math.Log(TwoSidedTail(size)) : 0);

            // For a symmetric law this is the density of log y². Any other is also scored on the sign, against an even chance.
            double logDensity = filter.Update(y, MeasureRules.At(series.LogMeasures, t)).LogDensity + Math.Log(Math.Abs(y));
            sum += Math.Abs(y) > 0 ? logDensity : 0;
            for (int k = 0; k < fractions.Length; k++)
            {
                tailSums[k] += Math.Abs(y) >= thresholds[k] ? logDensity - logTails[k] : 0;
            }
        }

        return new(
            -sum / sizes.Length,
            [.. fractions.Select((fraction, k) => new TailScore(fraction, -tailSums[k] / sizes.Count(size => size >= thresholds[k])))]);
    }
}

/// <summary>Minus the mean log density of the largest returns, each given that it is among the largest.</summary>
/// <param name="Share">The fraction of the returns that were scored.</param>
/// <param name="Score">The score; smaller is better.</param>
public readonly record struct TailScore(double Share, double Score);
