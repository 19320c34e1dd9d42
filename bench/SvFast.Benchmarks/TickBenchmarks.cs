using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;

namespace SvFast.Benchmarks;

/// <summary>One tick of live risk: an update, then the 1% value at risk and expected shortfall.</summary>
[Config(typeof(Quick))]
public class TickBenchmarks
{
    private readonly double[] _returns = Workload.Returns(1 << 16);
    private VolatilityFilter _grid = null!, _bank = null!, _particles = null!;
    private int _day;

    [GlobalSetup]
    public void Setup()
    {
        SvFit fit = SvModel.Asv.Fit(Workload.Returns(2000));
        _grid = fit.CreateFilter();
        _bank = fit.CreateFilter(new() { ParameterDraws = 100 });
        _particles = fit.CreateFilter(new() { Kind = FilterKind.Particle, Particles = 10_000 });
    }

    [Benchmark(Baseline = true)]
    public RiskMeasure Grid() => Tick(_grid);

    [Benchmark]
    public RiskMeasure GridWith100Draws() => Tick(_bank);

    [Benchmark]
    public RiskMeasure Particles10000() => Tick(_particles);

    private RiskMeasure Tick(VolatilityFilter filter)
    {
        filter.Update(_returns[_day++ % _returns.Length]);
        return filter.GetRisk(0.01);
    }

    private sealed class Quick : ManualConfig
    {
        public Quick() => AddJob(Workload.Quick);
    }
}
