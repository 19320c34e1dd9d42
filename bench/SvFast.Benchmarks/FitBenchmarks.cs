using System.Runtime.CompilerServices;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Engines;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace SvFast.Benchmarks;

/// <summary>A suite of whole fits on one thread, warm-up and diagnostics included, measured in effective draws per second.</summary>
[Config(typeof(PerSecond))]
public abstract class FitBenchmarks
{
    private static readonly Dictionary<(string Method, string Case), double> SmallestEss = [];

    /// <summary>The value of the suite's one parameter.</summary>
    protected abstract string Key { get; }

    protected void Record(IEnumerable<ParameterSummary> parameters, [CallerMemberName] string method = "") =>
        SmallestEss[(method, Key)] = parameters.Min(parameter => parameter.Ess)!.Value;

    private sealed class PerSecond : ManualConfig
    {
        public PerSecond()
        {
            // In process, so that the column can see the ESS. Three whole fits suffice, and their median leaves out compilation.
            InProcessEmitToolchain toolchain = new(TimeSpan.FromMinutes(30), logOutput: false);
            Job job = Job.Default.WithToolchain(toolchain).WithStrategy(RunStrategy.ColdStart);
            AddJob(job.WithLaunchCount(1).WithIterationCount(3).WithUnrollFactor(1));
            AddColumn(new DerivedColumn("ESS/s", (one, nanoseconds) =>
                1e9 * SmallestEss[(one.Descriptor.WorkloadMethod.Name, $"{one.Parameters[0].Value}")] / nanoseconds));
        }
    }
}
