using System.Runtime.InteropServices;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using SvFast.Simd;

namespace SvFast.Tests.Simd;

public class RandomTests
{
    private const int Count = 1 << 22;

    [Fact]
    public void Lane_normals_have_normal_moments_and_tails() => CheckNormal(Fill<VectorLanes>(Count, normal: true));

    [Fact]
    public void Scalar_normals_have_normal_moments_and_tails()
    {
        RandomStream random = new(3, 0);
        CheckNormal([.. Enumerable.Range(0, Count).Select(_ => random.NextNormal())]);
    }

    [Fact]
    public void Lane_uniforms_are_even_and_never_reach_the_ends()
    {
        const int Cells = 256;
        double[] values = Fill<VectorLanes>(Count, normal: false);
        double chiSquared = values.CountBy(u => (int)(u * Cells)).Sum(cell => Math.Pow(cell.Value - (Count / Cells), 2) / (Count / Cells));
        Assert.InRange(ChiSquared.CDF(Cells - 1, chiSquared), 1e-4, 1 - 1e-4);
        Assert.True(values.Min() > 0 && values.Max() < 1);
    }

    [Fact]
    public void Neighbouring_days_and_lanes_are_independent()
    {
        double[] values = Fill<VectorLanes>(Count, normal: true);
        double[] squares = Array.ConvertAll(values, x => x * x);
        foreach (int lag in (int[])[1, VectorLanes.Count, 2 * VectorLanes.Count])
        {
            Assert.Equal(0, Correlation.Pearson(values[lag..], values[..^lag]), 4 / Math.Sqrt(Count));
            Assert.Equal(0, Correlation.Pearson(squares[lag..], squares[..^lag]), 4 / Math.Sqrt(Count));
        }
    }

    [Fact]
    public void A_lane_does_not_depend_on_the_width_or_the_length_of_the_fill()
    {
        double[] alone = Fill<ScalarLane>(7, normal: true);
        double[] wide = Fill<Lanes512>(16 * 10, normal: true);
        Assert.Equal(alone, wide.Where((_, i) => i % 16 == 0).Take(7));
    }

    private static double[] Fill<V>(int count, bool normal)
        where V : unmanaged, ILanes<V>
    {
        LaneRandom<V> random = default;
        for (int lane = 0; lane < V.Count; lane++)
        {
            random.Seed(lane, new RandomStream(1, lane));
        }

        float[] values = new float[count];
        if (normal)
        {
            random.FillNormal(MemoryMarshal.Cast<float, V>(values.AsSpan()));
        }
        else
        {
            random.FillUniform(MemoryMarshal.Cast<float, V>(values.AsSpan()));
        }

        return Array.ConvertAll(values, value => (double)value);
    }

    private static void CheckNormal(double[] values)
    {
        (int Power, double Mean, double Variance)[] moments = [(1, 0, 1), (2, 1, 2), (3, 0, 15), (4, 3, 96), (6, 15, 10170)];
        foreach ((int power, double mean, double variance) in moments)
        {
            Assert.Equal(mean, values.Average(x => Math.Pow(x, power)), 4 * Math.Sqrt(variance / Count));
        }

        foreach (double cut in (double[])[0.1, 1, 2, 3, 4, 4.5])
        {
            double expected = Count * Normal.CDF(0, 1, -cut);
            Assert.Equal(expected, values.Count(x => x > cut), 4 * Math.Sqrt(expected));
            Assert.Equal(expected, values.Count(x => x < -cut), 4 * Math.Sqrt(expected));
        }
    }
}
