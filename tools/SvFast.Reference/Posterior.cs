using MathNet.Numerics.Statistics;
using Point = SvFast.Reference.ImportanceSampler.Point;

namespace SvFast.Reference;

/// <summary>Estimates from replicated importance samples, with standard errors from the spread among the replicates.</summary>
internal sealed class Posterior(Point[][] replicates)
{
    private readonly double _largestLogWeight = replicates.Max(points => points.Max(p => p.LogWeight));

    /// <summary>The log of the mean weight.</summary>
    public (double Value, double StandardError) LogMarginalLikelihood()
    {
        double[] means = [.. replicates.Select(points => points.Average(Weight))];
        return (_largestLogWeight + Math.Log(means.Mean()), StandardError(means) / means.Mean());
    }

    public Moments MomentsOf(string name)
    {
        (double mean, double meanError) = Expectation(values => values[name]);
        (double variance, double varianceError) = Expectation(values => Math.Pow(values[name] - mean, 2));
        double sd = Math.Sqrt(variance);
        return new(mean, sd, meanError, varianceError / (2 * sd));
    }

    /// <summary>A few points that have equal weights, by systematic resampling.</summary>
    public IEnumerable<Values> Resample(int count)
    {
        double spacing = replicates.Sum(points => points.Sum(Weight)) / count;
        double sum = spacing / 2;
        foreach (Point point in replicates.SelectMany(points => points))
        {
            sum += Weight(point);
            while (sum >= spacing)
            {
                sum -= spacing;
                yield return point.Values;
            }
        }
    }

    private static double StandardError(double[] values) => values.StandardDeviation() / Math.Sqrt(values.Length);

    /// <summary>Σ w f / Σ w, and its standard error by the delta method.</summary>
    private (double Value, double StandardError) Expectation(Func<Values, double> function)
    {
        double total = replicates.Average(points => points.Sum(Weight));
        double value = replicates.Average(points => points.Sum(p => Weight(p) * function(p.Values))) / total;
        return (value, StandardError([.. replicates.Select(points => points.Sum(p => Weight(p) * (function(p.Values) - value)) / total)]));
    }

    private double Weight(Point point) => Math.Exp(point.LogWeight - _largestLogWeight);

    /// <summary>A posterior mean and standard deviation, and then the Monte Carlo standard error of each.</summary>
    internal sealed record Moments(double Mean, double Sd, double Mcse, double SdMcse);
}
