using SvFast.Samplers;
using SvFast.Simd;

namespace SvFast.Tests.Kernels;

/// <summary>Runs a check on every lanes type, at every length from 1 to 40.</summary>
public abstract class KernelTest
{
    [Fact]
    public void Scalar_lane_matches_the_naive_version() => CheckEveryLength<ScalarLane>();

    [Fact]
    public void Vector_lanes_match_the_naive_version() => CheckEveryLength<VectorLanes>();

    [Fact]
    public void Vector512_lanes_match_the_naive_version() => CheckEveryLength<Lanes512>();

    private protected static void AssertClose(double expected, double actual, double tolerance) =>
        Assert.Equal(expected, actual, tolerance * (1 + Math.Abs(expected)));

    private protected abstract void Check<V>(LaneCases<V> lanes, NormalMixture mixture)
        where V : unmanaged, ILanes<V>;

    private void CheckEveryLength<V>()
        where V : unmanaged, ILanes<V>
    {
        NormalMixture[] mixtures = [Mixtures.Published7, Mixtures.Published10, Mixtures.Refitted10, Mixtures.Refitted16];
        for (int length = 1; length <= 40; length++)
        {
            NormalMixture mixture = mixtures[length % mixtures.Length];
            Check(new LaneCases<V>(length, mixture), mixture);
        }
    }
}
