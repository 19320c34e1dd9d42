using MathNet.Numerics.LinearAlgebra;
using SvFast.Diagnostics;
using SvFast.Parameters;
using SvFast.Samplers;

namespace SvFast.Tables;

internal static class TableFitter
{
    private const int Iterations = 600;

    /// <summary>Levenberg and Marquardt's method, from the published ten components spread over so many.</summary>
    public static MixtureComponent[] Fit(int components, double price)
    {
        Misfit misfit = new(price);
        double[] x = Misfit.Coordinates(Spread(components));
        double damping = 1e-3;
        double best = misfit.SumOfSquares(x);
        for (int iteration = 0; iteration < Iterations && damping < 1; iteration++)
        {
            (Matrix<double> curvature, Vector<double> slope) = NormalEquations(misfit, x);
            for (; damping < 1; damping *= 4)
            {
                Vector<double> step = (curvature + (damping * Matrix<double>.Build.DenseIdentity(x.Length))).Cholesky().Solve(slope);
                double[] candidate = [.. x.Zip(step, (value, change) => value - change)];
                if (misfit.SumOfSquares(candidate) is var sum && sum < best)
                {
                    x = candidate;
                    best = sum;
                    damping = Math.Max(damping / 3, 1e-12);
                    break;
                }
            }
        }

        return Misfit.Table(x);
    }

    private static (Matrix<double> Curvature, Vector<double> Slope) NormalEquations(Misfit misfit, double[] x)
    {
        double[] curvature = new double[x.Length * x.Length];
        double[] slope = new double[x.Length];
        double[] gradient = new double[x.Length];
        for (int index = 0; index < Misfit.Count; index++)
        {
            Moments.AddScaled(misfit.Residual(index, x, gradient), gradient, slope);
            for (int k = 0; k < x.Length; k++)
            {
                Moments.AddScaled(gradient[k], gradient, curvature.AsSpan(k * x.Length));
            }
        }

        return (Matrix<double>.Build.Dense(x.Length, x.Length, curvature), Vector<double>.Build.Dense(slope));
    }

    private static IEnumerable<MixtureComponent> Spread(int count) => Enumerable.Range(0, count).Select(j =>
    {
        IReadOnlyList<MixtureComponent> ten = Mixtures.Published10.Components;
        double place = j * (ten.Count - 1.0) / (count - 1);
        double narrowing = (double)ten.Count / count;
        int below = Math.Min((int)place, ten.Count - 2);
        double Between(Func<MixtureComponent, double> part) => double.Lerp(part(ten[below]), part(ten[below + 1]), place - below);
        return MixtureComponent.WithLeastSquaresLine(
            Between(c => c.Weight) * narrowing, Between(c => c.Mean), Between(c => c.Variance) * narrowing);
    });
}
