using System.Text.Json;
using SvFast.Data.Writing;

namespace SvFast.Data.Batches;

/// <summary>
/// A series' row on disk. It is written after the fit, and is what makes the series count as finished. It also holds the fit's default
/// filter, so that a book opens without reading the fits.
/// </summary>
internal static class RowFile
{
    private static readonly SavedFormat Format = new("svfast-batch-row", 1, "row of a batch");

    public static void Save(Layout layout, Manifest manifest, Manifest.Entry entry, BatchRow row, VolatilityFilter? filter) =>
        Format.Save(layout.Row(entry), json =>
        {
            json.WriteString("series", row.Series);
            json.WriteString("stamp", manifest.Stamp);
            json.WriteString("data", entry.Data);
            json.WriteNumber("fitBytes", FitBytes(layout, entry));
            json.WriteString("status", row.Status);
            json.WriteBoolean("converged", row.Converged);
            json.WriteString("sampler", row.Sampler?.ToName());
            json.WriteString("kind", row.Kind.ToName());
            json.WriteString("lastDate", row.LastDate);
            json.WriteNamedNumbers("values", row.Values.Select(one => (one.Key, one.Value)));
            json.WriteStrings("warnings", row.Warnings);
            if (filter is not null)
            {
                json.WriteStartObject("filter");
                FilterJson.Write(json, filter);
                json.WriteEndObject();
            }
        });

    /// <summary>
    /// The row, and if asked any filter. The row is null if it is absent, damaged, from other data or settings, or has lost its fit, so
    /// that it is made again.
    /// </summary>
    public static (BatchRow? Row, VolatilityFilter? Filter) TryLoad(Layout layout, Manifest manifest, Manifest.Entry entry, bool withFilter)
    {
        (BatchRow?, VolatilityFilter?) Read(JsonElement root) =>
            root.Text("stamp") != manifest.Stamp || root.Text("data") != entry.Data || root.Number("fitBytes") != FitBytes(layout, entry)
                ? default
                : (ReadRow(root), withFilter && root.TryGetProperty("filter", out JsonElement filter) ? FilterJson.Read(filter) : null);
        try
        {
            return File.Exists(layout.Row(entry)) ? Format.Load(layout.Row(entry), Read) : default;
        }
        catch (DataFileException)
        {
            return default;
        }
    }

    private static BatchRow ReadRow(JsonElement root) => new()
    {
        Series = root.Text("series"),
        Status = root.Text("status"),
        Converged = root.GetProperty("converged").GetBoolean(),
        Sampler = root.OptionalName<Sampler>("sampler"),
        Kind = JsonExtensions.FromName<SeriesKind>(root.Text("kind")),
        LastDate = root.GetProperty("lastDate").GetString(),
        Values = root.NamedNumbers("values"),
        Warnings = root.Strings("warnings"),
    };

    private static long FitBytes(Layout layout, Manifest.Entry entry) =>
        new FileInfo(layout.Fit(entry)) is { Exists: true } fit ? fit.Length : 0;
}
