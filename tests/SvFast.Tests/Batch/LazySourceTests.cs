using static SvFast.Testing.SampleReturns;

namespace SvFast.Tests.Batch;

public class LazySourceTests
{
    [Theory]
    [InlineData("sv")]
    [InlineData("sv+measure")]
    public void A_source_may_reuse_its_buffers(string name)
    {
        const int Days = 100;
        SvModel model = Named(name);
        FitOptions options = new() { Chains = 2, Warmup = 20, Draws = 20, Threads = 1 };
        SimulatedSeries[] series = [.. Enumerable.Range(1, 3).Select(seed => model.Simulate(TypicalOf(model), Days, seed))];
        double[] Means(bool reuse)
        {
            double[] means = new double[series.Length];
            model.FitBatch(Source(reuse), result => means[result.Index] = result.Fit!.PosteriorMean.Mu, options);
            return means;
        }

        IEnumerable<BatchSeries> Source(bool reuse)
        {
            double[] returns = new double[Days];
            double[] measures = new double[series[0].Measures.Length];
            foreach (SimulatedSeries one in series)
            {
                one.Returns.CopyTo(returns);
                one.Measures.CopyTo(measures);
                yield return new("", reuse ? returns : returns.ToArray()) { Measures = reuse ? measures : measures.ToArray() };
            }
        }

        Assert.Equal(Means(reuse: false), Means(reuse: true));
    }
}
