using SvFast.Samplers;
using SvFast.Simd;

namespace SvFast.Tests.Samplers;

public class ChainBlockTests
{
    private const int Warmup = 30;

    public static TheoryData<string, Sampler> Cases { get; } = new()
    {
        { "asv", Sampler.Mixture }, { "asv", Sampler.SingleMove }, { "asv-t+ar1", Sampler.Mixture }, { "svml", Sampler.Mixture },
        { "superposition", Sampler.Mixture }, { "asv-dp", Sampler.Mixture }, { "asv-g-boxcox", Sampler.Block },
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_chain_draws_the_same_bits_at_any_width_beside_any_neighbours_under_any_padding(string model, Sampler sampler)
    {
        double[] returns = SampleReturns.Simulated(101).With(50, -30).With(7, double.NaN);
        double[] Run(LaneWidth width, int chains, int capacity)
        {
            ChainBlock block = Create(model, sampler, width, chains, capacity);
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
    [MemberData(nameof(Cases))]
    public void A_sweep_allocates_nothing(string model, Sampler sampler)
    {
        foreach (LaneWidth width in Enum.GetValues<LaneWidth>())
        {
            ChainBlock block = Create(model, sampler, width, width.Count(), 200);
            for (int lane = 0; lane < block.Chains.Length; lane++)
            {
                block.Load(lane, SampleReturns.Simulated(200).With(50, -30), scale: 1);
            }

            // The first sweep runs static initialisers. The rest cover every stage of the warm-up and the sampling.
            block.Sweep();
            Assert.Equal(0, Allocations.During(block.Sweep, 2 * Warmup));
        }
    }

    private static ChainBlock Create(string model, Sampler sampler, LaneWidth width, int chains, int capacity) =>
        new SamplerSettings(SampleReturns.Named(model).Specification, capacity, sampler, Mixtures.Refitted10)
            .CreateBlocks(width, seed: 5, chains, Warmup)[0];
}
