using System.Diagnostics;
using SvFast.Models;
using SvFast.Parameters;
using SvFast.Samplers;
using SvFast.Simd;

namespace SvFast.Observations;

/// <summary>
/// Draws the errors' scales given the path, and then updates ν or τ² with the scales' standardised values held fixed, since it would mix
/// slowly given the scales themselves. The update is a guided random walk (Gustafson, 1998), which reverses its direction at each
/// rejection.
/// </summary>
internal sealed class ScaleStep<V>(ScaleMixtureErrors errors, SamplerSettings settings, Chain[] chains) : IScaleStep<V>
    where V : unmanaged, ILanes<V>
{
    private const int Moves = 2;
    private const double TargetAcceptance = 0.6, AdaptationRate = 0.25;

    private readonly ParameterSpace _space = new(settings.Model, Role.Tail);
    private readonly AlignedBuffer<V> _standardised = new(settings.Capacity + 1), _scratch = new(settings.Capacity + 1);
    private readonly ScaleKernel<V> _kernel = new();
    private readonly SvParameters[] _candidates = new SvParameters[chains.Length];

    public void Start()
    {
        foreach (Chain chain in chains)
        {
            _space.Start(chain.LogScale, chain.Guess, chain.Random, ref chain.Current.Parameters);
        }
    }

    public void Take(ReadOnlySpan<StandardDay<V>> days, V precision, Span<V> logScales, in SweepPlan plan)
    {
        Debug.Assert(chains.Length <= V.Count, "Every chain needs a lane.");
        Debug.Assert(days.Length == _standardised.Span.Length, "The days must include the padding.");
        Span<double> currentLogDensities = stackalloc double[chains.Length];
        Span<double> proposedLogDensities = stackalloc double[chains.Length];
        Span<double> firstMu = stackalloc double[chains.Length];
        ScaleLaw<V> law = ScaleLaw<V>.Idle;
        V factor = 1f;
        for (int c = 0; c < chains.Length; c++)
        {
            firstMu[c] = chains[c].Current.Parameters.Mu;
            currentLogDensities[c] = Propose(c, 0, firstMu[c], ref law, ref factor);
        }

        Chain.NextRandom<V>(chains).FillNormal(_standardised.Span);
        Chain.NextRandom<V>(chains).FillUniform(_scratch.Span);
        LaneSum<V> density = _kernel.DrawScales(days, law, precision, _scratch.Span, _standardised.Span, logScales);
        for (int c = 0; c < chains.Length; c++)
        {
            currentLogDensities[c] += density[c];
        }

        for (int move = 0; move < Moves && _space.Dimension > 0; move++)
        {
            for (int c = 0; c < chains.Length; c++)
            {
                double step = chains[c].TailStep * (0.5 + chains[c].Random.NextUniform());
                proposedLogDensities[c] = Propose(c, step, firstMu[c], ref law, ref factor);
            }

            density = _kernel.Transport(days, factor, law, precision, _standardised.Span, _scratch.Span);
            V mask = 0f;
            for (int c = 0; c < chains.Length; c++)
            {
                proposedLogDensities[c] += density[c];
                bool accepted = chains[c].Random.Accepts(proposedLogDensities[c] - currentLogDensities[c]);
                double growth =
                    plan.Stage == Stage.Sampling ? 0 : AdaptationRate * ((accepted ? 1 : 0) - TargetAcceptance) / (1 + (int)plan.Stage);
                chains[c].TailStep *= (accepted ? 1 : -1) * Math.Exp(growth);
                if (accepted)
                {
                    chains[c].Current.Parameters = _candidates[c];
                    currentLogDensities[c] = proposedLogDensities[c];
                    Lanes.IntAt(ref mask, c) = -1;
                }
            }

            Lanes.CopyWhere<V>(mask, _scratch.Span, logScales);
        }
    }

    /// <summary>Sets a chain's candidate a step away, and returns the part of its log density that the kernels leave out.</summary>
    private double Propose(int c, double step, double firstMu, ref ScaleLaw<V> law, ref V factor)
    {
        Chain chain = chains[c];
        ref SvParameters candidate = ref _candidates[c];
        candidate = chain.Current.Parameters;
        double logDensity = _space.Dimension == 0 ? 0 : _space.Constrain([_space.Unconstrain(0, candidate) + step], ref candidate);

        // Fatter tails explain the same returns by a lower h. So μ moves along the ridge of the likelihood.
        if (settings.Space.CollapsedMu is var (mean, deviation))
        {
            double mu = candidate.Mu + errors.LevelOffset(chain.Current.Parameters) - errors.LevelOffset(candidate);
            candidate = candidate with { Mu = mu };
            logDensity -= Math.Pow((candidate.Mu - mean) / deviation, 2) / 2;
        }

        double shift = candidate.Mu - firstMu;
        Lanes.At(ref factor, c) = (float)Math.Exp(-shift / 2);
        return logDensity + (chain.Observations * (law.Set(c, errors, candidate) - (shift / 2)));
    }
}
