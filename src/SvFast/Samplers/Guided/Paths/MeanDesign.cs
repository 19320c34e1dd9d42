using System.Runtime.CompilerServices;
using SvFast.Models;
using SvFast.Simd;

namespace SvFast.Samplers;

/// <summary>Each day's return less its mean equation, over the series' scale. The first estimate is by least squares.</summary>
internal sealed class MeanDesign : LinearDesign
{
    public MeanDesign(MeanEquation mean, PreparedSeries series)
        : base(mean.Parameters, series.Values.Length)
    {
        if (Parameters.Length > 0)
        {
            Regress(mean, series);
        }

        Scale(mean, series.Values, series.Scale);
    }

    /// <summary>Solves the normal equations. The estimate is only an origin and a start, so their poor conditioning does no harm.</summary>
    private void Regress(MeanEquation mean, PreparedSeries series)
    {
        int count = Parameters.Length;
        SquareMatrix products = new(count);
        double[] terms = new double[count];
        for (int t = 0; t < series.Values.Length; t++)
        {
            if (!double.IsNaN(series.Values[t]))
            {
                mean.WriteTerms(series.Values, t, terms);
                products.AddOuterProduct(1, terms);
                SquareMatrix.AddMultiple(Estimates, series.Values[t], terms);
            }
        }

        for (int k = 0; k < count; k++)
        {
            Units[k] = series.Scale / Math.Sqrt(products[k, k] / series.Summary.Observations);
            products[k, k] *= 1 + 1e-12;
        }

        if (products.Cholesky() is { } root)
        {
            root.SolveLower(Estimates);
            root.SolveLowerTransposed(Estimates);
        }
        else
        {
            Array.Clear(Estimates);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scale(MeanEquation mean, double[] returns, double scale)
    {
        double[] terms = new double[Parameters.Length];
        for (int t = 0; t < returns.Length; t++)
        {
            mean.WriteTerms(returns, t, terms);
            double residual = returns[t];
            for (int k = 0; k < terms.Length; k++)
            {
                residual -= Estimates[k] * terms[k];
                Terms[(t * terms.Length) + k] = -(float)(terms[k] * Units[k] / scale);
            }

            Values[t] = (float)(residual / scale);
        }
    }
}
