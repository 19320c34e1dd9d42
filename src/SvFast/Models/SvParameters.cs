namespace SvFast;

/// <summary>
/// Values for the model y(t) = ε(t) exp(h(t)/2), h(t+1) = μ + φ (h(t) − μ) + σ η(t), corr(ε(t), η(t)) = ρ.
/// </summary>
/// <param name="Mu">μ, the long-run mean of the log variance h, in the returns' units.</param>
/// <param name="Phi">φ, the persistence of h, between −1 and 1.</param>
/// <param name="Sigma">σ, the standard deviation of h's daily shock.</param>
/// <param name="Rho">ρ, the leverage: how today's return moves tomorrow's volatility. Zero in a model without it.</param>
public readonly record struct SvParameters(double Mu, double Phi, double Sigma, double Rho = 0)
{
    /// <summary>The standard deviation of h in the long run.</summary>
    internal double StationaryDeviation => Sigma / Math.Sqrt(1 - (Phi * Phi));

    /// <summary>The standard deviation of tomorrow's h given today's h and return.</summary>
    internal double ResidualDeviation => Sigma * Math.Sqrt(1 - (Rho * Rho));
}
