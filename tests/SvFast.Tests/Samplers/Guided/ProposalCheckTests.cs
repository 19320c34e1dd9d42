using SvFast.Diagnostics;
using SvFast.Samplers;
using SvFast.Simd;

namespace SvFast.Tests.Samplers;

public class ProposalCheckTests
{
    [Theory]
    [InlineData(0.2)]
    [InlineData(0.5)]
    [InlineData(1.0)]
    public void The_shape_of_Pareto_weights_is_recovered(double shape)
    {
        // A thousand weights make the tail, so the standard error is (1 + k) / √1000.
        RandomStream random = new(1, 0);
        WeightTally weights = Tally(200_000, () => -shape * Math.Log(random.NextUniform()));
        Assert.Equal(shape, weights.ParetoShape()!.Value, 4 * (1 + shape) / Math.Sqrt(1000));
    }

    [Fact]
    public void The_running_figures_are_those_of_the_weights()
    {
        Queue<double> given = new([0, 1, 4, 0, 3]);
        WeightTally weights = Tally(given.Count, () => 1000 + Math.Log(given.Dequeue()));
        Assert.Equal(1000 + Math.Log(8 / 5.0), weights.LogMean, 1e-12);
        Assert.Equal(64 / (5 * 26.0), weights.Efficiency, 1e-12);
        Assert.Equal(0.5, weights.LargestFraction, 1e-12);
        Assert.Null(weights.ParetoShape());
    }

    /// <summary>A normal proposal for a normal posterior that is so many times as wide, whose Pareto shape is 1 − 1 / width².</summary>
    [Theory]
    [InlineData(0.9, true)]
    [InlineData(1.1, true)]
    [InlineData(4, false)]
    public void A_proposal_with_too_light_a_tail_is_refused(double width, bool isGood)
    {
        RandomStream random = new(1, 0);
        WeightTally weights = Tally(20_000, () => (1 - (1 / (width * width))) * Math.Pow(random.NextNormal(), 2) / 2);
        Assert.Equal(isGood, ProposalChecks.CoversTails(weights, weights.ParetoShape()));
    }

    private static WeightTally Tally(int count, Func<double> logWeight)
    {
        WeightTally weights = new();
        for (int i = 0; i < count; i++)
        {
            weights.Add(logWeight());
        }

        return weights;
    }
}
