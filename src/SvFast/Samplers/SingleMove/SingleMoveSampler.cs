using System.Runtime.CompilerServices;
using SvFast.Simd;

namespace SvFast.Samplers;

/// <summary>
/// The baseline: the path one day at a time, then the parameters given the path. It is exact and uses no mixture. It has the same lanes
/// and the same parameter step as <see cref="MixtureSampler{V}"/>, so a comparison of the two measures the algorithms alone.
/// </summary>
internal sealed class SingleMoveSampler<V> : ChainBlock<V>, IScoredLikelihood
    where V : unmanaged, ILanes<V>
{
    // A flat path would send σ to zero, so the path alone is updated for this many sweeps first.
    private const int StartingSweeps = 300;

    private readonly AlignedBuffer<V> _shocks, _normals, _uniforms;
    private readonly ParameterStep _parameterStep;
    private PathMoments<V> _observed, _missing;
    private Dynamics<V> _dynamics;

    public SingleMoveSampler(SamplerSettings settings, Chain[] chains)
        : base(settings, chains)
    {
        _shocks = new AlignedBuffer<V>(Returns.Count);
        _normals = new AlignedBuffer<V>(Returns.Count);
        _uniforms = new AlignedBuffer<V>(Returns.Count);
        _parameterStep = new(settings.Space, chains, this);
    }

    protected override AlignedBuffer<V>[] StateBuffers => [Path, _shocks];

    public override void Import(int chain, LaneContents contents)
    {
        base.Import(chain, contents);
        _dynamics = DynamicsOf(proposed: false);
    }

    void IParameterLikelihood.Evaluate(ReadOnlySpan<SvParameters> points, Span<LevelDeviance> deviances)
    {
        for (int lane = 0; lane < points.Length; lane++)
        {
            deviances[lane] = Deviance(lane, points[lane].Component(0));
        }
    }

    // The deviance is a few operations in double precision, so forward differences are cheap and exact enough.
    void IScoredLikelihood.Score(
        ReadOnlySpan<SvParameters> points, ReadOnlySpan<Level> levels, Span<(double Phi, double Sigma, double Rho)> scores)
    {
        const double RelativeStep = 1e-6;
        for (int lane = 0; lane < points.Length; lane++)
        {
            (double Phi, double Sigma, double Rho) at = points[lane].Component(0);
            Level level = levels[lane];
            double phiStep = RelativeStep * (1 - Math.Abs(at.Phi));
            double sigmaStep = RelativeStep * at.Sigma;
            double here = Expected(at);
            double rhoStep = RelativeStep * (1 - Math.Abs(at.Rho));
            scores[lane] = (
                (Expected(at with { Phi = at.Phi + phiStep }) - here) / phiStep,
                (Expected(at with { Sigma = at.Sigma + sigmaStep }) - here) / sigmaStep,
                (Expected(at with { Rho = at.Rho + rhoStep }) - here) / rhoStep);

            double Expected((double, double, double) point)
            {
                LevelDeviance deviance = Deviance(lane, point);
                return -0.5 * (deviance.At(level.Mean) + (deviance.Precision * level.Deviation * level.Deviation));
            }
        }
    }

    protected override void Start()
    {
        PrepareShocks();
        for (int sweep = 0; sweep < StartingSweeps; sweep++)
        {
            UpdatePath();
        }
    }

    protected override void Step(in SweepPlan plan, bool hasNewData)
    {
        if (hasNewData)
        {
            PrepareShocks();
        }

        UpdatePath();
        _observed.Collect(Returns.Days, observed: true, Returns.Lengths, _dynamics.Phi, Path.Span, _shocks.Span);
        _missing = default;
        if (HasGaps())
        {
            _missing.Collect(Returns.Days, observed: false, Returns.Lengths, _dynamics.Phi, Path.Span, _shocks.Span);
        }

        _parameterStep.Take(plan);
        foreach (Chain chain in Chains)
        {
            chain.Current = chain.Proposed;
        }

        // h stays where it is, so h − μ moves against μ.
        V oldLevel = _dynamics.Level;
        _dynamics = DynamicsOf(proposed: false);
        Shift(Path.Span[..^1], oldLevel - _dynamics.Level);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Shift(Span<V> path, V shift)
    {
        foreach (ref V x in path)
        {
            x += shift;
        }
    }

    private void PrepareShocks()
    {
        _dynamics = DynamicsOf(proposed: false);
        SingleMoveKernel<V>.Standardise(Returns.Days, _dynamics, Path.Span, _shocks.Span);
    }

    private void UpdatePath()
    {
        NextRandom().FillNormal(_normals.Span);
        NextRandom().FillUniform(_uniforms.Span);
        V moves =
            SingleMoveKernel<V>.Update(Returns.Days, _dynamics, Returns.Lengths, _normals.Span, _uniforms.Span, Path.Span, _shocks.Span);
        for (int lane = 0; lane < Chains.Length; lane++)
        {
            Chains[lane].PathMoves += (double)Lanes.IntAt(ref moves, lane) / Returns.Length(lane);
        }
    }

    private bool HasGaps()
    {
        for (int lane = 0; lane < Chains.Length; lane++)
        {
            if (Chains[lane].Observations < Chains[lane].Length)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The state equation's deviance as a quadratic in the shift δ of μ, then restated in μ itself.</summary>
    private LevelDeviance Deviance(int lane, (double, double, double) point)
    {
        (double phi, double sigma, double rho) = point;
        double first = Lanes.Get(Path.Span[0], lane);
        double phiChange = phi - Lanes.Get(_dynamics.Phi, lane);
        double variance = sigma * sigma;
        LevelDeviance shift = Term(1, (first, first * first), 1, variance / (1 - (phi * phi)))
            + Term(_observed.Count(lane), _observed.Residuals(lane, phiChange, rho * sigma), 1 - phi, variance * (1 - (rho * rho)))
            + Term(_missing.Count(lane), _missing.Residuals(lane, phiChange, 0), 1 - phi, variance);
        double level = Lanes.Get(_dynamics.Level, lane);
        return new(shift.At(-level), shift.Score + (shift.Precision * level), shift.Precision);

        // Σ (u − loading δ)² / variance + log variance
        static LevelDeviance Term(double count, (double Sum, double SumOfSquares) u, double loading, double variance) => new(
            (u.SumOfSquares / variance) + (count * Math.Log(variance)), loading * u.Sum / variance, count * loading * loading / variance);
    }
}
