namespace SvFast.Models;

/// <summary>A series as a filter of the state sees it at some parameters: without its mean, and without its variance offsets.</summary>
/// <param name="Returns">The returns less their means, times exp(−o/2).</param>
/// <param name="LogMeasures">The log measures less o; empty under a model without a measure.</param>
/// <param name="LogJacobian">What the series' log likelihood has beyond that of these: −o/2, summed over the days with a return.</param>
internal readonly record struct ReducedSeries(double[] Returns, double[] LogMeasures, double LogJacobian)
{
    public static ReducedSeries Of(Specification model, PreparedSeries series, in SvParameters parameters)
    {
        double[] residuals = MeanTracker.Residuals(model.Mean, series.Values, parameters);
        if (!model.HasVarianceRegressors)
        {
            return new(residuals, series.LogMeasures, 0);
        }

        RegressorTracker regressors = model.VarianceRegressors.Track();
        double[] returns = new double[residuals.Length];
        double[] logMeasures = [.. series.LogMeasures];
        double logJacobian = 0;
        for (int t = 0; t < returns.Length; t++)
        {
            double offset = regressors.Offset(parameters, t);
            returns[t] = residuals[t] / VarianceOffset.Scale(offset);
            logJacobian -= double.IsNaN(returns[t]) ? 0 : offset / 2;
            if (model.HasMeasure)
            {
                logMeasures[t] -= offset;
            }
        }

        return new(returns, logMeasures, logJacobian);
    }
}
