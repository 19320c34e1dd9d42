using SvFast.Kernels;
using SvFast.Models;
using SvFast.Simd;

namespace SvFast.Samplers;

/// <summary>What the chains of a block have in common.</summary>
/// <param name="Space">The model's free parameters and their prior.</param>
/// <param name="Capacity">The length of the longest series.</param>
/// <param name="Mixture">The mixture sampler's table, or null for the single-move sampler.</param>
/// <param name="Corrected">Whether the mixture sampler's proposals pass through the exact accept-reject step.</param>
internal sealed record SamplerSettings(ParameterSpace Space, int Capacity, Mixture? Mixture, bool Corrected)
{
    /// <summary>Packs chains into as few blocks of the given width as hold them, in order.</summary>
    public ChainBlock[] CreateBlocks(LaneWidth width, IEnumerable<Chain> chains) =>
        [.. chains.Chunk(width.Count()).Select(some => width.Create(new BlockFactory(this, some)))];

    /// <summary>The same for new chains, numbered from zero.</summary>
    public ChainBlock[] CreateBlocks(LaneWidth width, long seed, int count, int warmup) =>
        CreateBlocks(width, Enumerable.Range(0, count).Select(index => new Chain(Space.Dimension, new(seed, index), warmup)));

    private sealed class BlockFactory(SamplerSettings settings, Chain[] chains) : ILaneFactory<ChainBlock>
    {
        public ChainBlock Create<V>()
            where V : unmanaged, ILanes<V> =>
            settings.Mixture is { } mixture ? new MixtureSampler<V>(settings, mixture, chains) : new SingleMoveSampler<V>(settings, chains);
    }
}
