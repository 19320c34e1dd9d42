using SvFast.Models;
using SvFast.Parameters;
using SvFast.Simd;

namespace SvFast.Samplers;

/// <summary>What the chains of a block have in common.</summary>
/// <param name="Model">The model.</param>
/// <param name="Capacity">The length of the longest series.</param>
/// <param name="Sampler">The algorithm.</param>
/// <param name="Mixture">The mixture sampler's table; null where the model has its own.</param>
/// <param name="Corrected">Whether the mixture sampler's proposals pass through the exact accept-reject step.</param>
internal sealed record SamplerSettings(
    Specification Model, int Capacity, Sampler Sampler, NormalMixture? Mixture = null, bool Corrected = true)
{
    /// <summary>
    /// The state's free parameters, and the errors' too if no other step draws them. The block sampler's likelihood is the only one that
    /// is not quadratic in μ.
    /// </summary>
    public ParameterSpace Space { get; } = new(
        Model, Sampler == Sampler.Block && !NeedsMeasurementStep(Model) ? null : Role.State, collapseMu: Sampler != Sampler.Block);

    /// <summary>Whether every sweep sees other returns than the one before.</summary>
    public bool ReturnsChange { get; init; } = NeedsMeasurementStep(Model);

    /// <summary>After the warm-up, the block sampler moves the parameters in one sweep of so many. That is most of its work.</summary>
    public int ParameterPeriod { get; init; } = 1;

    /// <summary>
    /// Where the returns change, the mixture sampler draws its CDF values afresh in one sweep of so many; in none if this is zero. Refusals
    /// keep those values, so a pair that picks a poor component for a large return can otherwise hold a chain for thousands of sweeps.
    /// </summary>
    public int RefreshPeriod { get; init; }

    /// <summary>Whether each sweep also draws scales or coefficients, which changes the returns that the path's sampler sees.</summary>
    public static bool NeedsMeasurementStep(Specification model) =>
        model.Observation is ILatentScales || model.InMean || model.Mean.Count > 0;

    public Chain CreateChain(long seed, int index, int warmup, SvParameters? guess = null) =>
        new(Space.Dimension, new(seed, index), warmup)
        {
            Guess = guess,
            Errors = (Model.Observation as IEstimatedLaw)?.CreateState(Model),
        };

    /// <summary>Packs chains into as few blocks of the given width as hold them, in order.</summary>
    public ChainBlock[] CreateBlocks(LaneWidth width, IEnumerable<Chain> chains) =>
        [.. chains.Chunk(width.Count()).Select(some => width.Create(new BlockFactory(this, some)))];

    /// <summary>The same for new chains, numbered from zero.</summary>
    public ChainBlock[] CreateBlocks(LaneWidth width, long seed, int count, int warmup) =>
        CreateBlocks(width, Enumerable.Range(0, count).Select(index => CreateChain(seed, index, warmup)));

    private sealed class BlockFactory(SamplerSettings settings, Chain[] chains) : ILaneFactory<ChainBlock>
    {
        public ChainBlock Create<V>()
            where V : unmanaged, ILanes<V> => settings switch
            {
                { Sampler: Sampler.SingleMove } => new SingleMoveSampler<V>(settings, chains),
                { Sampler: Sampler.Block } => BlockSampler.Create<V>(settings, chains),
                { Model.Observation: IEstimatedLaw law } => law.CreateBlock<V>(settings, chains),
                _ => new MixtureSampler<V>(settings, chains),
            };
    }
}
