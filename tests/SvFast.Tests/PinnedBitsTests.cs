using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using System.Security.Cryptography;

namespace SvFast.Tests;

/// <summary>
/// Hashes of every preset's results, which show that a change moved code and no number. A change that is meant to alter the numbers
/// replaces its lines of pinned-bits.txt by those that the failures print.
/// </summary>
public class PinnedBitsTests
{
    private const int Days = 150;

    private static readonly FitOptions ShortRun = new() { Chains = 3, Warmup = 40, Draws = 50, Thin = 1 };
    private static readonly ForecastOptions ThreeDays = new() { Horizon = 3, Paths = 1000 };
    private static readonly double[] Ticks = [0.4, -2.5, double.NaN, 0, 14];

    public static TheoryData<string, Sampler?> SeriesCases { get; } = new()
    {
        { "sv", null },
        { "asv", null },
        { "sv-t", null },
        { "asv-t", null },
        { "sv-g", null },
        { "asv-g", null },
        { "svm", null },
        { "svml", null },
        { "sv-boxcox", null },
        { "asv-boxcox", null },
        { "superposition", null },
        { "sv-dp", null },
        { "asv-dp", null },
        { "asv+ar1", null },
        { "asv-t-boxcox", null },
        { "superposition-g", null },
        { "asv", Sampler.Block },
        { "svml+ar1", Sampler.Block },
        { "asv-t", Sampler.SingleMove },
    };

    [Theory]
    [MemberData(nameof(SeriesCases))]
    public void A_model_of_one_series_keeps_its_bits(string name, Sampler? sampler)
    {
        SvModel model = SampleReturns.Named(name);
        SvParameters at = SampleReturns.TypicalOf(model);
        double[] returns = SampleReturns.Simulated(model, Days).With(20, double.NaN).With(70, 0).With(100, -9);
        SvFit fit = model.Fit(returns, ShortRun with { Sampler = sampler });
        FilterOptions particles = new() { Kind = FilterKind.Particle, Particles = 64 };
        Backtest backtest = model.Backtest(returns, new() { Window = 130, RefitEvery = 10, Fit = fit.Options, Filter = particles });

        AssertPinned(sampler is null ? name : $"{name}/{sampler}", new()
        {
            ["simulation"] = returns,
            ["draws"] = NumbersOf(fit.Draws),
            ["summaries"] = [.. NumbersOf(fit.Parameters), .. NumbersOf(fit.Hyperparameters)],
            ["bands"] = [.. fit.Volatility.SelectMany(day => (double[])[day.Mean, day.StandardDeviation, day.Q025, day.Q975])],
            ["likelihood"] = [model.LogLikelihood(returns, at, new() { Particles = 64 }).Value],
            ["particles"] = [model.LogLikelihood(returns, at, particles).Value, .. TicksOf(model.CreateFilter(at, returns, particles))],
            ["ticks"] = TicksOf(fit.CreateFilter(new() { ParameterDraws = 3, Particles = 64 })),
            ["forecast"] = NumbersOf(fit.CreateFilter(new() { Particles = 64 }).Forecast(ThreeDays)),
            ["backtest"] = NumbersOf(backtest),
        });
    }

    [Theory]
    [InlineData("factor")]
    [InlineData("factor-t")]
    [InlineData("factor-su")]
    [InlineData("masv")]
    [InlineData("common-svm")]
    public void A_model_of_several_series_keeps_its_bits(string name)
    {
        MultivariateModel model = SamplePanels.Named(name);
        ReturnMatrix returns = SamplePanels.Simulated(model, Days);
        MultivariateFit fit = model.Fit(returns, ShortRun);
        FilterOptions particles = new() { Particles = 64 };
        MultivariateFilter filter = fit.CreateFilter(particles);
        double[] weights = [0.5, 0.7, -0.2];
        Backtest backtest = model.Backtest(returns, weights, new() { Window = 130, RefitEvery = 10, Fit = ShortRun, Filter = particles });

        AssertPinned(name, new()
        {
            ["simulation"] = returns.Values.ToArray(),
            ["draws"] = NumbersOf(fit.Draws),
            ["summaries"] = NumbersOf(fit.Parameters),
            ["bands"] = [.. fit.GetCovariance(Days / 2).Cast<double>(), .. fit.GetCorrelation(Days - 1).Cast<double>()],
            ["likelihood"] = [model.LogLikelihood(returns, SamplePanels.TypicalOf(model), particles).Value],
            ["ticks"] = [.. Ticks.SelectMany(y => (double[])[filter.Update([y, 0.3, -y]), .. NumbersOf(filter.GetRisk(weights, 0.01))])],
            ["forecast"] = [.. NumbersOf(filter.Forecast(weights, ThreeDays)), .. fit.ForecastCovariance(2)[1].Cast<double>()],
            ["backtest"] = NumbersOf(backtest),
        });
    }

    [Theory]
    [InlineData("factor")]
    [InlineData("factor-t")]
    [InlineData("factor-su")]
    public void The_factorised_filter_keeps_its_bits(string name)
    {
        MultivariateModel model = MultivariateModel.FromName(name) with { Factors = 2 };
        MultivariateParameters at = SamplePanels.StocksOf(model, 11);
        MultivariateFilter filter = model.CreateFilter(at, model.Simulate(at, Days).Returns);
        double[] weights = [.. Enumerable.Range(-3, 11).Select(i => i / 10.0)];
        AssertPinned($"{name}/Factorised", new()
        {
            ["ticks"] = [.. Ticks.Select(y => filter.Update(weights.With(0, y))), .. filter.State.GetStates()],
            ["forecast"] = NumbersOf(filter.Forecast(weights, ThreeDays)),
        });
    }

    private static double[] TicksOf(VolatilityFilter filter)
    {
        List<double> numbers = [];
        foreach (double y in Ticks)
        {
            FilterStep step = filter.Update(y);
            numbers.AddRange([step.LogLikelihood, step.Pit ?? -1, step.FilteredVolatility, filter.Mean, filter.Volatility]);
            numbers.AddRange([.. NumbersOf(filter.GetRisk(0.01)), .. NumbersOf(filter.GetRisk(0.9))]);
        }

        return [.. numbers];
    }

    private static double[] NumbersOf(RiskMeasure risk) => [risk.ValueAtRisk, risk.ExpectedShortfall];

    private static double[] NumbersOf(PosteriorDraws draws) => [.. draws.Names.SelectMany(name => draws[name].ToArray())];

    private static double[] NumbersOf(IReadOnlyList<ParameterSummary> summaries) =>
        [.. summaries.SelectMany(p => (double[])[p.Mean, p.StandardDeviation, p.Q025, p.Mcse ?? -1, p.Ess ?? -1, p.TailEss ?? -1])];

    private static double[] NumbersOf(IReadOnlyList<Forecast> days) =>
        [.. days.SelectMany(day => (double[])[day.Mean, day.Volatility, .. day.Risk.SelectMany(NumbersOf)])];

    private static double[] NumbersOf(Backtest backtest) =>
        [.. backtest.Days.SelectMany(day => (double[])[day.Volatility, day.Pit ?? -1, .. day.Risk.SelectMany(NumbersOf)])];

    private static void AssertPinned(string name, Dictionary<string, double[]> results)
    {
        // The filters sum across lanes, and the scalar exponential and logarithm are the C library's.
        Assert.SkipUnless(
            RuntimeInformation.RuntimeIdentifier.EndsWith("-x64", StringComparison.Ordinal) && OperatingSystem.IsLinux()
                && Vector<float>.Count == 8 && Fma.IsSupported,
            "The bits are pinned for x86-64 Linux with AVX2 or AVX-512.");
        string actual = string.Join(' ', [name, .. results.Select(result => $"{result.Key}={Hash(result.Value)}")]);
        string? pinned = File.ReadLines(TestFiles.InRepository("tests/SvFast.Tests/pinned-bits.txt"))
            .SingleOrDefault(line => line.Split(' ')[0] == name);
        Assert.True(pinned == actual, $"pinned: {pinned}\nactual: {actual}");
    }

    // The sign and payload of a NaN mean nothing, so a missing day is hashed as infinity.
    private static string Hash(double[] numbers)
    {
        double[] canonical = Array.ConvertAll(numbers, x => double.IsNaN(x) ? double.PositiveInfinity : x);
        return Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes(canonical.AsSpan())), 0, 4);
    }
}
