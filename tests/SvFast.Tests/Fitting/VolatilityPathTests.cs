namespace SvFast.Tests.Fitting;

public class VolatilityPathTests
{
    // Gaps first, inside and last; a tiny return; and a crash far beyond the reach of any mixture table.
    private static readonly double[] Returns =
        SampleReturns.Simulated(60).With(0, double.NaN).With(20, double.NaN).With(21, double.NaN).With(59, double.NaN).With(10, 1e-200)
            .With(40, -40);

    private static readonly Lazy<QuadratureSmoother> Exact = new(() => new(SampleReturns.Typical, Returns));

    [Theory]
    [InlineData(Sampler.Mixture, Correction.Exact)]
    [InlineData(Sampler.Mixture, Correction.Reweight)]
    [InlineData(Sampler.Guided, Correction.Exact)]
    [InlineData(Sampler.GuidedBlock, Correction.Exact)]
    [InlineData(Sampler.SingleMove, Correction.Exact)]
    public void The_bands_match_quadrature(Sampler sampler, Correction correction)
    {
        // About 10,000 effective paths: a standard error of 0.01 sd for a mean, and of 0.0016 for a tail probability.
        FitOptions options = new() { Sampler = sampler, Correction = correction, Draws = 20_000 };
        SvFit fit = SvModel.Asv.FixedAt(SampleReturns.Typical).Fit(Returns, options);
        Assert.Equal(sampler, fit.Diagnostics.Sampler);
        QuadratureSmoother exact = Exact.Value;
        foreach ((VolatilityEstimate day, double[] law) in fit.Volatility.Zip(exact.Smoothed))
        {
            double mean = exact.Mean(law, h => Math.Exp(h / 2));
            double deviation = Math.Sqrt(exact.Mean(law, Math.Exp) - (mean * mean));
            Assert.Equal(mean, day.Mean, 0.045 * deviation);
            Assert.Equal(deviation, day.StandardDeviation, 0.045 * deviation);
            Assert.Equal(exact.Mean(law, h => h), day.MeanLogVariance, 0.045 * 2 * deviation / mean);
            Assert.Equal(0.025, exact.Probability(law, 2 * Math.Log(day.Q025)), 0.007);
            Assert.Equal(0.5, exact.Probability(law, 2 * Math.Log(day.Median)), 0.022);
            Assert.Equal(0.975, exact.Probability(law, 2 * Math.Log(day.Q975)), 0.007);
        }

        Assert.Equal(Returns.Length, fit.Volatility.Count);
    }
}
