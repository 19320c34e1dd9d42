namespace SvFast.Kernels;

/// <summary>A table of normal components for log ε².</summary>
/// <param name="Components">The components.</param>
/// <param name="Powers">
/// Null for a table of the central law, which the kernels tilt by exp(β ε) for volatility in mean. Otherwise the table stands for the
/// noncentral law itself, and each component's weight goes with this power of β².
/// </param>
internal sealed record Mixture(IReadOnlyList<MixtureComponent> Components, int[]? Powers = null)
{
    /// <summary>√(log₂e / 2): a standard normal deviate times this, squared, is its cost in bits.</summary>
    public const float BitsPerDeviate = 0.8493218f;
}
