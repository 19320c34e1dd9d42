namespace SvFast;

/// <summary>The distribution of a return given its log variance h.</summary>
public enum ErrorLaw
{
    /// <summary>y = ε exp(h/2) with a standard normal ε.</summary>
    Normal,

    /// <summary>y = √λ ε exp(h/2), where 1/λ is gamma with shape and rate ν/2. The variance given h is exp(h) ν / (ν − 2).</summary>
    StudentT,

    /// <summary>y = √λ ε exp(h/2), where log λ is N(−τ²/2, τ²).</summary>
    NormalLogNormal,

    /// <summary>ε is symmetric with unit variance, and log ε² is a Dirichlet-process mixture of normals.</summary>
    DirichletProcess,

    /// <summary>
    /// y = z exp(h/2), where z is sinh(tail ε + skew) standardised to mean 0 and variance 1: Johnson's SU law, which is skewed and has
    /// heavy tails.
    /// </summary>
    JohnsonSu,
}
