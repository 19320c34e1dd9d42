using System.Runtime.CompilerServices;
using SvFast.Kernels;
using SvFast.Simd;

namespace SvFast.Samplers;

/// <summary>
/// The mixture sampler of Omori, Chib, Shephard and Nakajima (2007), made exact by an accept-reject step, with antithetic moves.
/// </summary>
/// <remarks>
/// Beside the parameters and the path, a chain holds two exchangeable sets of indicators. A sweep proposes new parameters and a new path
/// given the active set, then makes one pass that both weighs the proposal and draws a new spare set for it. All three are accepted with
/// probability w′/w, and the two sets change places. A refused proposal thus falls back on the old spare set, and no second pass is needed.
/// docs/method.md has the argument in full.
/// </remarks>
internal sealed class MixtureSampler<V> : ChainBlock<V>
    where V : unmanaged, ILanes<V>
{
    private readonly Mixture _mixture;
    private readonly bool _corrected;
    private readonly IndicatorKernel<V> _indicatorKernel;
    private readonly ParameterStep _parameterStep;
    private readonly LinearModel<V> _linear;
    private readonly OutlierDays<V> _outliers;
    private readonly AlignedBuffer<V> _proposedPath, _proposedSpare;
    private AlignedBuffer<V> _active, _spare;

    // New data make both sets of indicators stale. The spare one is left for the first sweep that keeps its data and so may need it.
    private bool _spareIsStale;

    public MixtureSampler(SamplerSettings settings, Mixture mixture, Chain[] chains)
        : base(settings, chains)
    {
        int days = Returns.Count;
        (_mixture, _corrected, _indicatorKernel) = (mixture, settings.Corrected, new(mixture));
        (_proposedPath, _proposedSpare, _active, _spare) = (new(days + 1), new(days), new(days), new(days));
        (_linear, _outliers) = (new(days), new(chains.Length, days));
        _parameterStep = new(settings.Space, chains, _linear);
    }

    protected override void Start()
    {
        Linearise(Mixtures.SingleNormal);
        DrawPath(DynamicsOf(static chain => chain.Current), Path.Span);
    }

    protected override void Step(in SweepPlan plan, bool hasNewData)
    {
        if (hasNewData || _spareIsStale)
        {
            RenewIndicators(withSpare: !hasNewData);
        }

        if (plan.Stage < Stage.Rehearsing)
        {
            _outliers.Learn(Returns, DynamicsOf(static chain => chain.Current).Level, Path.Span, plan.Stage == Stage.Settling);
        }

        Linearise(_mixture);
        _parameterStep.Take(plan);
        Dynamics<V> proposed = DynamicsOf(static chain => chain.Proposed);
        DrawPath(proposed, _proposedPath.Span);
        LaneSum<V> logWeights = DrawIndicators(proposed, _proposedPath.Span, _active.Span, _proposedSpare.Span);
        Adopt(Decide(logWeights, proposed, _corrected && plan.Stage >= Stage.Rehearsing));
        (_active, _spare) = (_spare, _active);
    }

    private void RenewIndicators(bool withSpare)
    {
        Dynamics<V> current = DynamicsOf(static chain => chain.Current);
        _outliers.Hide(Returns.Days);
        LaneSum<V> logWeights = DrawIndicators(current, Path.Span, [], _active.Span);
        for (int lane = 0; lane < Chains.Length; lane++)
        {
            Chains[lane].LogWeight = logWeights[lane] + _outliers.LogWeight(lane, Returns.Days, current, Path.Span);
        }

        if (withSpare)
        {
            DrawIndicators(current, Path.Span, _active.Span, _spare.Span);
        }

        _spareIsStale = !withSpare;
    }

    private void DrawPath(in Dynamics<V> dynamics, Span<V> path)
    {
        NextRandom().FillNormal(path[..^1]);
        _linear.DrawPath(dynamics, Returns.Lengths, path[..^1]);
    }

    private LaneSum<V> DrawIndicators(in Dynamics<V> dynamics, ReadOnlySpan<V> path, ReadOnlySpan<V> previous, Span<V> indicators)
    {
        NextRandom().FillUniform(indicators);
        return _indicatorKernel.Draw(Returns.Days, dynamics, path, previous, indicators);
    }

    /// <summary>Accepts or refuses each chain's proposal, and returns the mask of the accepted.</summary>
    private V Decide(in LaneSum<V> logWeights, in Dynamics<V> proposed, bool correct)
    {
        V accepted = 0f;
        for (int lane = 0; lane < Chains.Length; lane++)
        {
            (Chain chain, double logWeight) = (Chains[lane], logWeights[lane] + _outliers.LogWeight(lane, Returns.Days, proposed, _proposedPath.Span));
            double bar = Math.Log(chain.Random.NextUniform());
            if (double.IsFinite(logWeight) && !(correct && logWeight - chain.LogWeight <= bar))
            {
                (chain.Current, chain.LogWeight) = (chain.Proposed, logWeight);
                chain.PathMoves++;
                Lanes.IntAt(ref accepted, lane) = -1;
            }
        }

        return accepted;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Adopt(V accepted)
    {
        Span<V> path = Path.Span, spare = _spare.Span;
        ReadOnlySpan<V> proposedPath = _proposedPath.Span, proposedSpare = _proposedSpare.Span;
        for (int t = 0; t < spare.Length; t++)
        {
            path[t] = V.Select(accepted, proposedPath[t], path[t]);
            spare[t] = V.Select(accepted, proposedSpare[t], spare[t]);
        }
    }

    private void Linearise(Mixture mixture) => _linear.Set(mixture, Returns.Days, _active.Span, _outliers);
}
