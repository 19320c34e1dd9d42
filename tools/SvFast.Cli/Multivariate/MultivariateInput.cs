using System.Text.Json;
using SvFast.Cli.Analyses;
using SvFast.Data;
using SvFast.Data.Writing;
using SvFast.Parameters;

namespace SvFast.Cli.Multivariate;

/// <summary>The several series that a command works on, and how they were read.</summary>
internal sealed record MultivariateInput(SeriesFile File, Series[] Series, ReturnMatrix Returns) : Input(File)
{
    public override int Days => Returns.Days;

    public override IReadOnlyList<DateTime> Dates => Returns.Dates;

    public override IReadOnlyList<string> Labels => field ??= DayLabels.Of(Dates, Days);

    public override string Describe(string fileName) =>
        Terminal.Printable($"{fileName}: {Series.Length} series ({Guard.List(Returns.Names)}), read as ")
        + string.Join(" and ", Series.Select(series => series.Kind.ToName()).Distinct())
        + (Series[0].KindWasDetected ? " (detected)" : "")
        + (Dates.Count == 0 ? "" : $", {Labels[0]} to {Labels[^1]}");

    /// <summary>Runs a library call on the returns, and names the file and day if the library refuses them.</summary>
    public T Use<T>(Func<ReturnMatrix, T> call)
    {
        try
        {
            return call(Returns);
        }
        catch (SeriesException error)
        {
            throw new DataFileException($"{File.Name}{(error.Index is { } day ? $", day {Labels[day]}" : "")}: {error.Message}");
        }
    }

    public override void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStartObject("input");
        json.WriteStrings("columns", Returns.Names);
        json.WriteStrings("kinds", Series.Select(series => series.Kind.ToName()));
        json.WriteString("firstDate", Dates.Count == 0 ? null : Labels[0]);
        json.WriteString("lastDate", Dates.Count == 0 ? null : Labels[^1]);
        json.WriteEndObject();
    }
}
