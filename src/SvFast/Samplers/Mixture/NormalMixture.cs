using SvFast.Parameters;

namespace SvFast.Samplers;

/// <summary>A table of normal components for log ε².</summary>
/// <param name="Components">The components.</param>
/// <param name="Powers">
/// Null for a table of the central law, which the kernels tilt by exp(β ε) for volatility in mean. Otherwise the table stands for the
/// noncentral law itself, and each component's weight goes with this power of β².
/// </param>
internal sealed record NormalMixture(IReadOnlyList<MixtureComponent> Components, int[]? Powers = null);
