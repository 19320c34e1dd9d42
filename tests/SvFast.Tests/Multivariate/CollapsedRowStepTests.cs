using SvFast.Simd;

namespace SvFast.Tests.Multivariate;

public class CollapsedRowStepTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Series_that_are_almost_the_factor_itself_are_fitted(int factors)
    {
        // Two series share a residual variance of 0.02², and the data allow either one's part of it to be as near zero as it likes.
        const double Noise = 0.02;
        RandomStream random = new(1, 0);
        double[] deviations = [1, 1, Noise, 0];
        double[] values = [.. SampleReturns.Simulated(200).SelectMany(f => deviations.Select(sd => f + (sd * random.NextNormal())))];
        MultivariateFit fit = (MultivariateModel.Factor with { Factors = factors })
            .Fit(new ReturnMatrix(["A", "B", "C", "D"], values), new() { Chains = 2, Warmup = 100, Draws = 200 });

        Assert.All(fit.Parameters, parameter => Assert.True(double.IsFinite(parameter.Mean), parameter.Name));
        double[,] covariance = fit.GetCovariance(100);
        Assert.InRange(Math.Sqrt(covariance[2, 2] + covariance[3, 3] - (2 * covariance[2, 3])), Noise / 2, 2 * Noise);
    }
}
