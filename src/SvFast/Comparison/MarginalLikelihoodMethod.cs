namespace SvFast;

/// <summary>A way to estimate the marginal likelihood.</summary>
public enum MarginalLikelihoodMethod
{
    /// <summary>
    /// Importance sampling, to a standard error of about 0.01: over the parameters and the path for a fit by the guided sampler, and
    /// otherwise over the parameters, on the grid filter's exact likelihood.
    /// </summary>
    Importance,

    /// <summary>
    /// The papers' route: Chib's (1995) identity, with Chib and Jeliazkov's (2001) posterior density and the particle filter's likelihood.
    /// </summary>
    Chib,
}
