using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Engines;
using BenchmarkDotNet.Jobs;

namespace SvFast.Benchmarks;

/// <summary>A whole default fit on one thread, warm-up and diagnostics included, against the single-move baseline.</summary>
[Config(typeof(PerSecond))]
public class EffectiveDrawsBenchmarks
{
    // A fit is deterministic, so the last run's smallest ESS is that of every run.
    private static readonly Dictionary<(string Method, int Days), double> SmallestEss = [];

    private double[] _returns = [];

    [Params(1_000, 5_000)]
    public int Days { get; set; }

    [GlobalSetup]
    public void Setup() => _returns = Workload.Returns(Days);

    [Benchmark]
    public void Mixture() => Fit(Sampler.Mixture);

    [Benchmark(Baseline = true)]
    public void SingleMove() => Fit(Sampler.SingleMove);

    private void Fit(Sampler sampler) =>
        SmallestEss[(sampler.ToString(), Days)] = SvModel.Asv.Fit(_returns, new() { Sampler = sampler, Threads = 1 }).Parameters.Min(p => p.Ess)!.Value;

    private sealed class PerSecond : ManualConfig
    {
        public PerSecond() => AddJob(Workload.Quick.WithStrategy(RunStrategy.Monitoring).WithWarmupCount(0).WithIterationCount(2).WithUnrollFactor(1))
            .AddColumn(new DerivedColumn(
                "ESS/s", (one, nanoseconds) => SmallestEss[(one.Descriptor.WorkloadMethod.Name, (int)one.Parameters[nameof(Days)])] / nanoseconds * 1e9));
    }
}
