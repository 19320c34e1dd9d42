using System.Text.Json;

namespace SvFast.Tests;

/// <summary>
/// An exact posterior on market data, from quadrature over the state and importance sampling over the parameters. No mixture is involved.
/// </summary>
internal sealed record ReferenceCase(
    string File, string Model, string Prior, double LogMarginalLikelihood, Dictionary<string, ReferenceCase.Moment> Parameters,
    ReferenceCase.Point Likelihood)
{
    public static TheoryData<string, string, string> Keys { get; } = new()
    {
        { "sp500-excess-2019-2023", "sv", "hiraki" },
        { "sp500-excess-2019-2023", "asv", "hiraki" },
        { "treasury-excess-2001-2023", "sv", "hiraki" },
        { "treasury-excess-2001-2023", "asv", "hiraki" },
        { "gbpusd-1981-1985", "sv", "omori" },
        { "sp500-2015-2018", "sv", "omori" },
        { "sp500-2015-2018", "asv", "omori" },
        { "sp500-1999-2018", "sv", "omori" },
        { "sp500-1999-2018", "asv", "omori" },
        { "sp500-1999-2018", "asv", "stochvol" },
        { "sp500-1980-2000", "asv", "omori" },
        { "microsoft-1993-2008", "asv", "omori" },
    };

    public static TheoryData<string, string, string> OtherKeys { get; } = new()
    {
        { "sp500-excess-2019-2023", "svm", "hiraki" },
        { "sp500-excess-2019-2023", "svml", "hiraki" },
        { "treasury-excess-2001-2023", "svm", "hiraki" },
        { "treasury-excess-2001-2023", "svml", "hiraki" },
        { "djia-1988-1998", "asv-boxcox", "omori" },
        { "sp500-2015-2018", "sv-t", "omori" },
        { "sp500-2015-2018", "asv-t", "omori" },
        { "sp500-2015-2018", "asv-g", "omori" },
    };

    public static ReferenceCase Load(string series, string model, string prior) => Read<ReferenceCase>("reference.json")
        .Single(one => one.File == $"series/{series}.csv" && one.Model == model && one.Prior == prior);

    public static T[] Read<T>(string name) =>
        JsonSerializer.Deserialize<T[]>(System.IO.File.ReadAllText(TestFiles.Market(name)), JsonSerializerOptions.Web)!;

    public SvModel CreateModel() => SvModel.FromName(Model) with { Priors = Priors.FromName(Prior) };

    public double[] Returns() => TestFiles.MarketReturns(File);

    internal sealed record Moment(double Mean, double Sd);

    internal sealed record Point(Dictionary<string, double> At, double Value);
}
