using System.Text.Json;
using SvFast.Data;
using SvFast.Data.Writing;

namespace SvFast.Cli;

/// <summary>The one series that a command works on, and how it was read.</summary>
internal sealed record Input(SeriesFile File, Series Series, ReturnSeries Returns)
{
    /// <summary>The column and its kind, which a command always says.</summary>
    public string Description =>
        Terminal.Printable($"{File.Name}: column '{Series.Name}', read as {Series.Kind.ToName()}")
        + (Series.KindWasDetected ? " (detected)" : "")
        + (Series.FirstDate is null ? "" : $", {Series.FirstDate} to {Series.LastDate}");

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

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStartObject("input");
        json.WriteString("column", Series.Name);
        json.WriteString("kind", Series.Kind.ToName());
        json.WriteString("firstDate", Series.FirstDate);
        json.WriteString("lastDate", Series.LastDate);
        json.WriteEndObject();
    }
}
