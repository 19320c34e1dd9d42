using System.Numerics.Tensors;
using SvFast.Diagnostics;
using SvFast.Simd;

namespace SvFast.Multivariate.Factor;

/// <summary>The leading principal components of a panel, with large returns clipped and missing ones as zero.</summary>
internal static class PrincipalComponents
{
    private const int Iterations = 30;
    private const double Largest = 4;

    /// <summary>The components of the standardised returns, each times its standard deviation.</summary>
    public static double[][] Loadings(MultivariateData data, int count)
    {
        double[] loadings = [.. Leading(Clipped(data), data.Scales.Length).Take(count)
            .SelectMany(component => component.Axis.Select(entry => entry * Math.Sqrt(component.Variance)))];
        return [.. FactorLabels.Reference([loadings], count).Chunk(data.Scales.Length)];
    }

    /// <summary>
    /// The number of eigenvalues of the correlation matrix above (1 + √(series / days))², which is the largest that independent series
    /// would give (Marchenko and Pastur, 1967). It is from 1 to <paramref name="most"/>.
    /// </summary>
    public static int CountFactors(MultivariateData data, int most)
    {
        int series = data.Scales.Length;
        double[] rows = Clipped(data);
        for (int i = 0; i < series; i++)
        {
            double[] column = [.. Enumerable.Range(0, data.Days).Select(day => rows[(day * series) + i])];
            double mean = Moments.Mean(column);
            double deviation = Math.Sqrt(Moments.Variance(column));
            for (int day = 0; day < column.Length; day++)
            {
                rows[(day * series) + i] = deviation > 0 ? (column[day] - mean) / deviation : 0;
            }
        }

        double edge = Math.Pow(1 + Math.Sqrt((double)series / data.Days), 2);
        return Math.Max(1, Leading(rows, series).Take(most).TakeWhile(component => component.Variance > edge).Count());
    }

    private static double[] Clipped(MultivariateData data) =>
        Array.ConvertAll(data.Rows, y => double.IsNaN(y) ? 0 : Math.Clamp(y, -Largest, Largest));

    /// <summary>One component after another, each by power iteration at right angles to the earlier ones.</summary>
    private static IEnumerable<(double[] Axis, double Variance)> Leading(double[] rows, int series)
    {
        RandomStream random = new(0, RandomStream.Start);
        List<double[]> earlier = [];
        while (earlier.Count < series)
        {
            double[] axis = [.. Enumerable.Range(0, series).Select(_ => random.NextNormal())];
            double variance = 0;
            for (int step = 0; step < Iterations; step++)
            {
                double[] next = new double[series];
                for (int start = 0; start < rows.Length; start += series)
                {
                    Moments.AddScaled(Moments.Dot(axis, rows.AsSpan(start)) * series / rows.Length, rows.AsSpan(start, series), next);
                }

                earlier.ForEach(other => Moments.AddScaled(-Moments.Dot(other, next), other, next));
                variance = Math.Sqrt(Moments.Dot(next, next)) + 1e-9;
                TensorPrimitives.Divide<double>(next, variance, axis);
            }

            earlier.Add(axis);
            yield return (axis, variance);
        }
    }
}
