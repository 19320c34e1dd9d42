using SvFast.Diagnostics;
using SvFast.Parameters;
using SvFast.Simd;

namespace SvFast.Models;

/// <summary>
/// A first estimate of the variance regressors' coefficients: the regression of log y² on the regressors, as if the state were constant.
/// The regressors are centred and scaled over the days that have a return.
/// </summary>
internal sealed class LogSquareRegression
{
    // The variance of log ε² for a normal ε, and about that of the state's mean over a series, around μ.
    private const double NoiseVariance = Math.PI * Math.PI / 2, LevelVariance = 0.25;

    // In units of the series' squared scale. A return of zero has no logarithm.
    private const double LeastSquare = 1e-8;

    private readonly Specification _model;
    private readonly double _logScale;

    // The normal equations of the scaled coefficients, over the noise's variance.
    private readonly SquareMatrix _precision;
    private readonly double[] _scores;

    /// <summary>Sets up the normal equations.</summary>
    /// <param name="model">A model with variance regressors.</param>
    /// <param name="residuals">The returns less any mean, over <paramref name="scale"/>; NaN on a missing day.</param>
    /// <param name="scale">The series' typical size.</param>
    public LogSquareRegression(Specification model, double[] residuals, double scale)
    {
        VarianceRegressors regressors = model.VarianceRegressors;
        int count = regressors.Count;
        double[][] columns = GramSchmidt.Columns(residuals, count + 1, (t, row) =>
        {
            regressors.Row(t).CopyTo(row);
            row[count] = Math.Log(Math.Max(residuals[t] * residuals[t], LeastSquare));
        });
        _model = model;
        _logScale = 2 * Math.Log(scale);
        _precision = new SquareMatrix(count);
        _scores = new double[count];
        Means = Array.ConvertAll(columns[..count], column => Moments.Mean(column));
        Deviations = Array.ConvertAll(columns[..count], column => Math.Sqrt(Moments.Variance(column)));
        Ranges = Array.ConvertAll(columns[..count], column => column.Max() - column.Min());
        for (int k = 0; k < count; k++)
        {
            foreach (ref double value in columns[k].AsSpan())
            {
                value = (value - Means[k]) / Deviations[k];
            }

            _scores[k] = Moments.Dot(columns[k], columns[count]) / NoiseVariance;
            for (int j = 0; j <= k; j++)
            {
                _precision[k, j] = Moments.Dot(columns[k], columns[j]) / NoiseVariance;
            }
        }
    }

    public double[] Means { get; }

    public double[] Deviations { get; }

    /// <summary>Each regressor's largest value less its smallest.</summary>
    public double[] Ranges { get; }

    /// <summary>The coefficients' posterior means under their priors and any fixed values.</summary>
    /// <param name="withLevel">Whether μ's prior counts too, through μ + v·X̄, which the size of the returns gives.</param>
    public double[] Estimate(bool withLevel)
    {
        int count = _scores.Length;
        SquareMatrix precision = new(count);
        double[] estimate = [.. _scores];
        foreach ((int k, Parameter coefficient) in _model.VarianceRegressors.Parameters.Index())
        {
            // The floor stands for the certainty of a fixed value.
            (double centre, double spread) = BulkOf(coefficient);
            double priorPrecision = 1 / Math.Max(Math.Pow(spread * Deviations[k], 2), 1e-30);
            _precision.Column(k).CopyTo(precision.Column(k));
            precision[k, k] += priorPrecision;
            estimate[k] += priorPrecision * centre * Deviations[k];
        }

        if (withLevel)
        {
            (double centre, double spread) = BulkOf(Parameter.Mu);
            double weight = 1 / ((spread * spread) + LevelVariance);
            double[] scaledMeans = [.. Means.Zip(Deviations, (mean, deviation) => mean / deviation)];
            precision.AddOuterProduct(weight, scaledMeans);
            SquareMatrix.AddMultiple(estimate, weight * (_logScale - centre), scaledMeans);
        }

        if (precision.Cholesky() is not { } root)
        {
            return Array.ConvertAll(_model.VarianceRegressors.Parameters, coefficient => BulkOf(coefficient).Centre);
        }

        root.SolveLower(estimate);
        root.SolveLowerTransposed(estimate);
        return [.. estimate.Zip(Deviations, (scaled, deviation) => scaled / deviation)];
    }

    private (double Centre, double Spread) BulkOf(Parameter parameter) =>
        _model.IsFixed(parameter) ? (_model.FixedValues[parameter], 0) : _model.Priors[parameter].Bulk(Interval.Real);
}
