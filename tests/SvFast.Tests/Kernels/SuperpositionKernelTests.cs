using MathNet.Numerics.LinearAlgebra;
using SvFast.Samplers;
using SvFast.Simd;
using SvFast.States;

namespace SvFast.Tests.Kernels;

/// <summary>The filter and the smoother of several components against the dense covariance matrix of the observations.</summary>
public class SuperpositionKernelTests : KernelTest
{
    private protected override void Check<V>(LaneCases<V> lanes, NormalMixture mixture)
    {
        int days = lanes.Returns.Count;
        int k = 2 + (lanes.Returns.Count % 3);
        var linear = new LinearDay<V>[days];
        var components = new ComponentLanes<V>[k];
        var path = new V[days];
        new LaneMixture<V>(mixture).Linearise(lanes.Returns.Days, 0f, lanes.Indicators, linear);
        (double Phi, double Sigma, double Rho) Component(int lane, int i) =>
            (lanes.Cases[lane].Parameters.Phi - (0.15 * i), lanes.Cases[lane].Parameters.Sigma / (1 + i), 0.45 - (0.3 * i));
        for (int i = 0; i < k * V.Count; i++)
        {
            components[i % k].Set(i / k, Component(i / k, i % k));
        }

        KalmanFilter<V>.Deviance deviance = SuperpositionKernel<V>.Filter(linear, components);
        V[] noNoise = new V[k + (days * (k + 1))];
        SuperpositionKernel<V>.Draw(linear, components, lanes.Dynamics.Level, noNoise, new V[days * k], path, new V[days + 1]);
        foreach ((int lane, LaneCase one) in lanes.Cases.Index().Take(3))
        {
            var scalar = Array.ConvertAll(linear, day => new Linear(
                Lanes.Get(day.Observation, lane), Lanes.Get(day.Precision, lane), Lanes.Get(day.Shock, lane),
                Lanes.Get(day.ShockSlope, lane)));
            (double expected, Vector<double> mean) =
                Solve(scalar, [.. Enumerable.Range(0, k).Select(i => Component(lane, i))], one.Parameters.Mu);
            AssertClose(expected, deviance[lane].At(one.Parameters.Mu), 1e-4);
            Assert.All(Enumerable.Range(0, days), t => AssertClose(mean[t], Lanes.Get(path[t], lane), 1e-4));
        }
    }

    /// <summary>Writes h − μ as a constant plus loadings on independent normals, and conditions on the observations.</summary>
    private static (double Deviance, Vector<double> Mean) Solve(Linear[] days, (double Phi, double Sigma, double Rho)[] parts, double mu)
    {
        int n = days.Length;
        int k = parts.Length;
        MatrixBuilder<double> build = Matrix<double>.Build;
        Vector<double> leverage = Vector<double>.Build.Dense(k, i => parts[i].Rho * parts[i].Sigma);
        Vector<double> x = 0 * leverage;
        Matrix<double> loadings =
            build.Dense(k, k * (n + 1), (i, j) => i == j ? parts[i].Sigma / Math.Sqrt(1 - Math.Pow(parts[i].Phi, 2)) : 0);
        Matrix<double> sums = build.Dense(n, loadings.ColumnCount);
        Vector<double> means = Vector<double>.Build.Dense(n);
        foreach ((int t, Linear day) in days.Index())
        {
            sums.SetRow(t, loadings.ColumnSums());
            means[t] = x.Sum();
            Matrix<double> transition = build.Dense(k, k, (i, j) => (i == j ? parts[i].Phi : 0) - (leverage[i] * day.Slope));
            Matrix<double> noise = build.Dense(
                k, k, (i, j) => (i == j ? Math.Pow(parts[i].Sigma, 2) : 0) - (day.Precision > 0 ? leverage[i] * leverage[j] : 0));
            x = (transition * x) + (leverage * (day.Shock - (day.Slope * mu)));
            loadings = transition * loadings;
            loadings.SetSubMatrix(0, k * (t + 1), noise.Cholesky().Factor);
        }

        Matrix<double> root = build.DenseDiagonal(n, n, t => Math.Sqrt(days[t].Precision));
        Matrix<double> covariance = sums.TransposeAndMultiply(sums);
        var scaled = ((root * covariance * root) + build.DenseIdentity(n)).Cholesky();
        Vector<double> error = root * Vector<double>.Build.Dense(n, t => days[t].Observation - mu - means[t]);
        return (error.DotProduct(scaled.Solve(error)) + scaled.DeterminantLn, means + (covariance * root * scaled.Solve(error)));
    }

    private sealed record Linear(double Observation, double Precision, double Shock, double Slope);
}
