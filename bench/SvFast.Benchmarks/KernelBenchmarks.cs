using BenchmarkDotNet.Attributes;
using SvFast.Simd;

namespace SvFast.Benchmarks;

/// <summary>Each kernel of the mixture sampler alone.</summary>
public class KernelBenchmarks : LaneBenchmarks
{
    private KernelCalls _calls = null!;

    [GlobalSetup]
    public void Setup() => _calls = Lanes.Create(new KernelFactory(Workload.Returns(Days)));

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
}
