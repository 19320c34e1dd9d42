namespace SvFast.Risk;

/// <summary>The score of each day of a backtest that is not missing. A score that is undefined on one of them is null as a whole.</summary>
internal static class ScoringRules
{
    public static double[]? LogDensities(IEnumerable<BacktestDay> days) => AllDefined(Tested(days).Select(day => day.LogDensity));

    public static double[] QuantileLosses(IEnumerable<BacktestDay> days, int level) =>
        [.. Tested(days).Select(day => QuantileLoss(day.Risk[level], day.Loss!.Value))];

    public static double[]? JointLosses(IEnumerable<BacktestDay> days, int level) =>
        AllDefined(Tested(days).Select(day => JointLoss(day.Risk[level], day.Loss!.Value)));

    public static double QuantileLoss(RiskMeasure risk, double loss) =>
        (risk.Level - (loss > risk.ValueAtRisk ? 1 : 0)) * (risk.ValueAtRisk - loss);

    /// <summary>
    /// FZ0, the loss of Fissler and Ziegel (2016) whose differences do not depend on the returns' units (Patton, Ziegel and Chen, 2019).
    /// It takes the shortfall's logarithm. Leaving out the days on which that fails would let a forecast choose the days it is scored on.
    /// </summary>
    public static double? JointLoss(RiskMeasure risk, double loss)
    {
        (double level, double valueAtRisk, double shortfall) = risk;
        return shortfall > 0 ? (((Math.Max(loss - valueAtRisk, 0) / level) + valueAtRisk) / shortfall) + Math.Log(shortfall) - 1 : null;
    }

    private static IEnumerable<BacktestDay> Tested(IEnumerable<BacktestDay> days) => days.Where(day => day.Pit is not null);

    private static double[]? AllDefined(IEnumerable<double?> scores)
    {
        double[] all = [.. scores.Select(score => score ?? double.NaN)];
        return Array.TrueForAll(all, double.IsFinite) ? all : null;
    }
}
