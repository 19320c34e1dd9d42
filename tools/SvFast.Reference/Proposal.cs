using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace SvFast.Reference;

/// <summary>The law of centre + L t, where L L′ is the scale matrix and t has independent Student-t(4) entries.</summary>
internal sealed class Proposal(Vector<double> centre, Matrix<double> scale)
{
    private static readonly int[] Primes = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

    private readonly Matrix<double> _root = scale.Cholesky().Factor;

    /// <summary>A proposal at the weighted mean of some positions, with their covariance as its scale, so twice their variance.</summary>
    public static Proposal FittedTo(double[][] positions, double[] weights)
    {
        Matrix<double> rows = CreateMatrix.DenseOfRowArrays(positions);
        Vector<double> shares = CreateVector.Dense(weights) / weights.Sum();
        Vector<double> mean = shares * rows;
        Matrix<double> deviations = rows.MapIndexed((i, j, value) => Math.Sqrt(shares[i]) * (value - mean[j]));
        return new(mean, deviations.TransposeThisAndMultiply(deviations));
    }

    /// <summary>
    /// Halton points under one random shift. Each has the proposal's law, and together they cover it more evenly than independent draws.
    /// </summary>
    public IEnumerable<(double[] Position, double LogDensity)> Draw(int count, Random random)
    {
        double[] shifts = [.. centre.Select(_ => random.NextDouble())];
        for (int i = 0; i < count; i++)
        {
            Vector<double> t = CreateVector.Dense(shifts.Length, j => Quantile((RadicalInverse(i, Primes[j]) + shifts[j]) % 1));
            double logDensity = t.Sum(x => StudentT.PDFLn(0, 1, 4, x)) - _root.Diagonal().Sum(Math.Log);
            yield return ((centre + (_root * t)).ToArray(), logDensity);
        }
    }

    /// <summary>The digits of an index, mirrored in the radix point.</summary>
    private static double RadicalInverse(int index, int radix) =>
        index == 0 ? 0 : ((index % radix) + RadicalInverse(index / radix, radix)) / radix;

    /// <summary>The quantile function of Student-t(4), which has a closed form.</summary>
    private static double Quantile(double probability)
    {
        double root = Math.Sqrt(4 * probability * (1 - probability));
        return Math.Sign(probability - 0.5) * 2 * Math.Sqrt(Math.Max(0, (Math.Cos(Math.Acos(root) / 3) / root) - 1));
    }
}
