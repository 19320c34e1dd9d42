using SvFast.Models;
using SvFast.Samplers;
using SvFast.Simd;

namespace SvFast.Benchmarks;

/// <summary>A call of each kernel of the mixture sampler. Those that consume random numbers include making them.</summary>
internal sealed record KernelCalls(
    Action Uniforms, Action Normals, Action Indicators, Action Linearise, Action Filter, Action Score, Action Smoother);

internal sealed class KernelFactory(double[] series) : ILaneFactory<KernelCalls>
{
    public KernelCalls Create<V>()
        where V : unmanaged, ILanes<V>
    {
        ReturnLanes<V> returns = new(series.Length);
        Dynamics<V> dynamics = default;
        LaneRandom<V> random = default;
        for (int lane = 0; lane < V.Count; lane++)
        {
            returns.Load(lane, series, ReturnRules.Scale(series));
            dynamics.Set(lane, 0, Workload.Index.Phi, Workload.Index.Sigma, Workload.Index.Rho);
            random.Seed(lane, new(1, lane));
        }

        int days = returns.Count;
        AlignedBuffer<V> path = new(days + 1);
        AlignedBuffer<V> indicators = new(days);
        AlignedBuffer<V> scratch = new(days);
        AlignedBuffer<LinearDay<V>> linear = new(days);
        AlignedBuffer<FilteredState<V>> states = new(days);
        LaneMixture<V> table = new(Mixtures.Refitted10);
        IndicatorKernel<V> kernel = new(table);
        KernelCalls calls = new(
            Uniforms: () => random.FillUniform(scratch.Span),
            Normals: () => random.FillNormal(scratch.Span),
            Indicators: () =>
            {
                random.FillUniform(scratch.Span);
                kernel.Draw(returns.Days, new(dynamics, path.Span, path.Span), indicators.Span, scratch.Span);
            },
            Linearise: () => table.Linearise(returns.Days, 0f, indicators.Span, linear.Span),
            Filter: () => KalmanFilter<V>.Run(linear.Span, dynamics, states.Span),
            Score: () => KalmanScore<V>.Run(linear.Span, dynamics, 0.1f, states.Span),
            Smoother: () =>
            {
                random.FillNormal(path.Span[..^1]);
                SimulationSmoother<V>.Draw(linear.Span, dynamics, returns.Lengths, states.Span, path.Span[..^1]);
            });

        // One pass in order leaves realistic values in every buffer.
        random.FillUniform(indicators.Span);
        kernel.Draw(returns.Days, new(dynamics, path.Span, path.Span), [], indicators.Span);
        (calls.Linearise + calls.Filter + calls.Smoother)();
        return calls;
    }
}
