using MathNet.Numerics.Distributions;
using SvFast.Samplers;
using SvFast.Simd;

namespace SvFast.Tests.Kernels;

public class IndicatorKernelTests : KernelTest
{
    private protected override void Check<V>(LaneCases<V> lanes, NormalMixture mixture)
    {
        foreach (bool antithetic in (bool[])[false, true])
        {
            V[] drawn = lanes.Pack(one => one.Uniforms);
            V[] path = lanes.Pack(one => one.Path);
            LaneSum<V> logWeight = new IndicatorKernel<V>(new(mixture))
                .Draw(lanes.Returns.Days, new(lanes.Dynamics, path, path), antithetic ? lanes.Indicators : [], drawn);
            foreach ((int lane, LaneCase one) in lanes.Cases.Index())
            {
                double expected = 0;
                foreach (int t in Enumerable.Range(0, one.Length).Where(one.IsObserved))
                {
                    (double exact, double[] weights) = Densities(one, mixture, t);
                    double total = weights.Sum();
                    int previous = one.Indicators[t];
                    int chosen = Lanes.IntAt(ref drawn[t], lane);
                    expected += Math.Log(exact / total);

                    double point =
                        antithetic ? 1 - ((weights[..previous].Sum() + (one.Uniforms[t] * weights[previous])) / total) : one.Uniforms[t];
                    Assert.InRange(point, (weights[..chosen].Sum() / total) - 2e-5, (weights[..(chosen + 1)].Sum() / total) + 2e-5);
                    Assert.True(weights[chosen] / total > 1e-9, "A component with no weight was drawn.");
                }

                AssertClose(expected, logWeight[lane], 2e-4);
            }
        }
    }

    private static (double Exact, double[] Components) Densities(LaneCase one, NormalMixture mixture, int t)
    {
        (double mu, double phi, double sigma, double rho) = one.Parameters;
        double e = one.LogSquare(t) - mu - one.Path[t];
        double eta = one.Path[t + 1] - (phi * one.Path[t]);
        double shock = one.Shock(t, one.Path[t]);
        double Move(double epsilon) => Normal.PDF(rho * sigma * epsilon, sigma * Math.Sqrt(1 - (rho * rho)), eta);

        // The line for z = β + ε, whose density is the central one's times exp(β z − β²/2).
        double Tilted(double z) => Math.Exp(one.Parameters.Beta * (z - (one.Parameters.Beta / 2))) * Move(z - one.Parameters.Beta);
        return (
            Normal.PDF(0, 1, shock) * Math.Exp(e / 2) * Move(shock),
            [.. mixture.Components.Select(c =>
                c.Weight * Normal.PDF(c.Mean, Math.Sqrt(c.Variance), e) * Tilted(one.Sign(t) * (c.Level + (c.Slope * (e - c.Mean)))))]);
    }
}
