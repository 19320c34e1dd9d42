using System.Text.Json;
using SvFast.Cli.Analyses;
using SvFast.Data;
using SvFast.Data.Writing;
using SvFast.Models;

namespace SvFast.Cli.Univariate;

/// <summary>The one series that a command works on, and how it was read.</summary>
internal sealed record UnivariateInput(SeriesFile File, Series Series, ReturnSeries Returns) : Input(File)
{
    public override int Days => Returns.Values.Length;

    public override IReadOnlyList<DateTime> Dates => Returns.Dates;

    public override IReadOnlyList<string> Labels => Returns.Labels;

    /// <summary>The name of a series that was picked by name, and otherwise the file's.</summary>
    public override string Title => IsNamedByColumn ? Series.Name : base.Title;

    public bool IsNamedByColumn { get; init; }

    /// <summary>Returns made from prices are in percent. Given ones are in units that only the user knows.</summary>
    protected override bool IsInPercent => Series.Kind == SeriesKind.Prices;

    public override string Describe(string fileName) =>
        Terminal.Printable($"{fileName}: column '{Series.Name}', read as {Series.Kind.ToName()}")
        + (Series.KindWasDetected ? " (detected)" : "")
        + (Series.FirstDate is null ? "" : $", {Series.FirstDate} to {Series.LastDate}");

    public IReadOnlyList<string> DateWarningsFor(SvModel model) => DateWarnings.Of(model, Returns.Values, Dates);

    /// <summary>Runs a library call on the series as a model sees it, and names the file and row if the library refuses it.</summary>
    public T Use<T>(SvModel model, Func<PreparedSeries, T> call)
    {
        try
        {
            PreparedSeries series = model.Prepare(Returns.Values, model.Specification.HasMeasure ? Returns.Measures : []);
            return call(series.WithDates(Returns.Dates, Returns.LastPrice));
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
