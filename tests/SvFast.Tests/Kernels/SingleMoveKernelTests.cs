using MathNet.Numerics.Distributions;
using SvFast.Samplers;
using SvFast.Simd;

namespace SvFast.Tests.Kernels;

public class SingleMoveKernelTests : KernelTest
{
    private protected override void Check<V>(LaneCases<V> lanes, NormalMixture mixture)
    {
        V[] path = lanes.Pack(one => one.Path);
        var shocks = new V[lanes.Returns.Count];
        PathMoments<V> observed = default;
        PathMoments<V> missing = default;
        ReturnLanes<V> returns = lanes.Returns;
        SingleMoveKernel<V>.Standardise(returns.Days, lanes.Dynamics, path, shocks);
        V moves = SingleMoveKernel<V>.Update(
            returns.Days, lanes.Dynamics, returns.Lengths, lanes.Pack(one => one.Normals), lanes.Pack(one => one.Uniforms), path, shocks);
        observed.Collect(returns.Days, observed: true, returns.Lengths, 0.5f, path, shocks);
        missing.Collect(returns.Days, observed: false, returns.Lengths, 0.5f, path, shocks);

        foreach ((int lane, LaneCase one) in lanes.Cases.Index())
        {
            double[] x = [.. one.Path];
            foreach (int t in Enumerable.Range(0, one.Length + 1).OrderBy(t => t % 2))
            {
                x[t] = Update(one, x, t);
                AssertClose(x[t], Lanes.Get(path[t], lane), 1e-4);
            }

            Assert.Equal(Enumerable.Range(0, one.Length).Count(t => x[t] != one.Path[t]), Lanes.IntAt(ref moves, lane));
            foreach ((PathMoments<V> moments, bool hasReturn) in (ReadOnlySpan<(PathMoments<V>, bool)>)[(observed, true), (missing, false)])
            {
                double[] residuals = [.. Enumerable.Range(0, one.Length).Where(t => one.IsObserved(t) == hasReturn)
                    .Select(t => x[t + 1] - (0.8 * x[t]) + (0.2 * one.Shock(t, x[t])))];
                Assert.Equal(residuals.Length, moments.Count(lane));
                AssertClose(residuals.Sum(), moments.Residuals(lane, 0.3, -0.2).Sum, 1e-4);
                AssertClose(residuals.Sum(r => r * r), moments.Residuals(lane, 0.3, -0.2).SumOfSquares, 1e-4);
            }
        }
    }

    private static double Update(LaneCase one, double[] x, int t)
    {
        (_, double phi, double sigma, double rho) = one.Parameters;
        double Next(int day, double value) => (phi * value) + (rho * sigma * one.Shock(day, value));
        double expected = t == 0 ? 0 : Next(t - 1, x[t - 1]);
        double ahead = t < one.Length ? 1 / one.NoiseVariance(t, one.Parameters) : 0;
        double behind = t == 0 ? (1 - (phi * phi)) / (sigma * sigma) : 1 / one.NoiseVariance(t - 1, one.Parameters);
        double LogTarget(double value) => -0.5 * (
            (behind * Math.Pow(value - expected, 2)) + (ahead * Math.Pow(x[t + 1] - Next(t, value), 2))
            + (one.IsObserved(t) ? value + Math.Pow(one.Shock(t, value), 2) : 0));

        const double Step = 1e-5;
        double anchor = t < one.Length ? (expected + x[t + 1]) / 2 : expected;
        double slope = (Next(t, anchor + Step) - Next(t, anchor - Step)) / (2 * Step);
        double precision = behind + (ahead * slope * slope) + (Math.Pow(one.Standardised(t, anchor), 2) / 2);
        Normal proposal =
            new(anchor + ((LogTarget(anchor + Step) - LogTarget(anchor - Step)) / (2 * Step) / precision), 1 / Math.Sqrt(precision));
        double candidate = proposal.Mean + (proposal.StdDev * one.Normals[t]);
        double logRatio = LogTarget(candidate) - LogTarget(x[t]) - proposal.DensityLn(candidate) + proposal.DensityLn(x[t]);
        return Math.Log(one.Uniforms[t]) < logRatio ? candidate : x[t];
    }
}
