using BenchmarkDotNet.Attributes;
using SvFast.Samplers;

namespace SvFast.Benchmarks;

/// <summary>The guided sampler's two passes. <see cref="ArithmeticLimit"/> gives their share of what the processor can do.</summary>
public class PassBenchmarks : LaneBenchmarks
{
    private PassCalls _calls = null!;

    [Params("asv", "asv-t", "asv-su")]
    public string Model { get; set; } = "";

    [GlobalSetup]
    public void Setup() => _calls = new(Model, Days, series => PathProposals.Create(series, Lanes, PassCalls.Proposals));

    [Benchmark]
    public void Backward() => _calls.Backward();

    [Benchmark]
    public void Forward() => _calls.Forward();
}
