using SvFast.Data.Writing;
using SvFast.Multivariate;

namespace SvFast.Data;

/// <summary>Saves and loads multivariate fits, with the same promises as <see cref="FitFile"/>.</summary>
public static class MultivariateFitFile
{
    /// <inheritdoc cref="FitFile.Save"/>
    public static void Save(MultivariateFit fit, string path) => AtomicFile.Write(path, stream => Write(fit, stream));

    /// <inheritdoc cref="FitFile.Load"/>
    public static MultivariateFit Load(string path) => MultivariateFitJson.Format.Load(path, MultivariateFitJson.Read);

    /// <summary>Writes what <see cref="Save"/> would to a stream, which stays open.</summary>
    public static void Write(MultivariateFit fit, Stream stream)
    {
        ArgumentNullException.ThrowIfNull(fit);
        MultivariateFitJson.FormatFor(fit).Write(stream, json => MultivariateFitJson.Write(json, fit));
    }

    /// <inheritdoc cref="FitFile.Read"/>
    public static MultivariateFit Read(Stream stream) => MultivariateFitJson.Format.Read(stream, MultivariateFitJson.Read);

    /// <summary>Saves a CSV row per day: its date or number, and the root of each series' posterior mean variance.</summary>
    /// <exception cref="DataFileException">The file cannot be written.</exception>
    public static void SaveVolatility(MultivariateFit fit, string path)
    {
        ArgumentNullException.ThrowIfNull(fit);
        SaveDays(fit, path, fit.Returns.Names, fit.Paths.Volatilities);
    }

    /// <summary>
    /// Saves a CSV row per day: its date or number, the <c>average</c> of the correlations and, for up to 50 series, each of them under a
    /// name such as <c>corr[A,B]</c>.
    /// </summary>
    /// <exception cref="DataFileException">The file cannot be written.</exception>
    public static void SaveCorrelations(MultivariateFit fit, string path)
    {
        ArgumentNullException.ThrowIfNull(fit);
        string[] pairs = PairNames(fit, "corr");
        SaveDays(fit, path, ["average", .. pairs], day =>
        {
            double[] correlations = fit.MomentsOf(day, asCorrelations: true).Covariances;
            return [correlations.DefaultIfEmpty(double.NaN).Average(), .. correlations[..pairs.Length]];
        });
    }

    /// <summary>Saves a CSV row per day: its date or number, each <c>var[A]</c> and, for up to 50 series, each <c>cov[A,B]</c>.</summary>
    /// <exception cref="DataFileException">The file cannot be written.</exception>
    public static void SaveCovariances(MultivariateFit fit, string path)
    {
        ArgumentNullException.ThrowIfNull(fit);
        string[] pairs = PairNames(fit, "cov");
        SaveDays(fit, path, [.. fit.Returns.Names.Select(name => $"var[{name}]"), .. pairs], day =>
            [.. fit.Paths.VariancesOn(day), .. pairs.Length == 0 ? [] : fit.MomentsOf(day, asCorrelations: false).Covariances]);
    }

    private static string[] PairNames(MultivariateFit fit, string kind)
    {
        const int MostSeries = 50;
        IReadOnlyList<string> names = fit.Returns.Names;
        return names.Count > MostSeries
            ? []
            : [.. ReturnMoments.Pairs(names.Count).Select(pair => $"{kind}[{names[pair.First]},{names[pair.Second]}]")];
    }

    private static void SaveDays(MultivariateFit fit, string path, IEnumerable<string> columns, Func<int, double[]> row) =>
        CsvOutput.SaveDays(path, fit.Returns.Dates, fit.Returns.Days, columns, row);
}
