using System.Runtime.CompilerServices;
using SvFast.Models;
using SvFast.Parameters;
using SvFast.Simd;

namespace SvFast.Samplers;

/// <summary>
/// A mean equation in single precision. The least-squares fit is taken out of the returns in double precision, and each term is scaled to
/// a mean square of one, so a proposal subtracts only small multiples of small numbers.
/// </summary>
internal sealed class MeanDesign
{
    private readonly float[] _terms;

    public MeanDesign(MeanEquation mean, PreparedSeries series)
    {
        double[] returns = series.Values;
        Parameters = mean.Parameters;
        int count = Parameters.Length;
        LeastSquares = new double[count];
        Units = new double[count];
        _terms = new float[returns.Length * count];
        if (count > 0)
        {
            Regress(mean, series);
        }

        Residuals = new float[returns.Length];
        Scale(mean, returns, series.Scale);
    }

    public Parameter[] Parameters { get; }

    /// <summary>Each coefficient's least-squares estimate.</summary>
    public double[] LeastSquares { get; }

    /// <summary>The change of each coefficient that moves a typical return by the series' scale.</summary>
    public double[] Units { get; }

    /// <summary>The least-squares residuals over the series' scale.</summary>
    public float[] Residuals { get; }

    /// <summary>Gives a lane its coefficients, as distances from least squares in <see cref="Units"/>.</summary>
    public void Set<V>(Span<V> coefficients, int lane, in SvParameters parameters)
        where V : unmanaged, ILanes<V>
    {
        for (int k = 0; k < coefficients.Length; k++)
        {
            Lanes.At(ref coefficients[k], lane) = (float)((parameters[Parameters[k]] - LeastSquares[k]) / Units[k]);
        }
    }

    /// <summary>Day <paramref name="t"/>'s return less each lane's mean.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public V Residual<V>(int t, ReadOnlySpan<V> coefficients)
        where V : unmanaged, ILanes<V>
    {
        V residual = Residuals[t];
        for (int k = 0; k < coefficients.Length; k++)
        {
            residual = V.MultiplyAdd(coefficients[k], -_terms[(t * coefficients.Length) + k], residual);
        }

        return residual;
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
                SquareMatrix.AddMultiple(LeastSquares, series.Values[t], terms);
            }
        }

        for (int k = 0; k < count; k++)
        {
            Units[k] = series.Scale / Math.Sqrt(products[k, k] / series.Summary.Observations);
            products[k, k] *= 1 + 1e-12;
        }

        if (products.Cholesky() is { } root)
        {
            root.SolveLower(LeastSquares);
            root.SolveLowerTransposed(LeastSquares);
        }
        else
        {
            Array.Clear(LeastSquares);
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
                residual -= LeastSquares[k] * terms[k];
                _terms[(t * terms.Length) + k] = (float)(terms[k] * Units[k] / scale);
            }

            Residuals[t] = (float)(residual / scale);
        }
    }
}
