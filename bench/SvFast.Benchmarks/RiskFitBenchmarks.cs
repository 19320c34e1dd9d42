using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;

namespace SvFast.Benchmarks;

/// <summary>A default fit of 1,000 days on one thread, once its code has been compiled: the risk model against asv.</summary>
[Config(typeof(Quick))]
public class RiskFitBenchmarks
{
    private static readonly FitOptions OneThread = new() { Threads = 1 };
    private static readonly SvModel Measured = SvModel.Risk with { Measure = MeasureKind.Custom };

    private readonly MeasuredReturns _data;

    public RiskFitBenchmarks()
    {
        SvParameters at = Workload.ParametersOf(SvModel.Risk).With("m_sign", -0.1).With("m_size", 1).With("m_noise", 0.5);
        SimulatedSeries series = Measured.Simulate(at, 1000);
        _data = new(series.Returns, series.Measures);
    }

    [Benchmark(Baseline = true)]
    public SvFit AsvMixture() => SvModel.Asv.Fit(_data.Returns, OneThread);

    [Benchmark]
    public SvFit Risk() => SvModel.Risk.Fit(_data.Returns, OneThread);

    [Benchmark]
    public SvFit RiskWithMeasure() => Measured.Fit(_data, OneThread);

    private sealed class Quick : ManualConfig
    {
        public Quick() => AddJob(Workload.Quick);
    }
}
