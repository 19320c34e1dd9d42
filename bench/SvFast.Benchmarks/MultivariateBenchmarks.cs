using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using SvFast.Fitting;
using SvFast.Multivariate;
using SvFast.Multivariate.Factor;

namespace SvFast.Benchmarks;

/// <summary>masv's two samplers on the bivariate design of Omori's slides (2008).</summary>
public class MasvBenchmarks : FitBenchmarks
{
    [Params(3000)]
    public int Days { get; set; }

    protected override string Key => $"{Days}";

    [Benchmark]
    public void Block() => Record(Fit(new()));

    [Benchmark(Baseline = true)]
    public void SingleMove() => Record(Fit(new() { Sampler = Sampler.SingleMove, Draws = 1600, Warmup = 4000 }));

    private IReadOnlyList<ParameterSummary> Fit(FitOptions options) => MultivariateModel.Masv.Fit(
        MultivariateModel.Masv.Simulate(Workload.Panel(MultivariateModel.Masv, 2), Days).Returns, options with { Threads = 1 }).Parameters;
}

/// <summary>One sweep of one chain with five factors, as the series grow in number.</summary>
[Config(typeof(PerCell))]
public class FactorSweepBenchmarks
{
    private const int Days = 1440, Warmup = 60;

    private FactorSampler _sampler = null!;

    [Params(40, 75, 150, 300)]
    public int Series { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        MultivariateModel model = MultivariateModel.Factor with { Factors = 5 };
        MultivariateParameters truth = Workload.Panel(model, Series);
        var structure = (FactorStructure)truth.Structure;
        MultivariateData data = new PreparedMatrix(model, model.Simulate(truth, Days).Returns).Standardise();
        RunPlan plan = structure.Plan(new() { Warmup = Warmup }, Days);
        double[] start =
            [.. structure.FactorNames.SelectMany(factor => structure.Series.Select(name => truth[$"loading[{name},{factor}]"] / 2))];
        _sampler = structure.CreateSampler(data, plan, 0, start, heldSweeps: 0);
        _sampler.Load(0, data.Rows);
        _sampler.Sweep(Warmup + 1, default);
    }

    [Benchmark]
    public void Sweep() => _sampler.Sweep();

    private sealed class PerCell : ManualConfig
    {
        public PerCell() => AddJob(Workload.Quick)
            .AddColumn(new DerivedColumn("ns/day/series", (one, nanoseconds) => nanoseconds / Days / (int)one.Parameters[nameof(Series)]));
    }
}
