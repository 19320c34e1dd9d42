using SvFast.Kernels;
using SvFast.Simd;

namespace SvFast.Samplers;

/// <summary>The linear Gaussian model given the mixture indicators, with the workspace of its Kalman kernels.</summary>
internal sealed class LinearModel<V>(int days) : IParameterLikelihood
    where V : unmanaged, ILanes<V>
{
    private readonly AlignedBuffer<LinearDay<V>> _days = new(days);
    private readonly AlignedBuffer<FilteredState<V>> _states = new(days);

    // The parameters for which the states hold, if any.
    private Dynamics<V>? _filtered;

    public void Set(Mixture mixture, ReadOnlySpan<Day<V>> returns, ReadOnlySpan<V> indicators, OutlierDays<V> outliers)
    {
        mixture.Linearise(returns, indicators, _days.Span);
        outliers.Linearise(returns, _days.Span);
        _filtered = null;
    }

    public void Evaluate(ReadOnlySpan<SvParameters> points, Span<LevelDeviance> deviances)
    {
        Dynamics<V> dynamics = Dynamics<V>.Idle;
        for (int lane = 0; lane < points.Length; lane++)
        {
            dynamics.Set(lane, 0, points[lane].Phi, points[lane].Sigma, points[lane].Rho);
        }

        KalmanFilter<V>.Deviance deviance = Filter(dynamics);
        for (int lane = 0; lane < points.Length; lane++)
        {
            deviances[lane] = deviance[lane];
        }
    }

    public void Score(ReadOnlySpan<SvParameters> points, ReadOnlySpan<Level> levels, Span<SvParameters> scores)
    {
        Dynamics<V> dynamics = _filtered!.Value;
        V deviation = 0f;
        for (int lane = 0; lane < points.Length; lane++)
        {
            Lanes.At(ref dynamics.Level, lane) = (float)levels[lane].Mean;
            Lanes.At(ref deviation, lane) = (float)levels[lane].Deviation;
        }

        var score = KalmanScore<V>.Run(_days.Span, dynamics, deviation, _states.Span);
        for (int lane = 0; lane < points.Length; lane++)
        {
            (double phi, double sigma, double rho) = score.At(lane, points[lane].Phi, points[lane].Sigma, points[lane].Rho);
            scores[lane] = new(0, phi, sigma, rho);
        }
    }

    /// <summary>
    /// Replaces <paramref name="normals"/> by a path. When every chain took the point last evaluated, its states serve again.
    /// </summary>
    public void DrawPath(in Dynamics<V> dynamics, V lengths, Span<V> normals)
    {
        if (_filtered is not { } filtered || !filtered.EqualsButForLevel(dynamics))
        {
            Filter(dynamics);
        }

        SimulationSmoother<V>.Draw(_days.Span, dynamics, lengths, _states.Span, normals);
    }

    private KalmanFilter<V>.Deviance Filter(in Dynamics<V> dynamics)
    {
        _filtered = dynamics;
        return KalmanFilter<V>.Run(_days.Span, dynamics, _states.Span);
    }
}
