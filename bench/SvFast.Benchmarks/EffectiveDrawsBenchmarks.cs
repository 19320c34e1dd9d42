using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Engines;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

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
        SmallestEss[(sampler.ToString(), Days)] =
            SvModel.Asv.Fit(_returns, new() { Sampler = sampler, Threads = 1 }).Parameters.Min(p => p.Ess)!.Value;

    private sealed class PerSecond : ManualConfig
    {
        public PerSecond()
        {
            // In process, so that the column can see the ESS.
            Job job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithStrategy(RunStrategy.Monitoring);
            AddJob(job.WithWarmupCount(1).WithIterationCount(3).WithUnrollFactor(1));
            AddColumn(new DerivedColumn("ESS/s", (one, nanoseconds) => 1e9 * SmallestEss[KeyOf(one)] / nanoseconds));
        }

        private static (string, int) KeyOf(BenchmarkCase one) => (one.Descriptor.WorkloadMethod.Name, (int)one.Parameters[nameof(Days)]);
    }
}
