using SvFast.Models;

namespace SvFast.Samplers;

/// <summary>
/// Each day's <see cref="VarianceOffset"/> less the offsets' mean, v·(X − X̄). The passes count that mean, the <see cref="Level"/>, as part
/// of the state, so their anchors hold however far the regressors are from zero. The mean is over the days that have a return, where
/// the centred offsets then sum to zero and leave no Jacobian.
/// </summary>
internal sealed class VarianceDesign : LinearDesign
{
    private readonly double[] _means = [];

    /// <summary>The residuals are the returns less their least-squares mean, over the series' scale.</summary>
    public VarianceDesign(Specification model, float[] residuals, double scale)
        : base(model.VarianceRegressors.Parameters, residuals.Length)
    {
        if (!model.HasVarianceRegressors)
        {
            return;
        }

        LogSquareRegression regression = new(model, Array.ConvertAll(residuals, residual => (double)residual), scale);
        _means = regression.Means;
        regression.Estimate(withLevel: true).CopyTo(Estimates, 0);
        Array.ConvertAll(regression.Deviations, deviation => 1 / deviation).CopyTo(Units, 0);
        for (int t = 0; t < residuals.Length; t++)
        {
            ReadOnlySpan<double> row = model.VarianceRegressors.Row(t);
            double offset = 0;
            for (int k = 0; k < row.Length; k++)
            {
                offset += Estimates[k] * (row[k] - _means[k]);
                Terms[(t * row.Length) + k] = (float)((row[k] - _means[k]) * Units[k]);
            }

            Values[t] = (float)offset;
        }
    }

    /// <summary>v·X̄; zero without regressors.</summary>
    public double Level(in SvParameters values)
    {
        double level = 0;
        for (int k = 0; k < _means.Length; k++)
        {
            level += values[Parameters[k]] * _means[k];
        }

        return level;
    }

    /// <summary>The variance of a day's offset, if each coefficient has a variance of one in its unit and they are independent.</summary>
    public double SquaredLength(int t)
    {
        double sum = 0;
        foreach (float term in Terms.AsSpan(t * Parameters.Length, Parameters.Length))
        {
            sum += (double)term * term;
        }

        return sum;
    }
}
