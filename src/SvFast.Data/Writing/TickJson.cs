using System.Globalization;
using System.Text.Json;
using SvFast.Data.Reading;
using SvFast.DataChecks;

namespace SvFast.Data.Writing;

/// <summary>A line of a stream or of a book's state: a tick, or the request to undo one.</summary>
internal readonly record struct TickLine(string? Series, Tick Tick, bool IsUndo);

/// <summary>A <see cref="TickLine"/> as a JSON object. A number that is missing is null.</summary>
internal static class TickJson
{
    private const string Example = """{"date":"2024-01-31","price":101.5} or {"return":-1.25}""";

    /// <exception cref="FormatException">The text is no such object.</exception>
    public static TickLine Parse(string text)
    {
        try
        {
            using var document = JsonDocument.Parse(text, new() { AllowDuplicateProperties = false });
            return Read(document.RootElement.EnumerateObject());
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw Refusal("is not one JSON object with distinct members");
        }
    }

    public static TickLine Read(IEnumerable<JsonProperty> members)
    {
        TickLine line = default;
        foreach (JsonProperty member in members)
        {
            line = member.Name switch
            {
                "series" => line with { Series = Name(member) },
                "undo" => line with { IsUndo = Flag(member) },
                _ => line with { Tick = With(line.Tick, member) },
            };
        }

        return line.IsUndo && line.Tick != default ? throw Refusal("has both undo and a tick") : line;
    }

    /// <summary>Writes the members, and allocates nothing.</summary>
    public static void Write(Utf8JsonWriter json, in TickLine line)
    {
        Tick tick = line.Tick;
        json.WriteString("series", line.Series);
        if (tick.Date is { } date)
        {
            Span<byte> text = stackalloc byte[32];
            date.TryFormat(text, out int length, IsoDate.FormatOf(date), CultureInfo.InvariantCulture);
            json.WriteString("date", text[..length]);
        }

        WriteIfGiven(json, "return", tick.Return);
        WriteIfGiven(json, "price", tick.Price);
        WriteIfGiven(json, "high", tick.High);
        WriteIfGiven(json, "low", tick.Low);
        WriteIfGiven(json, "measure", tick.Measure);
        WriteIfGiven(json, "days", tick.Days);
        if (line.IsUndo || tick.MissingIfFlagged)
        {
            json.WriteBoolean(line.IsUndo ? "undo" : "missingIfFlagged", true);
        }
    }

    private static void WriteIfGiven(Utf8JsonWriter json, string name, double? value)
    {
        if (value is not null)
        {
            json.WriteOptional(name, value);
        }
    }

    private static Tick With(Tick tick, JsonProperty member) => member.Name switch
    {
        "date" => tick with { Date = IsoDate.Parse(member.Value.ToString()) ?? throw Refusal("has a date that is not year-month-day") },
        "return" => tick with { Return = Number(member) },
        "price" => tick with { Price = Number(member) },
        "high" => tick with { High = Number(member) },
        "low" => tick with { Low = Number(member) },
        "measure" => tick with { Measure = Number(member) },
        "days" => tick with { Days = WholeNumber(member) },
        "missingIfFlagged" => tick with { MissingIfFlagged = Flag(member) },
        _ => throw Refusal($"has the unknown member {Wording.Quote(member.Name)}"),
    };

    // A ticker may be a number.
    private static string Name(JsonProperty member) =>
        member.Value.ValueKind is JsonValueKind.String or JsonValueKind.Number ? member.Value.ToString() : throw Refusal("names no series");

    private static bool Flag(JsonProperty member) => member.Value.ValueKind is JsonValueKind.True or JsonValueKind.False
        ? member.Value.GetBoolean()
        : throw Refusal($"has a member {member.Name} that is neither true nor false");

    private static int WholeNumber(JsonProperty member) =>
        Number(member) is var value && value == (int)value ? (int)value : throw Refusal($"has {member.Name} that are not a whole number");

    private static double Number(JsonProperty member) => member.Value.ValueKind switch
    {
        JsonValueKind.Null => double.NaN,
        JsonValueKind.Number => member.Value.GetDouble(),
        _ => throw Refusal($"has a {member.Name} that is neither a number nor null"),
    };

    private static FormatException Refusal(string fault) => new($"The line {fault}, and was skipped; send one such as {Example}.");
}
