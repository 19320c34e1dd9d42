using BenchmarkDotNet.Jobs;
using Perfolizer.Horology;
using SvFast.Simd;

namespace SvFast.Benchmarks;

/// <summary>
/// What the suites share: a series like a stock index's, and short jobs, which keep rivals close together in time.
/// </summary>
internal static class Workload
{
    public static SvParameters Index { get; } = new(mu: -0.2, phi: 0.975, sigma: 0.22, rho: -0.7);

    public static Job Quick { get; } = Job.Default
        .WithWarmupCount(2)
        .WithIterationCount(7)
        .WithIterationTime(TimeInterval.FromMilliseconds(110));

    /// <summary>Both widths. Where AVX-512 is absent, <c>Vector512</c> measures only the runtime's emulation of it.</summary>
    public static string[] Widths => [nameof(LaneWidth.Vector), nameof(LaneWidth.Vector512)];

    /// <summary>A model by its name, with a constant and a lag if that ends in "+ar1".</summary>
    public static SvModel Named(string name) => SvModel.FromName(name.Split('+')[0]) with
    {
        Mean = name.Contains('+', StringComparison.Ordinal) ? MeanEquation.Autoregressive(1) : MeanEquation.Zero,
    };

    /// <summary>Fits a model to 3,000 days simulated from it.</summary>
    public static IReadOnlyList<ParameterSummary> Fit(string name, FitOptions options)
    {
        SvModel model = Named(name);
        SvModel source = model.ErrorLaw == ErrorLaw.DirichletProcess ? model with { ErrorLaw = ErrorLaw.StudentT } : model;
        return model.Fit(source.Simulate(ParametersOf(source), 3000).Returns, options with { Threads = 1 }).Parameters;
    }

    /// <summary>Values like a stock index's for every parameter of a model.</summary>
    public static SvParameters ParametersOf(SvModel model)
    {
        SvParameters all = (Index with { Nu = 10, Tau2 = 0.25, Tail = 0.4, Skew = -0.3, Beta = 0.1, Delta = -0.1 })
            .With("phi_2", 0.6).With("sigma_2", 0.35).With("rho_2", -0.3).With("intercept", 0.03).With("ar1", -0.05);
        return model.ToParameters(model.ParameterNames.ToDictionary(one => one, one => all[one])) with
        {
            ErrorMixture = model.ErrorLaw == ErrorLaw.DirichletProcess ? ErrorMixture.NearNormal : null,
        };
    }

    /// <summary>For masv, the design of Omori's slides (2008); for the others, the same volatilities.</summary>
    public static MultivariateParameters Panel(MultivariateModel model, int series)
    {
        string[] names = [.. Enumerable.Range(1, series).Select(i => $"y{i}")];
        RandomStream random = new(1, 0);
        IEnumerable<(string, double)> loadings =
            from name in names
            from j in Enumerable.Range(1, model.Factors)
            select ($"loading[{name},factor{j}]", (j == 1 ? 1.5 : 0) + (0.5 * random.NextNormal()));
        (string, double)[] own = model.Name switch
        {
            "masv" => [("rho", -0.2), ("corr", 0.6), ("volcorr", 0.7), ("cross", -0.1)],
            "common-svm" => [("beta", 0.05)],
            "factor-t" => [("rho", -0.2), ("nu", 10), .. loadings],
            "factor-su" => [("rho", -0.2), ("tail", 0.4), ("skew", -0.3), .. loadings],
            _ => [("rho", -0.2), .. loadings],
        };
        return model.ToParameters(names, own.Concat([("mu", 2 * Math.Log(1.2)), ("phi", 0.97), ("sigma", 0.2)]).ToDictionary());
    }

    public static double[] Returns(int length) => SvModel.Asv.Simulate(Index, length).Returns.ToArray();
}
