namespace SvFast.Samplers;

/// <summary>The likelihood of the parameters given the rest of each chain's state. Every span has an element per chain.</summary>
internal interface IParameterLikelihood
{
    /// <summary>The deviance at each point, for any μ.</summary>
    void Evaluate(ReadOnlySpan<SvParameters> points, Span<LevelDeviance> deviances);
}

/// <summary>A likelihood of μ, φ, σ and ρ that knows its own gradient. Any other's is found by differences.</summary>
internal interface IScoredLikelihood : IParameterLikelihood
{
    /// <summary>The log likelihood's derivatives at the points just evaluated, averaged over a normal μ.</summary>
    void Score(ReadOnlySpan<SvParameters> points, ReadOnlySpan<Level> levels, Span<(double Phi, double Sigma, double Rho)> scores);
}

/// <summary>The conditional law of μ, less the chain's log scale. A μ that is not integrated out has no deviation.</summary>
internal readonly record struct Level(double Mean, double Deviation);
