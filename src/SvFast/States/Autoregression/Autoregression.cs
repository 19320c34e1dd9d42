using SvFast.Models;

namespace SvFast.States;

/// <summary>h(t+1) = μ + φ (h(t) − μ) + σ η(t).</summary>
internal sealed record Autoregression : StateEquation
{
    public static Autoregression Instance { get; } = new();

    public override Sampler[] Samplers => [Sampler.Mixture, Sampler.Block, Sampler.SingleMove, Sampler.Guided];
}
