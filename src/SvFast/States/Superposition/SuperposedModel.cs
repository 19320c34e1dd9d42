using SvFast.Samplers;
using SvFast.Simd;

namespace SvFast.States;

/// <summary>The linear model of a sum of autoregressions. The components' own paths are not kept, since no later step needs them.</summary>
internal sealed class SuperposedModel<V> : LinearModel<V>
    where V : unmanaged, ILanes<V>
{
    private readonly AlignedBuffer<ComponentLanes<V>> _components;
    private readonly AlignedBuffer<V> _normals, _gains;

    public SuperposedModel(int days, int components)
        : base(days)
    {
        _components = new AlignedBuffer<ComponentLanes<V>>(components);
        _normals = new AlignedBuffer<V>(components + (days * (components + 1)));
        _gains = new AlignedBuffer<V>(days * components);
        _components.Span.Fill(new() { Sigma = 1f, StationaryVariance = 1f });
    }

    public override bool HasOwnMoves => true;

    public override void DrawPath(Chain[] chains, in Dynamics<V> dynamics, V lengths, LaneRandom<V> random, Span<V> path, Span<V> moves)
    {
        for (int lane = 0; lane < chains.Length; lane++)
        {
            Set(lane, chains[lane].Proposed.Parameters);
        }

        random.FillNormal(_normals.Span);
        SuperpositionKernel<V>.Draw(Days, _components.Span, dynamics.Level, _normals.Span, _gains.Span, path, moves);
    }

    protected override KalmanFilter<V>.Deviance Filter(ReadOnlySpan<SvParameters> points)
    {
        for (int lane = 0; lane < points.Length; lane++)
        {
            Set(lane, points[lane]);
        }

        return SuperpositionKernel<V>.Filter(Days, _components.Span);
    }

    private void Set(int lane, in SvParameters parameters)
    {
        for (int i = 0; i < _components.Span.Length; i++)
        {
            _components.Span[i].Set(lane, parameters.Component(i));
        }
    }
}
