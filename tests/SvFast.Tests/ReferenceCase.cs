using System.Text.Json;

namespace SvFast.Tests;

/// <summary>
/// Exact values for a model on a series, from quadrature over the state and importance sampling over the parameters. A case's key is
/// "simulated/model", for those that tools/SvFast.Reference writes, or "series/model/prior" for market data.
/// </summary>
internal sealed record ReferenceCase
{
    /// <summary>The simulated case with a measure, which is in none of the lists of keys.</summary>
    public const string MeasuredKey = SimulatedPrefix + "asv+measure";

    private const string SimulatedPrefix = "simulated/";

    private static readonly string Folder = TestFiles.InRepository("tests/SvFast.Tests/References");

    private static readonly string[] MarketKeys =
    [
        "djia-1988-1998/asv-boxcox/omori",
        "gbpusd-1981-1985/sv/omori",
        "microsoft-1993-2008/asv/omori",
        "sp500-1980-2000/asv/omori",
        "sp500-1999-2018/sv/omori",
        "sp500-1999-2018/asv/omori",
        "sp500-1999-2018/asv/stochvol",
        "sp500-2015-2018/sv/omori",
        "sp500-2015-2018/asv/omori",
        "sp500-2015-2018/sv-t/omori",
        "sp500-2015-2018/asv-t/omori",
        "sp500-2015-2018/asv-g/omori",
        "sp500-excess-2019-2023/sv/hiraki",
        "sp500-excess-2019-2023/asv/hiraki",
        "sp500-excess-2019-2023/svm/hiraki",
        "sp500-excess-2019-2023/svml/hiraki",
        "treasury-excess-2001-2023/sv/hiraki",
        "treasury-excess-2001-2023/asv/hiraki",
        "treasury-excess-2001-2023/svm/hiraki",
        "treasury-excess-2001-2023/svml/hiraki",
    ];

    public static string[] SimulatedKeys { get; } =
    [
        .. Directory.GetFiles(Folder, "*.json").Select(path => SimulatedPrefix + Path.GetFileNameWithoutExtension(path))
            .Except([MeasuredKey]).Order(),
    ];

    /// <summary>The key of every case. Each has a likelihood at fixed parameters.</summary>
    public static TheoryData<string> All => [.. SimulatedKeys, .. MarketKeys];

    /// <summary>The keys of the cases that have a posterior and a marginal likelihood: all but those of the Dirichlet process.</summary>
    public static TheoryData<string> WithPosterior => [.. SimulatedKeys.Where(key => Load(key).Prior is not null), .. MarketKeys];

    /// <summary>The keys of the cases that need no market data. Each has the next day's risk too.</summary>
    public static TheoryData<string> Simulated => new(SimulatedKeys);

    /// <summary>The model's name, as <see cref="SampleReturns.Named"/> reads it.</summary>
    public required string Model { get; init; }

    public string? Prior { get; init; }

    /// <summary>The market data file, or null for a simulated series.</summary>
    public string? File { get; init; }

    /// <summary>The returns, with null on a missing day.</summary>
    public double?[] Series { get; init; } = [];

    /// <summary>Their measures, if the model has one.</summary>
    public double?[] Measures { get; init; } = [];

    public double LogMarginalLikelihood { get; init; }

    public double LogMarginalLikelihoodSe { get; init; }

    public Dictionary<string, Moments> Parameters { get; init; } = [];

    public required Point Likelihood { get; init; }

    /// <summary>The law of log ε² that goes with <see cref="Likelihood"/>, for a Dirichlet process.</summary>
    public Component[]? ErrorMixture { get; init; }

    /// <summary>The next day's risk at the parameters of <see cref="Likelihood"/>.</summary>
    public ExactRisk[] Risk { get; init; } = [];

    public double[] Returns => Array.ConvertAll(Series, y => y ?? double.NaN);

    public bool IsSimulated => File is null;

    public bool IsBasic => Model is "sv" or "asv";

    /// <summary>The samplers that can fit the model, with its default first.</summary>
    public Sampler[] Samplers => CreateModel().Specification.Samplers;

    /// <summary>Leaves a case on market data to the slow tests.</summary>
    public static void SkipMarketAsSlow(string key)
    {
        if (!SimulatedKeys.Contains(key))
        {
            Slow.Skip();
        }
    }

    /// <summary>Reads a case, and skips the calling test if it needs market data that are not here.</summary>
    public static ReferenceCase Load(string key)
    {
        if (key.StartsWith(SimulatedPrefix, StringComparison.Ordinal))
        {
            return Read<ReferenceCase>(Path.Combine(Folder, $"{key[SimulatedPrefix.Length..]}.json"));
        }

        ReferenceCase market = Read<ReferenceCase[]>(TestFiles.Market("reference.json"))
            .Single(one => key == $"{Path.GetFileNameWithoutExtension(one.File)}/{one.Model}/{one.Prior}");
        return market with { Series = [.. TestFiles.MarketReturns(market.File!)] };
    }

    public static T Read<T>(string path) => JsonSerializer.Deserialize<T>(System.IO.File.ReadAllText(path), JsonSerializerOptions.Web)!;

    /// <summary>Leaves a simulated case to SVFAST_SLOW=1 if it is one of the given models.</summary>
    public void SkipAsSlow(params string[] models)
    {
        if (IsSimulated && models.Contains(Model))
        {
            Slow.Skip();
        }
    }

    public SvModel CreateModel() => SampleReturns.Named(Model) with { Priors = Prior is null ? Priors.Stochvol : Priors.FromName(Prior) };

    /// <summary>The parameters of <see cref="Likelihood"/>.</summary>
    public SvParameters FixedParameters()
    {
        SvModel model = CreateModel();
        return model.ToParameters(Likelihood.At) with
        {
            ErrorMixture = ErrorMixture is { } law
                ? new([.. law.Select(c => c.Weight)], [.. law.Select(c => c.Mean)], [.. law.Select(c => c.Variance)])
                : null,
        };
    }

    /// <summary>A posterior mean and sd, and the Monte Carlo error of each. The market cases give none for the sd.</summary>
    internal sealed record Moments(double Mean, double Sd, double Mcse, double? SdMcse);

    internal sealed record Point(Dictionary<string, double> At, double Value);

    internal sealed record Component(double Weight, double Mean, double Variance);

    internal sealed record ExactRisk(double Level, double ValueAtRisk, double ExpectedShortfall);
}
