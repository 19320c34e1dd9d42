using BenchmarkDotNet.Attributes;

namespace SvFast.Benchmarks;

/// <summary>A default fit of 3,000 days by each sampler that the model has, against the single-move baseline.</summary>
public class EffectiveDrawsBenchmarks : FitBenchmarks
{
    [Params("sv", "asv", "sv-t", "asv-t", "sv-g", "asv-g", "svm", "svml", "asv+ar1")]
    public string Model { get; set; } = "";

    protected override string Key => Model;

    [Benchmark]
    public void Guided() => Record(Workload.Fit(Model, new() { Sampler = Sampler.Guided }));

    [Benchmark]
    public void Mixture() => Record(Workload.Fit(Model, new()));

    [Benchmark]
    public void Block() => Record(Workload.Fit(Model, new() { Sampler = Sampler.Block }));

    // A shorter run, of which the warm-up is still under a tenth.
    [Benchmark(Baseline = true)]
    public void SingleMove() =>
        Record(Workload.Fit(Model, new() { Sampler = Sampler.SingleMove, Chains = 8, Draws = 2000, Warmup = 4000 }));
}

/// <summary>The same for Box-Cox volatility, which has no mixture or single-move sampler.</summary>
public class BoxCoxBenchmarks : FitBenchmarks
{
    [Params("sv-boxcox", "asv-boxcox")]
    public string Model { get; set; } = "";

    protected override string Key => Model;

    [Benchmark]
    public void Guided() => Record(Workload.Fit(Model, new() { Sampler = Sampler.Guided }));

    [Benchmark(Baseline = true)]
    public void Block() => Record(Workload.Fit(Model, new()));
}

/// <summary>The same for the other models, by their default samplers.</summary>
public class OtherModelBenchmarks : FitBenchmarks
{
    [Params("sv-su", "asv-su", "superposition", "sv-dp", "asv-dp")]
    public string Model { get; set; } = "";

    protected override string Key => Model;

    [Benchmark]
    public void Default() => Record(Workload.Fit(Model, new()));
}

/// <summary>The tilted table against the thirty components of Hiraki, Chib and Omori, on 300 months with a large β.</summary>
public class InMeanBenchmarks : FitBenchmarks
{
    [Params(0.3, 0.7)]
    public double Beta { get; set; }

    protected override string Key => $"{Beta}";

    [Benchmark(Baseline = true)]
    public void Tilted() => Record(Fit(new()));

    [Benchmark]
    public void Thirty() => Record(Fit(new() { Mixture = MixtureTable.Published30 }));

    [Benchmark]
    public void ThirtyUncorrected() => Record(Fit(new() { Mixture = MixtureTable.Published30, Correction = Correction.None }));

    private IReadOnlyList<ParameterSummary> Fit(FitOptions options)
    {
        var model = SvModel.FromName("svml");
        SimulatedSeries series = model.Simulate(new(-3.5, 0.9, 0.9) { Beta = Beta }, 300);
        return model.Fit(series.Returns, options with { Draws = 10_000, Threads = 1 }).Parameters;
    }
}
