using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Running;
using SvFast.Simd;

namespace SvFast.Benchmarks;

/// <summary>A suite that runs one full vector of chains, or one batch of proposals, at each length and width.</summary>
[Config(typeof(PerDay))]
public abstract class LaneBenchmarks
{
    public static IEnumerable<string> Widths => Workload.Widths;

    [Params(1_000, 5_000, 50_000)]
    public int Days { get; set; }

    [ParamsSource(nameof(Widths))]
    public string Width { get; set; } = "";

    private protected LaneWidth Lanes => Enum.Parse<LaneWidth>(Width);

    private static int LanesPerCall(BenchmarkCase one) => one.Descriptor.Type == typeof(PassBenchmarks)
        ? PassCalls.Proposals
        : Enum.Parse<LaneWidth>((string)one.Parameters[nameof(Width)]).Count();

    private sealed class PerDay : ManualConfig
    {
        public PerDay() => AddJob(Workload.Quick).AddColumn(new DerivedColumn(
            "ns/day/lane", (one, nanoseconds) => nanoseconds / (int)one.Parameters[nameof(Days)] / LanesPerCall(one)));
    }
}
