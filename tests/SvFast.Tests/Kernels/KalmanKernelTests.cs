using MathNet.Numerics.LinearAlgebra;
using SvFast.Samplers;
using SvFast.Simd;

namespace SvFast.Tests.Kernels;

/// <summary>The linearisation, filter, score and smoother against dense linear algebra, which shares no recursion with them.</summary>
public class KalmanKernelTests : KernelTest
{
    private protected override void Check<V>(LaneCases<V> lanes, NormalMixture mixture)
    {
        const double LevelDeviation = 0.3, Step = 1e-6;
        var linear = new LinearDay<V>[lanes.Returns.Count];
        var states = new FilteredState<V>[lanes.Returns.Count];
        V[] path = lanes.Pack(one => one.Normals);
        new LaneMixture<V>(mixture).Linearise(lanes.Returns.Days, lanes.Dynamics.Beta, lanes.Indicators, linear);
        KalmanFilter<V>.Deviance deviance = KalmanFilter<V>.Run(linear, lanes.Dynamics, states);
        var score = KalmanScore<V>.Run(linear, lanes.Dynamics, (float)LevelDeviation, states);
        SimulationSmoother<V>.Draw(linear, lanes.Dynamics, lanes.Returns.Lengths, states, path);
        var whitened = new V[lanes.Returns.Count];
        SimulationSmoother<V>.Whiten(linear, lanes.Dynamics, lanes.Returns.Lengths, states, path, whitened);

        foreach ((int lane, LaneCase one) in lanes.Cases.Index())
        {
            SvParameters at = one.Parameters;
            foreach (double mu in (double[])[-1, 0, 2])
            {
                AssertClose(Solve(one, mixture, at with { Mu = mu }).Deviance, deviance[lane].At(mu), 1e-5);
            }

            foreach ((int t, double h) in Solve(one, mixture, at).Path.Index())
            {
                AssertClose(h - at.Mu, Lanes.Get(path[t], lane), 1e-4);
            }

            for (int t = 0; t <= one.Length; t++)
            {
                AssertClose(one.Normals[t], Lanes.Get(whitened[t], lane), 1e-3);
            }

            // The deviance is quadratic in μ, so two points give its average exactly.
            double Average(SvParameters p) =>
                (Solve(one, mixture, p with { Mu = p.Mu - LevelDeviation }).Deviance
                    + Solve(one, mixture, p with { Mu = p.Mu + LevelDeviation }).Deviance) / -4;
            double Slope(Func<double, SvParameters> move) => (Average(move(Step)) - Average(move(-Step))) / (2 * Step);
            (double byPhi, double bySigma, double byRho) = score.At(lane, at.Phi, at.Sigma, at.Rho);
            AssertClose(Slope(step => at with { Phi = at.Phi + step }), byPhi, 1e-3);
            AssertClose(Slope(step => at with { Sigma = at.Sigma + step }), bySigma, 1e-3);
            AssertClose(Slope(step => at with { Rho = at.Rho + step }), byRho, 1e-3);
        }
    }

    /// <summary>
    /// The model as weighted least squares in h: its deviance with h integrated out, and the path for the case's normals.
    /// </summary>
    private static (double Deviance, Vector<double> Path) Solve(LaneCase one, NormalMixture mixture, SvParameters at)
    {
        int n = one.Length;
        var design = Matrix<double>.Build.Dense((2 * n) + 1, n + 1);
        var response = Vector<double>.Build.Dense((2 * n) + 1);
        double first = at.Sigma / Math.Sqrt(1 - (at.Phi * at.Phi));
        double logVariances = 2 * Math.Log(first);
        design[2 * n, 0] = 1 / first;
        response[2 * n] = at.Mu / first;
        for (int t = 0; t < n; t++)
        {
            (_, double m, double v, double level, double slope) = mixture.Components[one.Indicators[t]];
            double leverage = 0;
            double observation = 0;
            double noise = Math.Sqrt(one.NoiseVariance(t, at));
            if (one.IsObserved(t))
            {
                leverage = at.Rho * at.Sigma * one.Sign(t);
                observation = one.LogSquare(t) - m;
                design[t, t] = 1 / Math.Sqrt(v);
                response[t] = (observation - (at.Beta * one.Sign(t) * slope * v)) / Math.Sqrt(v);
            }

            design[n + t, t + 1] = 1 / noise;
            design[n + t, t] = ((leverage * slope) - at.Phi) / noise;
            response[n + t] = ((at.Mu * (1 - at.Phi)) + (leverage * (level + (slope * observation) - (one.Sign(t) * at.Beta)))) / noise;
            logVariances += 2 * Math.Log(noise);
        }

        var precision = design.TransposeThisAndMultiply(design).Cholesky();
        Vector<double> mean = precision.Solve(design.TransposeThisAndMultiply(response));
        Vector<double> residual = response - (design * mean);
        Vector<double> noisePart = precision.Solve(precision.Factor * Vector<double>.Build.Dense(one.Normals[..(n + 1)]));
        return (residual.DotProduct(residual) + precision.DeterminantLn + logVariances, mean + noisePart);
    }
}
