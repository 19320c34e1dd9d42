using BenchmarkDotNet.Attributes;
using SvFast.Kernels;
using SvFast.Models;
using SvFast.Simd;

namespace SvFast.Benchmarks;

/// <summary>Each kernel of the mixture sampler alone. Those that consume random numbers include making them.</summary>
public class KernelBenchmarks : LaneBenchmarks
{
    private Calls _calls = null!;

    [GlobalSetup]
    public void Setup() => _calls = Lanes.Create(new Factory(Workload.Returns(Days)));

    [Benchmark]
    public void Uniforms() => _calls.Uniforms();

    [Benchmark]
    public void Normals() => _calls.Normals();

    [Benchmark]
    public void Indicators() => _calls.Indicators();

    [Benchmark]
    public void Linearise() => _calls.Linearise();

    [Benchmark]
    public void Filter() => _calls.Filter();

    [Benchmark]
    public void Score() => _calls.Score();

    [Benchmark]
    public void Smoother() => _calls.Smoother();

    private sealed record Calls(
        Action Uniforms, Action Normals, Action Indicators, Action Linearise, Action Filter, Action Score, Action Smoother);

    private sealed class Factory(double[] series) : ILaneFactory<Calls>
    {
        public Calls Create<V>()
            where V : unmanaged, ILanes<V>
        {
            (ReturnLanes<V> returns, Dynamics<V> dynamics, LaneRandom<V> random) = (new(series.Length), default, default);
            for (int lane = 0; lane < V.Count; lane++)
            {
                returns.Load(lane, series, Observations.Scale(series));
                dynamics.Set(lane, 0, Workload.Index.Phi, Workload.Index.Sigma, Workload.Index.Rho);
                random.Seed(lane, new(1, lane));
            }

            int days = returns.Count;
            AlignedBuffer<V> path = new(days + 1), indicators = new(days), scratch = new(days);
            (AlignedBuffer<LinearDay<V>> linear, AlignedBuffer<FilteredState<V>> states) = (new(days), new(days));
            LaneMixture<V> table = new(Mixtures.Refitted10);
            IndicatorKernel<V> kernel = new(table);
            Calls calls = new(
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
}
