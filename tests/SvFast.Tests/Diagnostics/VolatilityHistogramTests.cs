using MathNet.Numerics.Distributions;
using SvFast.Diagnostics;
using SvFast.Simd;

namespace SvFast.Tests.Diagnostics;

public class VolatilityHistogramTests
{
    [Theory]
    [InlineData(0, 1)]
    [InlineData(2, 0.3)]
    [InlineData(-1, 3)]
    public void A_normal_h_gives_log_normal_bands_even_from_a_poor_first_look(double centreError, double spreadError)
    {
        const int Count = 20_000;
        const double Mean = -1.5, Deviation = 0.4, LogScale = 3;
        VolatilityHistogram histogram = new(1);
        foreach (int side in (int[])[-1, 1])
        {
            histogram.Add<ScalarLane>([(float)(Mean + (Deviation * (centreError + (side * spreadError))))], 0f, 0, [1]);
        }

        histogram.Focus();
        for (int i = 0; i < Count; i++)
        {
            // Half of the paths are added at ten times the weight, and then scaled back.
            histogram.Add<ScalarLane>([(float)Normal.InvCDF(0, Deviation, (i + 0.5) / Count)], (float)Mean, 0, [i < Count / 2 ? 10 : 1]);
            if (i == (Count / 2) - 1)
            {
                histogram.Rescale(0.1);
            }
        }

        VolatilityEstimate estimate = histogram.Summarise(LogScale)[0];
        LogNormal truth = new((Mean + LogScale) / 2, Deviation / 2);
        Assert.Equal(truth.Mean, estimate.Mean, 1e-4);
        Assert.Equal(truth.StdDev, estimate.StandardDeviation, 1e-3);
        Assert.Equal(Mean + LogScale, estimate.MeanLogVariance, 1e-5);
        Assert.Equal(truth.InverseCumulativeDistribution(0.025), estimate.Q025, 0.05 * truth.StdDev);
        Assert.Equal(truth.Median, estimate.Median, 0.05 * truth.StdDev);
        Assert.Equal(truth.InverseCumulativeDistribution(0.975), estimate.Q975, 0.05 * truth.StdDev);
    }
}
