using SvFast.Models;
using SvFast.Simd;

namespace SvFast.Samplers;

/// <summary>A linear Gaussian model of the path, with the workspace of its Kalman kernels.</summary>
internal abstract class LinearModel<V>(int days) : IParameterLikelihood
    where V : unmanaged, ILanes<V>
{
    private readonly AlignedBuffer<LinearDay<V>> _days = new(days);

    protected Span<LinearDay<V>> Days => _days.Span;

    /// <summary>Whether the moves that <see cref="DrawPath"/> writes are other than the path itself.</summary>
    public virtual bool HasOwnMoves => false;

    public static LinearModel<V> Create(StateEquation state, int days) =>
        (state as IOwnLinearModel)?.CreateLinearModel<V>(days) ?? new AutoregressiveModel<V>(days);

    /// <summary>The days, for a caller that is about to write them anew.</summary>
    public virtual Span<LinearDay<V>> Rewrite() => Days;

    public void Evaluate(ReadOnlySpan<SvParameters> points, Span<LevelDeviance> deviances)
    {
        KalmanFilter<V>.Deviance deviance = Filter(points);
        for (int lane = 0; lane < points.Length; lane++)
        {
            deviances[lane] = deviance[lane];
        }
    }

    /// <summary>Writes a <see cref="PathView{V}"/>'s path and moves for the chains' proposed parameters.</summary>
    public abstract void DrawPath(Chain[] chains, in Dynamics<V> dynamics, V lengths, LaneRandom<V> random, Span<V> path, Span<V> moves);

    protected abstract KalmanFilter<V>.Deviance Filter(ReadOnlySpan<SvParameters> points);
}

/// <summary>A state equation that is not a single autoregression, and brings the Kalman kernels for it.</summary>
internal interface IOwnLinearModel
{
    LinearModel<V> CreateLinearModel<V>(int days)
        where V : unmanaged, ILanes<V>;
}

/// <summary>For a single autoregression.</summary>
internal sealed class AutoregressiveModel<V>(int days) : LinearModel<V>(days), IScoredLikelihood
    where V : unmanaged, ILanes<V>
{
    private readonly AlignedBuffer<FilteredState<V>> _states = new(days);

    // The parameters for which the states hold, if any.
    private Dynamics<V>? _filtered;

    public override Span<LinearDay<V>> Rewrite()
    {
        _filtered = null;
        return Days;
    }

    public void Score(ReadOnlySpan<SvParameters> points, ReadOnlySpan<Level> levels, Span<(double Phi, double Sigma, double Rho)> scores)
    {
        Dynamics<V> dynamics = _filtered!.Value;
        V deviation = 0f;
        for (int lane = 0; lane < points.Length; lane++)
        {
            Lanes.At(ref dynamics.Level, lane) = (float)levels[lane].Mean;
            Lanes.At(ref deviation, lane) = (float)levels[lane].Deviation;
        }

        var score = KalmanScore<V>.Run(Days, dynamics, deviation, _states.Span);
        for (int lane = 0; lane < points.Length; lane++)
        {
            scores[lane] = score.At(lane, points[lane].Phi, points[lane].Sigma, points[lane].Rho);
        }
    }

    /// <summary>When every chain took the point last evaluated, its states serve again.</summary>
    public override void DrawPath(Chain[] chains, in Dynamics<V> dynamics, V lengths, LaneRandom<V> random, Span<V> path, Span<V> moves)
    {
        if (_filtered is not { } filtered || !filtered.FiltersLike(dynamics))
        {
            Filter(dynamics);
        }

        random.FillNormal(path[..^1]);
        SimulationSmoother<V>.Draw(Days, dynamics, lengths, _states.Span, path[..^1]);
    }

    protected override KalmanFilter<V>.Deviance Filter(ReadOnlySpan<SvParameters> points)
    {
        Dynamics<V> dynamics = Dynamics<V>.Idle;
        for (int lane = 0; lane < points.Length; lane++)
        {
            dynamics.Set(lane, 0, points[lane].Phi, points[lane].Sigma, points[lane].Rho);
        }

        return Filter(dynamics);
    }

    private KalmanFilter<V>.Deviance Filter(in Dynamics<V> dynamics)
    {
        _filtered = dynamics;
        return KalmanFilter<V>.Run(Days, dynamics, _states.Span);
    }
}
