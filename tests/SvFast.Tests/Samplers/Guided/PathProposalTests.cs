using MathNet.Numerics.Statistics;
using SvFast.Diagnostics;
using SvFast.Samplers;
using SvFast.Simd;
using static SvFast.Testing.SampleReturns;

namespace SvFast.Tests.Samplers;

/// <summary>The two passes at fixed parameters, against the grid filter's exact likelihood.</summary>
public class PathProposalTests
{
    private const int Days = 200, Capacity = 64;

    [Theory]
    [InlineData("sv")]
    [InlineData("asv")]
    [InlineData("sv-t")]
    [InlineData("asv-t")]
    [InlineData("sv-g")]
    [InlineData("asv-g")]
    [InlineData("svml")]
    [InlineData("asv-boxcox")]
    [InlineData("asv-t-boxcox+ar1")]
    public void The_mean_weight_is_the_likelihood_and_the_backward_pass_is_close_to_it(string name)
    {
        SvModel model = Named(name);
        double[] returns = Returns(model);
        PathProposals paths = Anchored(model, returns, LaneWidths.Widest);
        double[] approximate = new double[Capacity];
        double[] logWeights = new double[100 * Capacity];
        paths.Backward(approximate, Differences.Quartic);
        for (int first = 0; first < logWeights.Length; first += Capacity)
        {
            Seed(paths, first, Capacity);
            paths.Forward(logWeights.AsSpan(first, Capacity), keepPaths: false);
        }

        double exact = model.LogLikelihood(returns, TypicalOf(model)).Value;
        Estimate mean = LogMean.Of(logWeights);
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"forward {mean.Value - exact:F4} ± {mean.StandardError:F4}, backward {approximate[0] - exact:F4}");
        Assert.Equal(exact, mean.Value, (4 * mean.StandardError) + 1e-3);
        Assert.Equal(exact, approximate[0], 0.25);
        Assert.InRange(logWeights.StandardDeviation(), 0, 0.35);
    }

    [Theory]
    [InlineData("asv")]
    [InlineData("asv-t-boxcox+ar1")]
    public void A_proposal_has_the_same_bits_in_any_lane_and_beside_absurd_neighbours(string name)
    {
        SvModel model = Named(name);
        (double Approximate, double Exact) Run(LaneWidth width, int index)
        {
            PathProposals paths = Anchored(model, Returns(model), width);
            double[] approximate = new double[index + 1];
            double[] exact = new double[index + 1];
            for (int other = 0; other < index; other++)
            {
                paths.Set(other, TypicalOf(model) with { Mu = -400, Sigma = 19, Nu = double.NaN });
            }

            Seed(paths, -index, index + 1);
            paths.Backward(approximate, Differences.Quartic);
            paths.Forward(exact, keepPaths: false);
            Assert.DoesNotContain(exact, double.IsNaN);
            return (approximate[index], exact[index]);
        }

        (double, double) alone = Run(LaneWidth.Scalar, 0);
        Assert.Equal(alone, Run(LaneWidth.Vector, 11));
        Assert.Equal(alone, Run(LaneWidth.Vector512, 37));
    }

    [Theory]
    [InlineData("asv")]
    [InlineData("asv-t-boxcox+ar1")]
    public void The_passes_allocate_nothing(string name)
    {
        SvModel model = Named(name);
        PathProposals paths = Anchored(model, Returns(model), LaneWidths.Widest);
        double[] results = new double[Capacity];
        Seed(paths, 0, Capacity);
        void Passes()
        {
            paths.Backward(results, Differences.Quartic);
            paths.Forward(results, keepPaths: true);
        }

        Passes();
        Assert.Equal(0, Allocations.During(Passes, 3));
    }

    // Gaps first, inside and last, and a large return.
    private static double[] Returns(SvModel model) =>
        Simulated(model, Days).With(0, double.NaN).With(50, double.NaN).With(51, double.NaN).With(Days - 1, double.NaN).With(120, -6);

    private static PathProposals Anchored(SvModel model, double[] returns, LaneWidth width)
    {
        var paths = PathProposals.Create(new GuidedSeries(model.Specification, model.Prepare(returns)), width, Capacity);
        for (int i = 0; i < Capacity; i++)
        {
            paths.Set(i, TypicalOf(model));
        }

        for (int round = 0; round < 6; round++)
        {
            paths.Backward(new double[1], round < 3 ? Differences.Quadratic : Differences.Quartic);
            paths.MoveAnchors(0);
        }

        return paths;
    }

    private static void Seed(PathProposals paths, int first, int count)
    {
        for (int i = 0; i < count; i++)
        {
            paths.Seed(i, new RandomStream(seed: 1, stream: first + i));
        }
    }
}
