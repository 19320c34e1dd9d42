using System.Text.Json;
using SvFast.Cli.Analyses;
using SvFast.Data.Writing;

namespace SvFast.Cli.Output;

/// <summary>The opening of a result, as text or JSON: where the returns came from, and how many of them the model used.</summary>
internal sealed class DataSummary
{
    private readonly string _counts;
    private readonly string _modelName;
    private readonly Action<Utf8JsonWriter> _writeCounts;

    public DataSummary(SvModel model, SeriesSummary series)
    {
        ModelLabel = model.Name + model.MeasureWords + model.VarianceWords;
        _modelName = model.Name;
        _counts = Counts(series, model);
        _writeCounts = json =>
        {
            ModelJson.WriteMeasure(json, model);
            FitSummaryJson.WriteSeries(json, series);
        };
    }

    public DataSummary(MultivariateModel model, IReadOnlyList<string> names, IReadOnlyList<SeriesSummary> series)
    {
        ModelLabel = model.ToString();
        _modelName = model.Name;
        _counts = Counts(series, model);
        _writeCounts = json => FitSummaryJson.WriteSeries(json, names, series);
    }

    /// <summary>The file that was read; null if the returns are those of the saved fit at <see cref="FitPath"/>.</summary>
    public Input? Input { get; init; }

    public string? FitPath { get; init; }

    /// <summary>What the text of a forecast or a likelihood calls the model.</summary>
    public string ModelLabel { get; }

    public string Text => $"{Input?.Description ?? FitPath}\n{_counts}";

    /// <summary>A line on how many returns were used, missing and zero, and on the mean that was removed.</summary>
    public static string Counts(SeriesSummary series, SvModel model) =>
        Totals([series], model.KeepZeros) + (model.Demean ? $"; mean {series.RemovedMean:G4} removed" : "")
        + model.Measure switch
        {
            MeasureKind.None => "",
            MeasureKind.Range => $"; {series.Measures} with a range",
            _ => $"; {series.Measures} with a measure",
        };

    /// <summary>The same line, with the counts summed over the series.</summary>
    public static string Counts(IReadOnlyList<SeriesSummary> series, MultivariateModel model) =>
        Totals(series, model.KeepZeros) + (model.Demean ? "; means removed" : "");

    public void WriteJson(Utf8JsonWriter json)
    {
        Input?.WriteJson(json);
        json.WriteString("model", _modelName);
        _writeCounts(json);
    }

    private static string Totals(IReadOnlyList<SeriesSummary> series, bool keepZeros)
    {
        int zeros = series.Sum(one => one.Zeros);
        return $"{series.Sum(one => one.Observations)} returns used, {series.Sum(one => one.Missing)} missing; {zeros} exactly zero"
            + (zeros == 0 ? "" : keepZeros ? " (kept)" : " (counted as missing)");
    }
}
