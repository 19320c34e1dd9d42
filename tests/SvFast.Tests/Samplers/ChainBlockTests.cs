using SvFast.Kernels;
using SvFast.Samplers;
using SvFast.Simd;

namespace SvFast.Tests.Samplers;

public class ChainBlockTests
{
    private const int Warmup = 30;

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_chain_draws_the_same_bits_at_any_width_beside_any_neighbours_under_any_padding(bool mixtureSampler)
    {
        double[] returns = SampleReturns.Simulated(101).With(50, -30).With(7, double.NaN);
        double[] Run(LaneWidth width, int chains, int capacity)
        {
            ChainBlock block = Create(mixtureSampler, width, chains, capacity);
            block.Load(0, returns, scale: 1);
            for (int lane = 1; lane < block.Chains.Length; lane++)
            {
                block.Load(lane, SampleReturns.Simulated(capacity - lane, seed: lane), scale: 2);
            }

            for (int sweep = 0; sweep < 3 * Warmup; sweep++)
            {
                block.Sweep();
            }

            double[] h = new double[returns.Length + 1];
            block.CopyLogVariance(0, h);
            (double mu, double phi, double sigma, double rho) = block.Chains[0].Current.Parameters;
            return [mu, phi, sigma, rho, block.Chains[0].LogWeight, .. h];
        }

        double[] alone = Run(LaneWidth.Scalar, 1, 101);
        Assert.Equal(alone, Run(LaneWidth.Vector, 3, 101));
        Assert.Equal(alone, Run(LaneWidth.Vector, 4, 160));
        Assert.Equal(alone, Run(LaneWidth.Vector512, 16, 133));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_sweep_allocates_nothing(bool mixtureSampler)
    {
        foreach (LaneWidth width in Enum.GetValues<LaneWidth>())
        {
            ChainBlock block = Create(mixtureSampler, width, width.Count(), 200);
            for (int lane = 0; lane < block.Chains.Length; lane++)
            {
                block.Load(lane, SampleReturns.Simulated(200).With(50, -30), scale: 1);
            }

            // The first sweep runs static initialisers. The rest cover every stage of the warm-up and the sampling.
            block.Sweep();
            Assert.Equal(0, Allocations.During(block.Sweep, 2 * Warmup));
        }
    }

    private static ChainBlock Create(bool mixtureSampler, LaneWidth width, int chains, int capacity) =>
        new SamplerSettings(SvModel.Asv.CreateSpace(), capacity, mixtureSampler ? Mixtures.Refitted10 : null, Corrected: true)
            .CreateBlocks(width, seed: 5, chains, Warmup)[0];
}
