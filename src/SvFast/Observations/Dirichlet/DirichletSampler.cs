using System.Runtime.CompilerServices;
using SvFast.Models;
using SvFast.Samplers;
using SvFast.Simd;

namespace SvFast.Observations;

/// <summary>
/// A Gibbs sampler for the model of Delatola and Griffin (2013), whose mixture is the model itself and so needs no correction. It is the
/// mixture sampler's kernels with a table of each chain's own, which is drawn in turn.
/// </summary>
internal sealed class DirichletSampler<V> : ChainBlock<V>
    where V : unmanaged, ILanes<V>
{
    private readonly LaneMixture<V> _table = new(new(ErrorClusters.First));
    private readonly IndicatorKernel<V> _indicatorKernel;
    private readonly AutoregressiveModel<V> _linear;
    private readonly ParameterStep _parameterStep;
    private readonly ParameterSpace _space;
    private AlignedBuffer<V> _indicators, _previous;

    public DirichletSampler(SamplerSettings settings, Chain[] chains)
        : base(settings, chains)
    {
        _indicatorKernel = new IndicatorKernel<V>(_table);
        _linear = new AutoregressiveModel<V>(Returns.Count);
        _space = settings.Space;
        _indicators = new AlignedBuffer<V>(Returns.Count);
        _previous = new AlignedBuffer<V>(Returns.Count);
        _parameterStep = new ParameterStep(settings.Space, chains, _linear);
    }

    protected override AlignedBuffer<V>[] StateBuffers => [Path, _indicators];

    public override void Import(int chain, LaneContents contents)
    {
        base.Import(chain, contents);
        SetTable(chain);
    }

    protected override void Start() => DrawFirstPath(_linear, Path.Span);

    protected override void Step(in SweepPlan plan, bool hasNewData)
    {
        (_indicators, _previous) = (_previous, _indicators);
        NextRandom().FillUniform(_indicators.Span);
        PathView<V> view = View;
        _indicatorKernel.Draw(Returns.Days, view, hasNewData ? [] : _previous.Span, _indicators.Span);
        Span<ClusterSums> sums = stackalloc ClusterSums[ErrorClusters.Count];
        for (int lane = 0; lane < Chains.Length; lane++)
        {
            // The clusters are shifted to give ε unit variance, and μ absorbs the shift.
            Chain chain = Chains[lane];
            SumByCluster(lane, view, sums);
            double mu = ErrorClusters.Of(chain).Update(sums, chain.Current.Parameters, chain.Random, plan.Stage == Stage.Sampling);
            chain.SetMu(_space, mu);
            SetTable(lane);
        }

        _table.Linearise(Returns.Days, 0f, _indicators.Span, _linear.Rewrite());
        _parameterStep.Take(plan);
        _linear.DrawPath(Chains, DynamicsOf(proposed: true), Returns.Lengths, NextRandom(), Path.Span, Path.Span);
        foreach (Chain chain in Chains)
        {
            chain.Current = chain.Proposed;
            chain.PathMoves++;
        }
    }

    private void SetTable(int lane)
    {
        for (int j = 0; j < ErrorClusters.Count; j++)
        {
            _table.Set(lane, j, ErrorClusters.Of(Chains[lane])[j]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumByCluster(int lane, in PathView<V> view, Span<ClusterSums> sums)
    {
        sums.Clear();
        Span<Day<V>> days = Returns.Days;
        Span<V> indicators = _indicators.Span;
        float level = Lanes.Get(view.Dynamics.Level, lane);
        float phi = Lanes.Get(view.Dynamics.Phi, lane);
        for (int t = 0; t < Chains[lane].Length; t++)
        {
            float sign = Lanes.Get(days[t].Sign, lane);
            float x = Lanes.Get(view.Path[t], lane);
            if (sign != 0)
            {
                sums[Lanes.IntAt(ref indicators[t], lane)].Add(
                    Lanes.Widen(Lanes.Get(days[t].LogSquare, lane) - level - x),
                    Lanes.Widen(sign * (Lanes.Get(view.Path[t + 1], lane) - (phi * x))));
            }
        }
    }
}
