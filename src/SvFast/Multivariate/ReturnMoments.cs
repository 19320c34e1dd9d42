using System.Numerics.Tensors;

namespace SvFast.Multivariate;

/// <summary>The means, variances and covariances of one day's returns.</summary>
internal sealed class ReturnMoments(int series, bool withPairs = true)
{
    public double[] Means { get; } = new double[series];

    public double[] Variances { get; } = new double[series];

    /// <summary>The covariances in the order of <see cref="Pairs"/>; empty if they are not wanted.</summary>
    public double[] Covariances { get; } = new double[withPairs ? PairCount(series) : 0];

    public static int PairCount(int series) => series * (series - 1) / 2;

    /// <summary>Every pair of series, in the order (0, 1), (0, 2), (1, 2), (0, 3) and so on.</summary>
    public static IEnumerable<(int First, int Second)> Pairs(int series) =>
        Enumerable.Range(0, series).SelectMany(i => Enumerable.Range(0, i).Select(j => (j, i)));

    /// <summary>Turns the covariances into correlations, and the variances into ones.</summary>
    public void Standardise()
    {
        TensorPrimitives.Sqrt<double>(Variances, Variances);
        TensorPrimitives.Divide<double>(1, Variances, Variances);
        Scale(Variances);
        Variances.AsSpan().Fill(1);
    }

    /// <summary>Multiplies each covariance by a factor for each of its two series.</summary>
    public void Scale(ReadOnlySpan<double> factors)
    {
        for (int i = 1, pair = 0; pair < Covariances.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                Covariances[pair++] *= factors[i] * factors[j];
            }
        }
    }

    public double[,] ToMatrix()
    {
        double[,] matrix = new double[series, series];
        for (int i = 0, pair = 0; i < series; i++)
        {
            matrix[i, i] = Variances[i];
            for (int j = 0; j < i; j++)
            {
                matrix[i, j] = Covariances[pair];
                matrix[j, i] = Covariances[pair];
                pair++;
            }
        }

        return matrix;
    }
}
