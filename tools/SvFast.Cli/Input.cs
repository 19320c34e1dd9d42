using System.Text.Json;
using SvFast.Cli.Output;
using SvFast.Data;
using SvFast.Data.Writing;
using SvFast.Fitting;
using SvFast.Models;

namespace SvFast.Cli;

/// <summary>The one series that a command works on, and how it was read.</summary>
internal sealed record Input(SeriesFile File, Series Series, ReturnSeries Returns) : Source(File)
{
    public override int Days => Returns.Values.Length;

    public override IReadOnlyList<DateTime> Dates => Returns.Dates;

    /// <summary>The name of a series that was picked by name, and otherwise the file's.</summary>
    public override string Title => IsNamedByColumn ? Series.Name : base.Title;

    public bool IsNamedByColumn { get; init; }

    /// <summary>Returns made from prices are in percent. Given ones are in units that only the user knows.</summary>
    public string Units => Series.Kind == SeriesKind.Prices ? " in percent" : "";

    /// <summary>What to call the steps of the series.</summary>
    public string Periods =>
        Returns.Dates is [var first, _, .., var last] dates && (last - first).TotalDays / dates.Count is < 0.8 or > 2 ? "periods" : "days";

    public string Amount(double value) => Series.Kind == SeriesKind.Prices ? $"{value:0.00}%" : RiskOutput.Amount(value);

    public string DayName(int index) => Returns.Dates.Count > 0 ? Returns.Labels[index] : $"day {index + 1}";

    public override string Describe(string fileName) =>
        Terminal.Printable($"{fileName}: column '{Series.Name}', read as {Series.Kind.ToName()}")
        + (Series.KindWasDetected ? " (detected)" : "")
        + (Series.FirstDate is null ? "" : $", {Series.FirstDate} to {Series.LastDate}");

    public static string Describe(SeriesSummary series, SvModel model) =>
        $"{series.Observations} returns used, {series.Missing} missing; {series.Zeros} exactly zero"
        + (series.Zeros == 0 ? "" : model.KeepZeros ? " (kept)" : " (counted as missing)")
        + (model.Demean ? $"; mean {series.RemovedMean:G4} removed" : "");

    /// <summary>How <paramref name="model"/> reads the returns, for a command that has no fit to ask. Any doubts become warnings.</summary>
    public SeriesSummary Screen(SvModel model, Terminal terminal)
    {
        PreparedSeries series = Use(model.Prepare);
        terminal.Warn(FitWarnings.OfReturns(model, series));
        return series.Summary;
    }

    /// <summary>Runs a library call on the returns, and names the file and row if the library refuses them.</summary>
    public T Use<T>(Func<ReadOnlySpan<double>, T> call)
    {
        try
        {
            return call(Returns.Values);
        }
        catch (SeriesException error)
        {
            string row = error.Index is { } index ? $", line {Returns.LineOf(index)}" : "";
            throw new DataFileException($"{File.Name}, column '{Series.Name}'{row}: {error.Message}");
        }
    }

    public override void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStartObject("input");
        json.WriteString("column", Series.Name);
        json.WriteString("kind", Series.Kind.ToName());
        json.WriteString("firstDate", Series.FirstDate);
        json.WriteString("lastDate", Series.LastDate);
        json.WriteEndObject();
    }
}
