using MathNet.Numerics.LinearAlgebra;
using SvFast.Diagnostics;
using SvFast.Parameters;
using SvFast.Samplers;

namespace SvFast.Tables;

internal static class TableFitter
{
    private const int Iterations = 600;

    /// <summary>Fits a table by the Levenberg-Marquardt method, starting from an interpolation of the published ten components.</summary>
    public static MixtureComponent[] Fit(int components, double penalty)
    {
        Objective objective = new(penalty);
        double[] x = Objective.Coordinates(Interpolate(components));
        double damping = 1e-3;
        double best = objective.SumOfSquares(x);
        for (int iteration = 0; iteration < Iterations && damping < 1; iteration++)
        {
            (Matrix<double> hessian, Vector<double> gradient) = NormalEquations(objective, x);
            for (; damping < 1; damping *= 4)
            {
                Vector<double> step = (hessian + (damping * Matrix<double>.Build.DenseIdentity(x.Length))).Cholesky().Solve(gradient);
                double[] candidate = [.. x.Zip(step, (value, change) => value - change)];
                double sum = objective.SumOfSquares(candidate);
                if (sum < best)
                {
                    x = candidate;
                    best = sum;
                    damping = Math.Max(damping / 3, 1e-12);
                    break;
                }
            }
        }

        return Objective.Table(x);
    }

    private static (Matrix<double> Hessian, Vector<double> Gradient) NormalEquations(Objective objective, double[] x)
    {
        double[] hessian = new double[x.Length * x.Length];
        double[] gradient = new double[x.Length];
        double[] jacobianRow = new double[x.Length];
        for (int index = 0; index < Objective.Count; index++)
        {
            Moments.AddScaled(objective.Residual(index, x, jacobianRow), jacobianRow, gradient);
            for (int k = 0; k < x.Length; k++)
            {
                Moments.AddScaled(jacobianRow[k], jacobianRow, hessian.AsSpan(k * x.Length));
            }
        }

        return (Matrix<double>.Build.Dense(x.Length, x.Length, hessian), Vector<double>.Build.Dense(gradient));
    }

    private static IEnumerable<MixtureComponent> Interpolate(int count) => Enumerable.Range(0, count).Select(j =>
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
