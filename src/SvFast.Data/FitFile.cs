using SvFast.Data.Writing;

namespace SvFast.Data;

/// <summary>
/// Saves and loads fits. A saved fit holds everything in an <see cref="SvFit"/>, to the bit, and opens in every later release.
/// Files are written under a temporary name and then renamed.
/// </summary>
public static class FitFile
{
    /// <summary>Saves a fit as JSON.</summary>
    /// <exception cref="DataFileException">The file cannot be written.</exception>
    public static void Save(SvFit fit, string path) => AtomicFile.Write(path, stream => Write(fit, stream));

    /// <summary>Loads a saved fit.</summary>
    /// <exception cref="DataFileException">The file is missing, damaged, edited, of another kind, or from a newer release.</exception>
    public static SvFit Load(string path) => FitJson.Format.Load(path, FitJson.Read);

    /// <summary>Writes what <see cref="Save"/> would to a stream, which stays open.</summary>
    public static void Write(SvFit fit, Stream stream)
    {
        ArgumentNullException.ThrowIfNull(fit);
        FitJson.Format.For(fit.Model).Write(stream, json => FitJson.Write(json, fit));
    }

    /// <summary>Reads a saved fit from a stream, which stays open.</summary>
    /// <exception cref="DataFileException">The content is damaged, edited, of another kind, or from a newer release.</exception>
    public static SvFit Read(Stream stream) => FitJson.Format.Read(stream, FitJson.Read);

    /// <summary>
    /// Saves any fit's draws as CSV, in the layout that R's posterior package reads: <c>.chain</c>, <c>.iteration</c>, a column per
    /// parameter, and <c>.log_weight</c> if the draws are weighted.
    /// </summary>
    /// <exception cref="DataFileException">The file cannot be written.</exception>
    public static void SaveDraws(PosteriorDraws draws, string path)
    {
        ArgumentNullException.ThrowIfNull(draws);
        CsvOutput.Save(path, csv =>
        {
            csv.Header(ColumnsOf(draws));
            for (int i = 0; i < draws.Count; i++)
            {
                csv.Numbers(RowOf(draws, i)).EndRow();
            }
        });
    }

    /// <summary>Saves the error density of a Dirichlet-process fit as CSV: that of log ε², beside a normal ε's.</summary>
    /// <exception cref="DataFileException">The file cannot be written.</exception>
    public static void SaveErrorDensity(ErrorMixture errors, string path)
    {
        const int Lowest = -20, Highest = 8, PerUnit = 10;
        ArgumentNullException.ThrowIfNull(errors);
        CsvOutput.Save(path, csv =>
        {
            csv.Header("log_square", "density", "normal_density");
            for (int i = Lowest * PerUnit; i <= Highest * PerUnit; i++)
            {
                double value = (double)i / PerUnit;
                csv.Numbers(value, errors.DensityOfLogSquare(value), ErrorMixture.NormalDensityOfLogSquare(value)).EndRow();
            }
        });
    }

    /// <summary>Saves the residuals as CSV, a row per day: its date or number, the return, <c>pit</c> and <c>normal_score</c>.</summary>
    /// <inheritdoc cref="SaveVolatility"/>
    public static void SaveResiduals(SvFit fit, string path, IReadOnlyList<DateTime>? dates = null)
    {
        ArgumentNullException.ThrowIfNull(fit);
        IReadOnlyList<Residual?> residuals = fit.GetResiduals();
        CsvOutput.SaveDays(
            path, dates, residuals.Count, ["return", "pit", "normal_score"],
            day => [fit.Returns[day], residuals[day]?.Pit ?? double.NaN, residuals[day]?.NormalScore ?? double.NaN]);
    }

    /// <summary>Saves the volatility path as CSV, a row per day: its date or number, the return, and the posterior of exp(h/2).</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="path">Where to save.</param>
    /// <param name="dates">The dates of the returns. Without them, days are numbered from 1.</param>
    /// <exception cref="DataFileException">The file cannot be written.</exception>
    public static void SaveVolatility(SvFit fit, string path, IReadOnlyList<DateTime>? dates = null)
    {
        ArgumentNullException.ThrowIfNull(fit);
        CsvOutput.SaveDays(
            path, dates, fit.Volatility.Count, ["return", .. FitJson.VolatilityColumns.Select(column => column.Name)],
            day => [fit.Returns[day], .. FitJson.VolatilityColumns.Select(column => column.Get(fit.Volatility[day]))]);
    }

    /// <summary>The columns of <see cref="SaveDraws"/>.</summary>
    internal static string[] ColumnsOf(PosteriorDraws draws) =>
        [".chain", ".iteration", .. draws.Names, .. draws.Weights.IsEmpty ? [] : (string[])[".log_weight"]];

    internal static double[] RowOf(PosteriorDraws draws, int draw) =>
    [
        (draw / draws.PerChain) + 1, (draw % draws.PerChain) + 1, .. draws.Row(draw),
        .. draws.Weights.IsEmpty ? [] : (double[])[Math.Log(Math.Max(draws.Weights[draw], double.Epsilon))],
    ];
}
