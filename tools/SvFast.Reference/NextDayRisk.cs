using MathNet.Numerics.RootFinding;

namespace SvFast.Reference;

/// <summary>The loss that is exceeded with probability <paramref name="Level"/>, and the mean of the losses beyond it.</summary>
internal sealed record NextDayRisk(double Level, double ValueAtRisk, double ExpectedShortfall)
{
    public static NextDayRisk After(double?[] returns, Model model, double level, double?[]? measures = null)
    {
        QuadratureFilter filter = new(model, returns, measures);
        (double Probability, double Volatility)[] nodes = [.. filter.Nodes().Select(n => (n.Probability, model.Volatility(n.State)))];
        double total = nodes.Sum(n => n.Probability);

        // The quantile and the partial mean are those of the return less the mean equation.
        double Probability(double value) => nodes.Sum(n => n.Probability * model.Errors.Probability(value / n.Volatility)) / total;
        double quantile = Brent.FindRoot(value => Probability(value) - level, -1e3, -1e-6, accuracy: 1e-12, maxIterations: 1000);
        double partialMean = nodes.Sum(n => n.Probability * n.Volatility * model.Errors.PartialMean(quantile / n.Volatility)) / total;
        return new(level, -filter.Mean - quantile, -filter.Mean - (partialMean / level));
    }

    /// <summary>The larger of the two relative differences from a more accurate value.</summary>
    public double RelativeError(NextDayRisk exact) =>
        Math.Max(Math.Abs((ValueAtRisk / exact.ValueAtRisk) - 1), Math.Abs((ExpectedShortfall / exact.ExpectedShortfall) - 1));
}
