using MathNet.Numerics;
using SvFast.Fitting;
using SvFast.Parameters;

namespace SvFast.Tests.Kernels;

public class MixtureTests
{
    [Theory]
    [InlineData(MixtureTable.Published7)]
    [InlineData(MixtureTable.Published10)]
    [InlineData(MixtureTable.Refitted10)]
    [InlineData(MixtureTable.Refitted16)]
    public void Each_table_has_the_moments_of_a_normal_shock(MixtureTable table)
    {
        IReadOnlyList<MixtureComponent> components = table.ToMixture().Components;
        double mean = components.Sum(c => c.Weight * c.Mean);
        Assert.Equal(1, components.Sum(c => c.Weight), 1e-4);
        Assert.Equal(SpecialFunctions.DiGamma(0.5) + Math.Log(2), mean, 1e-3);
        Assert.Equal(Math.PI * Math.PI / 2, components.Sum(c => c.Weight * (c.Variance + Math.Pow(c.Mean - mean, 2))), 1e-2);
        Assert.Equal(Math.Sqrt(2 / Math.PI), components.Sum(c => c.Weight * c.Level), 1e-3);

        // Antithetic draws mirror the distribution function, which only helps if the components are in order.
        Assert.Equal(components.OrderByDescending(c => c.Mean), components);
    }
}
