using SvFast.Simd;

namespace SvFast.Samplers;

/// <summary>
/// The mixture sampler of Omori, Chib, Shephard and Nakajima (2007), made exact by an accept-reject step, with antithetic moves.
/// </summary>
/// <remarks>
/// Beside the parameters and the path, a chain holds two exchangeable sets of indicators. A sweep proposes new parameters and a new path
/// given the active set, then makes one pass that gives the proposal's weight w′ and a new spare set. All three are accepted with
/// probability w′/w, and the two sets change places. A refused proposal thus falls back on the old spare set, and no second pass is needed.
/// docs/method.md has the argument in full.
/// <para>
/// Where another step changes the returns between sweeps, no indicator outlasts a sweep. The spare set is then held
/// as values of the indicators' CDF, which are uniform whatever the returns, and a first pass picks the active set.
/// </para>
/// </remarks>
internal sealed class MixtureSampler<V> : ChainBlock<V>, IOrdinateSampler
    where V : unmanaged, ILanes<V>
{
    // A chain counts as stuck after this many refusals in a row.
    private const int StuckRefusals = 4;

    private readonly LaneMixture<V> _table;
    private readonly bool _corrected, _keepsCdfValues;
    private readonly int _refreshPeriod;
    private readonly IndicatorKernel<V> _indicatorKernel;
    private readonly ParameterStep _parameterStep;
    private readonly LinearModel<V> _linear;
    private readonly OutlierDays<V> _outliers;
    private readonly AlignedBuffer<V> _moves, _proposedPath, _proposedMoves, _proposedSpare;
    private AlignedBuffer<V> _active, _spare;

    // New data make both sets of indicators stale. The spare one is left for the first sweep that keeps its data and so may need it.
    private bool _spareIsStale;
    private bool _parametersAreFixed;

    public MixtureSampler(SamplerSettings settings, Chain[] chains)
        : base(settings, chains)
    {
        int days = Returns.Count;
        _corrected = settings.Corrected;
        _keepsCdfValues = settings.ReturnsChange;
        _refreshPeriod = settings.RefreshPeriod;
        _linear = LinearModel<V>.Create(settings.Model.State, days);
        _proposedPath = new AlignedBuffer<V>(days + 1);
        _proposedSpare = new AlignedBuffer<V>(days);
        _active = new AlignedBuffer<V>(days);
        _spare = new AlignedBuffer<V>(days);
        _moves = _linear.HasOwnMoves ? new AlignedBuffer<V>(days + 1) : Path;
        _proposedMoves = _linear.HasOwnMoves ? new AlignedBuffer<V>(days + 1) : _proposedPath;
        _table = new LaneMixture<V>(settings.Mixture!);
        _outliers = new OutlierDays<V>(chains.Length, days);
        _indicatorKernel = new IndicatorKernel<V>(_table);
        _parameterStep = new ParameterStep(settings.Space, chains, _linear);
    }

    protected override AlignedBuffer<V>[] StateBuffers => _linear.HasOwnMoves ? [Path, _active, _spare, _moves] : [Path, _active, _spare];

    public override PathView<V> View => new(DynamicsOf(proposed: false), Path.Span, _moves.Span);

    public override LaneContents Export(int chain) => base.Export(chain) with { Outliers = [.. _outliers[chain]] };

    public override void Import(int chain, LaneContents contents)
    {
        base.Import(chain, contents);
        _outliers[chain].AddRange(contents.Outliers);
        _outliers.MarkAsMissing(Returns.Days);
    }

    public void FixParameters(SvParameters parameters)
    {
        foreach (Chain chain in Chains)
        {
            chain.Current.Parameters = parameters;
            chain.Proposed = chain.Current;
        }

        _parametersAreFixed = true;
        _spareIsStale = true;
    }

    public double[] LogAcceptanceRatios(SvParameters[] candidates)
    {
        var current = new LevelDeviance[Chains.Length];
        var proposed = new LevelDeviance[Chains.Length];
        double[] logRatios = new double[Chains.Length];
        Linearise();
        _linear.Evaluate(Array.ConvertAll(Chains, chain => chain.Current.Parameters), current);
        _linear.Evaluate(candidates, proposed);
        foreach ((Chain chain, SvParameters candidate) in Chains.Zip(candidates))
        {
            chain.Proposed = chain.Current with { Parameters = candidate };
        }

        ProposePath(logRatios);
        foreach ((int c, Chain chain) in Chains.Index())
        {
            double change =
                proposed[c].At(candidates[c].Mu - chain.LogScale) - current[c].At(chain.Current.Parameters.Mu - chain.LogScale);
            logRatios[c] -= chain.LogWeight + (change / 2);
            chain.Proposed = chain.Current;
        }

        return logRatios;
    }

    protected override void Start()
    {
        DrawFirstPath(_linear, _moves.Span);
        NextRandom().FillUniform(_spare.Span);
    }

    protected override void Step(in SweepPlan plan, bool hasNewData)
    {
        if (hasNewData || _spareIsStale)
        {
            RenewIndicators(withSpare: !hasNewData);
        }

        if (plan.Stage < Stage.AdaptingMassMatrix)
        {
            _outliers.Adapt(Returns, View.Dynamics.Level, Path.Span, plan.Stage == Stage.AdaptingProposal);
        }
        else if (plan.Stage == Stage.AdaptingMassMatrix)
        {
            RestartStuckChains();
        }

        Linearise();
        if (!_parametersAreFixed)
        {
            _parameterStep.Take(plan);
        }

        Span<double> logWeights = stackalloc double[Chains.Length];
        ProposePath(logWeights);
        CopyAccepted(AcceptOrReject(logWeights, _corrected && plan.Stage >= Stage.AdaptingMassMatrix));
    }

    /// <summary>
    /// A day near the outliers' threshold may be off their list in the last sweep without the correction, and be taken by the table's
    /// widest component. Both sets of indicators then keep that component, and every later path is refused. Such a day joins the
    /// outliers, and the chain starts again from its next proposal.
    /// </summary>
    private void RestartStuckChains()
    {
        for (int lane = 0; lane < Chains.Length; lane++)
        {
            if (Chains[lane].Refusals >= StuckRefusals && _outliers.Admit(lane, Returns, View.Dynamics.Level, Path.Span))
            {
                Chains[lane].LogWeight = double.NegativeInfinity;
            }
        }
    }

    /// <summary>Draws a path and spare indicators for the proposed parameters, and computes their log weights.</summary>
    private void ProposePath(Span<double> logWeights)
    {
        PathView<V> proposed = new(DynamicsOf(proposed: true), _proposedPath.Span, _proposedMoves.Span);
        _linear.DrawPath(Chains, proposed.Dynamics, Returns.Lengths, NextRandom(), _proposedPath.Span, _proposedMoves.Span);
        NextRandom().FillUniform(_proposedSpare.Span);
        DrawIndicators(proposed, _active.Span, _proposedSpare.Span, logWeights, _keepsCdfValues);
    }

    private void RenewIndicators(bool withSpare)
    {
        Span<double> logWeights = stackalloc double[Chains.Length];
        _outliers.MarkAsMissing(Returns.Days);
        if (_keepsCdfValues)
        {
            if (_refreshPeriod > 0 && Chains[0].Sweeps % _refreshPeriod == 0)
            {
                NextRandom().FillUniform(_spare.Span);
            }

            _spare.Span.CopyTo(_active.Span);
            IndicatorKernel<V>.Mirror(_spare.Span);
        }
        else
        {
            NextRandom().FillUniform(_active.Span);
        }

        for (int lane = 0; lane < Chains.Length; lane++)
        {
            _table.SetBeta(lane, Chains[lane].Current.Parameters.Beta);
        }

        DrawIndicators(View, [], _active.Span, logWeights);
        if (withSpare)
        {
            NextRandom().FillUniform(_spare.Span);
            DrawIndicators(View, _active.Span, _spare.Span, logWeights);
        }

        _spareIsStale = !withSpare;
        for (int lane = 0; lane < Chains.Length; lane++)
        {
            Chains[lane].LogWeight = logWeights[lane];
        }
    }

    private void DrawIndicators(
        in PathView<V> view, ReadOnlySpan<V> previous, Span<V> uniforms, Span<double> logWeights, bool asCdfValues = false)
    {
        LaneSum<V> ordinaryDays = _indicatorKernel.Draw(Returns.Days, view, previous, uniforms, asCdfValues);
        for (int lane = 0; lane < logWeights.Length; lane++)
        {
            logWeights[lane] = ordinaryDays[lane] + _outliers.LogWeight(lane, Returns.Days, view);
        }
    }

    /// <summary>Accepts or refuses each chain's proposal, and returns the mask of the accepted.</summary>
    private V AcceptOrReject(ReadOnlySpan<double> logWeights, bool correct)
    {
        V accepted = 0f;
        for (int lane = 0; lane < Chains.Length; lane++)
        {
            Chain chain = Chains[lane];
            double logWeight = logWeights[lane];
            double logUniform = Math.Log(chain.Random.NextUniform());
            chain.Refusals++;
            if (double.IsFinite(logWeight) && !(correct && logWeight - chain.LogWeight <= logUniform))
            {
                chain.Current = chain.Proposed;
                chain.LogWeight = logWeight;
                chain.PathMoves++;
                chain.Refusals = 0;
                Lanes.IntAt(ref accepted, lane) = -1;
            }
        }

        return accepted;
    }

    private void CopyAccepted(V accepted)
    {
        Lanes.CopyWhere<V>(accepted, _proposedPath.Span, Path.Span);
        Lanes.CopyWhere<V>(accepted, _proposedSpare.Span, _spare.Span);
        Lanes.CopyWhere<V>(accepted, _linear.HasOwnMoves ? _proposedMoves.Span : [], _moves.Span);
        if (!_keepsCdfValues)
        {
            (_active, _spare) = (_spare, _active);
        }
    }

    private void Linearise()
    {
        Span<LinearDay<V>> linear = _linear.Rewrite();
        V beta = View.Dynamics.Beta;
        _table.Linearise(Returns.Days, beta, _active.Span, linear);
        _outliers.Linearise(Returns.Days, beta, linear);
    }
}
