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
}
