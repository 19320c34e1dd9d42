namespace SvFast.Samplers;

/// <summary>What Chib and Jeliazkov's estimate of the posterior density needs from a block of chains.</summary>
internal interface IOrdinateSampler
{
    /// <summary>Moves every chain to these parameters and keeps it there, so that later sweeps draw the latent variables alone.</summary>
    void FixParameters(SvParameters parameters);

    /// <summary>
    /// For each chain, the log likelihood ratio of a Metropolis-Hastings move to its candidate with a fresh path. No chain moves.
    /// </summary>
    double[] LogAcceptanceRatios(SvParameters[] candidates);
}
