using SvFast.Diagnostics;

namespace SvFast.Multivariate;

/// <summary>
/// Shares out a portfolio's risk by Euler's rule: each part gets its size times the derivative of the risk by that size. For the value at
/// risk that is the part's mean loss when the whole loss equals the value at risk, and for the shortfall when it is beyond (Tasche, 1999).
/// </summary>
internal sealed class EulerAllocation(MultivariateStructure structure, double[] weights, double[] removedMeans, PositionSide side)
{
    private const string Residuals = "residuals", RemovedMean = "mean";

    private readonly double _drift = Moments.Dot(weights, removedMeans);

    /// <summary>The contributions to each of the risks of a sum of returns over so many days.</summary>
    public RiskContributions[] Of(PortfolioLaw law, int days, RiskMeasure[] risks)
    {
        double volatility = Math.Sqrt(law.Day.Variance);
        double[] volatilities = Complete(Array.ConvertAll(law.DayCovariances(), covariance => covariance / volatility), volatility, 0);
        string[] sources =
            structure.Sources.Count == 0 ? [] : [.. structure.Sources, Residuals, .. _drift == 0 ? [] : (string[])[RemovedMean]];
        string[] names = [.. structure.Series, .. sources];
        return Array.ConvertAll(risks, risk =>
        {
            double[] valuesAtRisk = Losses(law, days, risk, isShortfall: false);
            double[] shortfalls = Losses(law, days, risk, isShortfall: true);
            RiskContribution Part(string name, int k) => new(name, volatilities[k], valuesAtRisk[k], shortfalls[k])
            {
                ValueAtRiskAmount = risk.ValueAtRiskAmount * Share(valuesAtRisk[k], risk.ValueAtRisk),
                ExpectedShortfallAmount = risk.ExpectedShortfallAmount * Share(shortfalls[k], risk.ExpectedShortfall),
            };
            RiskContribution[] parts = [.. names.Select(Part)];
            return new RiskContributions(volatility, risk, parts[..weights.Length], parts[weights.Length..]);
        });
    }

    private static double Share(double part, double total) => total == 0 ? 0 : part / total;

    private double[] Losses(PortfolioLaw law, int days, RiskMeasure risk, bool isShortfall)
    {
        int sign = RiskMeasure.Sign(side);
        double[] means = law.MeansGiven(new(risk.ValueAtRisk + (sign * days * _drift), sign, isShortfall));
        double total = isShortfall ? risk.ExpectedShortfall : risk.ValueAtRisk;
        return Complete(Array.ConvertAll(means, mean => -sign * mean), total, -sign * days);
    }

    /// <summary>
    /// Adds a multiple of its removed mean to each holding, and appends the residuals and the mean to the sources. What single precision
    /// leaves between the holdings' sum and the total is spread over them by their sizes.
    /// </summary>
    private double[] Complete(double[] parts, double total, int multiple)
    {
        double[] holdings = [.. weights.Select((weight, i) => parts[i] + (multiple * weight * removedMeans[i]))];
        double rounding = Share(total - holdings.Sum(), holdings.Sum(Math.Abs));
        double[] sources = parts[weights.Length..];
        double mean = multiple * _drift;
        return [.. holdings.Select(part => part + (rounding * Math.Abs(part))), .. sources, total - sources.Sum() - mean, mean];
    }
}
