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
internal sealed class MixtureSampler<V> : ChainBlock<V>, IOrdinateSampler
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
    private bool _parametersAreHeld;

    public MixtureSampler(SamplerSettings settings, Mixture mixture, Chain[] chains)
        : base(settings, chains)
    {
        int days = Returns.Count;
        (_mixture, _corrected, _indicatorKernel) = (mixture, settings.Corrected, new(mixture));
        (_proposedPath, _proposedSpare, _active, _spare) = (new(days + 1), new(days), new(days), new(days));
        (_linear, _outliers) = (new(days), new(chains.Length, days));
        _parameterStep = new(settings.Space, chains, _linear);
    }

    protected override AlignedBuffer<V>[] Carried => [Path, _active, _spare];

    public override LaneContents Export(int chain) => base.Export(chain) with { Outliers = [.. _outliers[chain]] };

    public override void Import(int chain, LaneContents contents)
    {
        base.Import(chain, contents);
        _outliers[chain].AddRange(contents.Outliers);
        _outliers.Hide(Returns.Days);
    }

    public void Hold(SvParameters parameters)
    {
        foreach (Chain chain in Chains)
        {
            chain.Current = chain.Proposed = chain.Current with { Parameters = parameters };
        }

        _parametersAreHeld = _spareIsStale = true;
    }

    public double[] Probe(SvParameters[] candidates)
    {
        (var here, var there, double[] logRatios) =
            (new LevelDeviance[Chains.Length], new LevelDeviance[Chains.Length], new double[Chains.Length]);
        Linearise(_mixture);
        _linear.Evaluate(Array.ConvertAll(Chains, chain => chain.Current.Parameters), here);
        _linear.Evaluate(candidates, there);
        foreach ((Chain chain, SvParameters candidate) in Chains.Zip(candidates))
        {
            chain.Proposed = chain.Current with { Parameters = candidate };
        }

        ProposePath(logRatios);
        foreach ((int c, Chain chain) in Chains.Index())
        {
            double change = there[c].At(candidates[c].Mu - chain.LogScale) - here[c].At(chain.Current.Parameters.Mu - chain.LogScale);
            logRatios[c] -= chain.LogWeight + (change / 2);
            chain.Proposed = chain.Current;
        }

        return logRatios;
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
        if (!_parametersAreHeld)
        {
            _parameterStep.Take(plan);
        }

        Span<double> logWeights = stackalloc double[Chains.Length];
        ProposePath(logWeights);
        Adopt(Decide(logWeights, _corrected && plan.Stage >= Stage.Rehearsing));
        (_active, _spare) = (_spare, _active);
    }

    /// <summary>Draws a path and spare indicators for the proposed parameters, and weighs them.</summary>
    private void ProposePath(Span<double> logWeights)
    {
        Dynamics<V> proposed = DynamicsOf(static chain => chain.Proposed);
        DrawPath(proposed, _proposedPath.Span);
        DrawIndicators(proposed, _proposedPath.Span, _active.Span, _proposedSpare.Span, logWeights);
    }

    private void RenewIndicators(bool withSpare)
    {
        Dynamics<V> current = DynamicsOf(static chain => chain.Current);
        Span<double> logWeights = stackalloc double[Chains.Length];
        _outliers.Hide(Returns.Days);
        DrawIndicators(current, Path.Span, [], _active.Span, logWeights);
        if (withSpare)
        {
            DrawIndicators(current, Path.Span, _active.Span, _spare.Span, logWeights);
        }

        _spareIsStale = !withSpare;
        for (int lane = 0; lane < Chains.Length; lane++)
        {
            Chains[lane].LogWeight = logWeights[lane];
        }
    }

    private void DrawPath(in Dynamics<V> dynamics, Span<V> path)
    {
        NextRandom().FillNormal(path[..^1]);
        _linear.DrawPath(dynamics, Returns.Lengths, path[..^1]);
    }

    private void DrawIndicators(
        in Dynamics<V> dynamics, ReadOnlySpan<V> path, ReadOnlySpan<V> previous, Span<V> indicators, Span<double> logWeights)
    {
        NextRandom().FillUniform(indicators);
        LaneSum<V> ordinaryDays = _indicatorKernel.Draw(Returns.Days, dynamics, path, previous, indicators);
        for (int lane = 0; lane < logWeights.Length; lane++)
        {
            logWeights[lane] = ordinaryDays[lane] + _outliers.LogWeight(lane, Returns.Days, dynamics, path);
        }
    }

    /// <summary>Accepts or refuses each chain's proposal, and returns the mask of the accepted.</summary>
    private V Decide(ReadOnlySpan<double> logWeights, bool correct)
    {
        V accepted = 0f;
        for (int lane = 0; lane < Chains.Length; lane++)
        {
            (Chain chain, double logWeight) = (Chains[lane], logWeights[lane]);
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
