using MathNet.Numerics.Distributions;
using SvFast.Simd;

namespace SvFast.Tests.Simd;

public class CornishFisherTests
{
    private const float Step = 1f / 128;

    private static readonly float[] Normals = [.. Enumerable.Range(-7 * 128, (14 * 128) + 1).Select(i => i * Step)];

    [Fact]
    public void The_map_rises_with_its_stated_slope_whatever_the_cumulants()
    {
        float[] values = [-5, -0.2f, -0.1f, -0.01f, 0, 0.02f, 0.15f, 5];
        foreach ((float third, float fourth) in values.SelectMany(third => values.Select(fourth => (third, fourth))))
        {
            foreach (float normal in Normals)
            {
                double rise = (Map(normal + Step, third, fourth, out _) - Map(normal - Step, third, fourth, out _)) / (2 * Step);
                Map(normal, third, fourth, out double slope);
                Assert.InRange(slope, 0.2, 3);
                Assert.Equal(rise, slope, 3e-3);
            }
        }
    }

    [Theory]
    [InlineData(0.2, 0.1)]
    [InlineData(-0.1, -0.1)]
    public void The_variate_has_the_given_cumulants(double third, double fourth)
    {
        double Moment(int order) =>
            Normals.Sum(v => Step * Normal.PDF(0, 1, v) * Math.Pow(Map(v, (float)third / 6, (float)fourth / 24, out _), order));
        Assert.Equal(0, Moment(1), 1e-3);
        Assert.Equal(1, Moment(2), 1e-3);
        Assert.Equal(third, Moment(3), 0.005);
        Assert.Equal(fourth, Moment(4) - 3, 0.01);
    }

    private static double Map(float normal, float third, float fourth, out double slope)
    {
        ScalarLane value = CornishFisher.Map<ScalarLane>(normal, third, fourth, out ScalarLane derivative);
        slope = Lanes.Get(derivative, 0);
        return Lanes.Get(value, 0);
    }
}
