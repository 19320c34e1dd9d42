using System.Text.Json;
using SvFast.DataChecks;

namespace SvFast.Data.Writing;

/// <summary>Where a series stands, in a saved fit or filter. What is unknown or zero is left out.</summary>
internal static class SeriesEndJson
{
    public static void Write(Utf8JsonWriter json, in SeriesEnd end)
    {
        if (end.Date is { } date)
        {
            json.WriteString("lastDate", IsoDate.Format(date));
        }

        if (end.Calendar is { } calendar)
        {
            json.WriteStartObject("calendar");
            json.WriteNumber("spacing", calendar.Spacing);
            json.WriteNumber("weekdays", calendar.Weekdays);
            json.WriteNumber("longestClosure", calendar.LongestClosure);
            json.WriteOptional("periodsPerYear", calendar.PeriodsPerYear);
            json.WriteEndObject();
        }

        WriteUnlessZero(json, "lastPrice", end.Price ?? 0);
        if (end.IsPriceStale)
        {
            json.WriteBoolean("stalePrice", true);
        }

        WriteUnlessZero(json, "trustedPrice", end.TrustedPrice ?? 0);
        WriteUnlessZero(json, "undatedDays", end.UndatedDays);
        WriteUnlessZero(json, "haltedDays", end.HaltedDays);
        WriteUnlessZero(json, "unchangedDays", end.UnchangedDays);
    }

    public static SeriesEnd Read(JsonElement root) => new()
    {
        Date = root.IsNull("lastDate") ? null : IsoDate.Parse(root.Text("lastDate")) ?? throw new FormatException(),
        Calendar = root.TryGetProperty("calendar", out JsonElement json)
            ? new(json.Number("spacing"), json.Integer("weekdays"), json.Integer("longestClosure"), json.OptionalNumber("periodsPerYear"))
            : null,
        Price = root.OptionalNumber("lastPrice"),
        IsPriceStale = !root.IsNull("stalePrice"),
        TrustedPrice = root.OptionalNumber("trustedPrice"),
        UndatedDays = root.OptionalInteger("undatedDays") ?? 0,
        HaltedDays = root.OptionalInteger("haltedDays") ?? 0,
        UnchangedDays = root.OptionalInteger("unchangedDays") ?? 0,
    };

    private static void WriteUnlessZero(Utf8JsonWriter json, string name, double value)
    {
        if (value != 0)
        {
            json.WriteNumber(name, value);
        }
    }
}
