namespace SvFast;

/// <summary>A Markov chain Monte Carlo algorithm.</summary>
public enum Sampler
{
    /// <summary>The mixture sampler, which draws the whole volatility path at once.</summary>
    Mixture,

    /// <summary>Blocks of days between random knots, each proposed at its mode. Exact, and free of any mixture.</summary>
    Block,

    /// <summary>One day at a time. Exact, and far slower: a baseline and a second opinion.</summary>
    SingleMove,

    /// <summary>
    /// Parameters and a whole path from a proposal that is almost the posterior, so that the draws are almost independent. Exact, and
    /// the fastest. A series that the proposal does not suit goes on with the model's other sampler.
    /// </summary>
    Guided,

    /// <summary>
    /// The guided sampler's paths, renewed a block of days at a time. Exact, and several times slower. A model that has no other sampler
    /// goes on with this one where the guided proposal does not suit the series. Near the edge of the Box-Cox transform's range it hands
    /// over to <see cref="Block"/>, or warns if the model lacks that.
    /// </summary>
    GuidedBlock,
}
