using System.Runtime.CompilerServices;
using SvFast.Models;
using SvFast.Observations;
using SvFast.Parameters;
using SvFast.Simd;
using SvFast.States;

namespace SvFast.Samplers;

/// <summary>
/// The block sampler of Omori and Watanabe (2008): random knots cut the path into blocks, and each is proposed from the normal
/// approximation at its mode. It uses no mixture, so it also serves where h is a nonlinear function of the state, or the
/// error one of its shock.
/// </summary>
/// <remarks>
/// The parameters would mix slowly given the path, so they are updated in a non-centred form, with the path's standardised residuals held
/// fixed. The residuals are those of a normal approximation whose expansion points are adapted in the warm-up and then fixed. The target is
/// that approximation's likelihood times the weight of the resulting path, which is nearly the marginal posterior.
/// </remarks>
internal sealed class BlockSampler<V, TLink, TTransform> : ChainBlock<V>, IParameterLikelihood
    where V : unmanaged, ILanes<V>
    where TLink : unmanaged, ILink<V>
    where TTransform : unmanaged, IErrorTransform<V>
{
    private const int NewtonSteps = 2, FirstNewtonSteps = 12;
    private const float AveragingRate = 0.1f;

    // A block's mean length is this over σ, within bounds: several times the distance over which the posterior is correlated.
    private const double BlockSpan = 10, ShortestBlock = 8, LongestBlock = 2000;

    // While the other parameters are far from their posterior, the link's would jump to compensate, and leave the path stuck at the edge of
    // the link's range. So in the first sweeps a normal penalty with this standard deviation keeps them near their last values.
    private const int PenalisedSweeps = 25;
    private const double PenaltyDeviation = 0.02;

    private readonly AlignedBuffer<V> _state, _moves, _expansionPoints, _modes, _proposal, _knots;
    private readonly AlignedBuffer<V> _logWeights, _proposedLogWeights, _random;
    private readonly AlignedBuffer<LinearDay<V>> _linear;
    private readonly AlignedBuffer<FilteredState<V>> _filtered;
    private readonly ParameterStep _parameterStep;
    private readonly StateEquation _equation;
    private readonly Parameter[] _linkParameters;
    private readonly int _parameterPeriod;
    private Dynamics<V> _dynamics = Dynamics<V>.Idle;
    private TLink _link;
    private TTransform _errors;
    private bool _isPenalised;

    public BlockSampler(SamplerSettings settings, Chain[] chains)
        : base(settings, chains)
    {
        int days = Returns.Count;
        _state = new AlignedBuffer<V>(days + 1);
        _moves = new AlignedBuffer<V>(days + 1);
        _proposal = new AlignedBuffer<V>(days + 1);
        _knots = new AlignedBuffer<V>(days + 1);
        _expansionPoints = new AlignedBuffer<V>(days);
        _modes = new AlignedBuffer<V>(days);
        _logWeights = new AlignedBuffer<V>(days);
        _proposedLogWeights = new AlignedBuffer<V>(days);
        _random = new AlignedBuffer<V>(days);
        _linear = new AlignedBuffer<LinearDay<V>>(days);
        _filtered = new AlignedBuffer<FilteredState<V>>(days);
        _equation = settings.Model.State;
        _linkParameters = _equation.LinkParameters;
        _parameterPeriod = settings.ParameterPeriod;
        _parameterStep = new(settings.Space, chains, this);
    }

    /// <summary>Empty, unless each day stands for the returns of several series.</summary>
    public AlignedBuffer<PooledDay<V>> Pools { get; init; } = new(0);

    protected override AlignedBuffer<V>[] StateBuffers => [Path, _moves, _state, _expansionPoints];

    public override PathView<V> View => new(DynamicsOf(proposed: false) with { Phi = 0f }, Path.Span, _moves.Span);

    void IParameterLikelihood.Evaluate(ReadOnlySpan<SvParameters> points, Span<LevelDeviance> deviances)
    {
        for (int lane = 0; lane < points.Length; lane++)
        {
            Set(lane, points[lane]);
        }

        KalmanFilter<V>.Deviance linear = ProposeFromResiduals();
        LaneSum<V> logWeight = LogWeights(_proposal.Span, _proposedLogWeights.Span);
        for (int lane = 0; lane < points.Length; lane++)
        {
            double penalty = _isPenalised ? Penalty(points[lane], Chains[lane].Current.Parameters) : 0;
            deviances[lane] = new(linear[lane].At(Lanes.Get(_dynamics.Level, lane)) - (2 * logWeight[lane]) + penalty, 0, 0);
        }
    }

    protected override void Start()
    {
        // No return starts out as more than about seven standard deviations, from where Newton's steps would be slow.
        const float LargestLogSquare = 4;
        SetCurrent();
        for (int t = 0; t < Returns.Count; t++)
        {
            _expansionPoints.Span[t] = V.Max(Returns.Days[t].LogSquare - LargestLogSquare, 0f);
        }

        AdaptExpansionPoints(FirstNewtonSteps, 1);
        for (int t = 0; t < Returns.Count; t++)
        {
            _state.Span[t] = _link.State(_expansionPoints.Span[t], out _) - _dynamics.Level;
        }
    }

    protected override void Step(in SweepPlan plan, bool hasNewData)
    {
        SetCurrent();
        if (plan.Stage != Stage.Sampling)
        {
            AdaptExpansionPoints(1, plan.Stage == Stage.BurnIn ? 1 : AveragingRate);
        }

        UpdateBlocks();
        int period = plan.Stage == Stage.Sampling ? _parameterPeriod : 1;
        if (Chains[0].Sweeps % period == 0)
        {
            UpdateParameters(plan, period);
        }

        UpdateView();
    }

    private void Linearise(ReadOnlySpan<V> points) =>
        BlockKernel<V, TLink, TTransform>.Linearise(Returns.Days, Pools.Span, _link, _errors, _dynamics.Beta, points, _linear.Span);

    private LaneSum<V> LogWeights(ReadOnlySpan<V> path, Span<V> destination) =>
        BlockKernel<V, TLink, TTransform>.LogWeights(Returns.Days, Pools.Span, _linear.Span, _dynamics, _link, _errors, path, destination);

    private double Penalty(in SvParameters point, in SvParameters current)
    {
        double sum = 0;
        foreach (Parameter parameter in _linkParameters)
        {
            double distance = (point[parameter] - current[parameter]) / PenaltyDeviation;
            sum += distance * distance;
        }

        return sum;
    }

    private void Set(int lane, in SvParameters parameters)
    {
        _dynamics.Set(lane, _equation, parameters, Chains[lane].LogScale);
        TLink link = _link;
        link.Set(lane, parameters, Chains[lane].LogScale);
        _link = link;
        TTransform errors = _errors;
        errors.Set(lane, parameters);
        _errors = errors;
    }

    private void SetCurrent()
    {
        for (int lane = 0; lane < Chains.Length; lane++)
        {
            Set(lane, Chains[lane].Current.Parameters);
        }
    }

    private void AdaptExpansionPoints(int steps, float damping)
    {
        _knots.Span.Clear();
        SeekMode(_expansionPoints.Span, steps, damping);
    }

    /// <summary>
    /// Newton's steps from <paramref name="expansionPoints"/> towards the mode of the path given its values at the knots.
    /// </summary>
    private void SeekMode(Span<V> expansionPoints, int steps, float damping)
    {
        for (int step = 0; step < steps; step++)
        {
            _proposal.Span.Clear();
            DrawGivenKnots(expansionPoints);
            BlockKernel<V, TLink, TTransform>.NewtonStep(_link, _dynamics.Level, _proposal.Span, damping, expansionPoints);
        }
    }

    /// <summary>Turns the normals that lie in the proposal into a path.</summary>
    private void DrawGivenKnots(ReadOnlySpan<V> expansionPoints)
    {
        Linearise(expansionPoints);
        BlockKernel<V, TLink, TTransform>.Filter(_linear.Span, _dynamics, _knots.Span, _state.Span, _filtered.Span);
        SimulationSmoother<V>.Draw(_linear.Span, _dynamics, Returns.Lengths, _filtered.Span, _proposal.Span[..^1]);
    }

    /// <summary>
    /// Updates every block. Newton's method starts from the fixed expansion points, so a block's proposal depends on its knots alone and
    /// not on its own values.
    /// </summary>
    private void UpdateBlocks()
    {
        Span<int> innerDays = stackalloc int[Chains.Length];
        PlaceKnots(innerDays);
        _expansionPoints.Span.CopyTo(_modes.Span);
        SeekMode(_modes.Span, NewtonSteps, 1);
        NextRandom().FillNormal(_proposal.Span[..^1]);
        DrawGivenKnots(_modes.Span);
        LogWeights(_state.Span, _logWeights.Span);
        LogWeights(_proposal.Span, _proposedLogWeights.Span);
        NextRandom().FillUniform(_random.Span);
        V moves = BlockKernel<V, TLink, TTransform>.AcceptOrReject(
            _knots.Span, _logWeights.Span, _proposedLogWeights.Span, _random.Span, _proposal.Span, _state.Span);
        for (int lane = 0; lane < Chains.Length; lane++)
        {
            Chains[lane].PathMoves += Lanes.IntAt(ref moves, lane) / Math.Max(1.0, innerDays[lane]);
        }
    }

    /// <summary>A knot falls at random in each stretch of a block's mean length, and on every day of the padding.</summary>
    private void PlaceKnots(Span<int> innerDays)
    {
        Span<V> knots = _knots.Span;
        for (int t = 0; t < knots.Length; t++)
        {
            knots[t] = V.LessThanInt(Returns.Lengths, V.Int(t));
        }

        for (int lane = 0; lane < Chains.Length; lane++)
        {
            RandomStream random = Chains[lane].Random;
            int length = Chains[lane].Length;
            int span = (int)Math.Clamp(BlockSpan / Chains[lane].Current.Parameters.Sigma, ShortestBlock, LongestBlock);
            innerDays[lane] = length + 1;
            for (int start = 0; ; start += span)
            {
                int day = start + (int)(span * random.NextUniform());
                if (day > length)
                {
                    break;
                }

                Lanes.IntAt(ref knots[day], lane) = -1;
                innerDays[lane]--;
            }
        }
    }

    /// <summary>One step, which stands for so many <paramref name="sweeps"/> in the count of accepted moves.</summary>
    private void UpdateParameters(in SweepPlan plan, int sweeps)
    {
        Approximate();
        SimulationSmoother<V>.Whiten(_linear.Span, _dynamics, Returns.Lengths, _filtered.Span, _state.Span, _random.Span);
        _isPenalised = plan.Stage == Stage.BurnIn && Chains[0].Sweeps <= PenalisedSweeps;
        _parameterStep.Take(plan);
        V moved = 0f;
        for (int lane = 0; lane < Chains.Length; lane++)
        {
            bool hasMoved = Chains[lane].Proposed.Parameters != Chains[lane].Current.Parameters;
            Lanes.IntAt(ref moved, lane) = hasMoved ? -1 : 0;
            Chains[lane].ParameterMoves += hasMoved ? sweeps - 1 : 0;
            Chains[lane].Current = Chains[lane].Proposed;
        }

        SetCurrent();
        ProposeFromResiduals();
        Lanes.CopyWhere<V>(moved, _proposal.Span, _state.Span);
    }

    private KalmanFilter<V>.Deviance Approximate()
    {
        Linearise(_expansionPoints.Span);
        return KalmanFilter<V>.Run(_linear.Span, _dynamics, _filtered.Span);
    }

    /// <summary>Proposes the path that has the held residuals under the parameters that are set.</summary>
    private KalmanFilter<V>.Deviance ProposeFromResiduals()
    {
        KalmanFilter<V>.Deviance deviance = Approximate();
        _random.Span.CopyTo(_proposal.Span);
        SimulationSmoother<V>.Draw(_linear.Span, _dynamics, Returns.Lengths, _filtered.Span, _proposal.Span[..^1]);
        return deviance;
    }

    /// <summary>Writes the <see cref="View"/> of the state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateView()
    {
        Span<V> state = _state.Span;
        Span<V> path = Path.Span;
        Span<V> moves = _moves.Span;
        for (int t = 0; t < state.Length - 1; t++)
        {
            path[t] = TLink.IsLinear ? state[t] : _link.LogVariance(_dynamics.Level + state[t], out _) - _dynamics.Level;
            moves[t + 1] = state[t + 1] - (_dynamics.Phi * state[t]);
        }
    }
}

internal static class BlockSampler
{
    /// <summary>The block sampler for the model's link and errors.</summary>
    public static ChainBlock<V> Create<V>(SamplerSettings settings, Chain[] chains)
        where V : unmanaged, ILanes<V> => settings.Model.State.WithLink(new LinkFactory<V>(settings, chains));

    private sealed class LinkFactory<V>(SamplerSettings settings, Chain[] chains) : ILinkFactory<V, ChainBlock<V>>
        where V : unmanaged, ILanes<V>
    {
        public ChainBlock<V> Create<TLink>()
            where TLink : unmanaged, ILink<V> => settings.Model.Observation.WithTransform(new TransformFactory<V, TLink>(settings, chains));
    }

    private sealed class TransformFactory<V, TLink>(SamplerSettings settings, Chain[] chains) : ITransformFactory<V, ChainBlock<V>>
        where V : unmanaged, ILanes<V>
        where TLink : unmanaged, ILink<V>
    {
        public ChainBlock<V> Create<TTransform>()
            where TTransform : unmanaged, IErrorTransform<V> => new BlockSampler<V, TLink, TTransform>(settings, chains);
    }
}
