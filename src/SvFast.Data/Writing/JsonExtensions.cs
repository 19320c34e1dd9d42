using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace SvFast.Data.Writing;

/// <summary>The JSON conventions of every file and command: null for what is absent or undefined, and enumerations in kebab case.</summary>
internal static class JsonExtensions
{
    public static JsonWriterOptions Indented =>
        new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string ToName<T>(this T value)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public static T FromName<T>(string name)
        where T : struct, Enum => Enum.GetValues<T>().Single(value => value.ToName() == name);

    public static void WriteOptional(this Utf8JsonWriter json, string name, double? value)
    {
        json.WritePropertyName(name);
        WriteOptionalValue(json, value ?? double.NaN);
    }

    /// <summary>An array of numbers on one line.</summary>
    public static void WriteNumbers(this Utf8JsonWriter json, string name, ReadOnlySpan<double> values)
    {
        json.WritePropertyName(name);
        json.WriteNumbersValue(values);
    }

    public static void WriteNumbersValue(this Utf8JsonWriter json, ReadOnlySpan<double> values)
    {
        ArrayBufferWriter<byte> buffer = new();
        using (Utf8JsonWriter line = new(buffer))
        {
            line.WriteStartArray();
            foreach (double value in values)
            {
                WriteOptionalValue(line, value);
            }

            line.WriteEndArray();
        }

        json.WriteRawValue(buffer.WrittenSpan, skipInputValidation: true);
    }

    public static void WriteNamedNumbers(this Utf8JsonWriter json, string name, IEnumerable<(string Name, double Value)> values)
    {
        json.WriteStartObject(name);
        foreach ((string key, double value) in values)
        {
            json.WriteNumber(key, value);
        }

        json.WriteEndObject();
    }

    public static void WriteStrings(this Utf8JsonWriter json, string name, IEnumerable<string> values)
    {
        json.WriteStartArray(name);
        foreach (string value in values)
        {
            json.WriteStringValue(value);
        }

        json.WriteEndArray();
    }

    /// <summary>An array with an object for each item.</summary>
    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeMembers)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
        {
            json.WriteStartObject();
            writeMembers(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public static double Number(this JsonElement parent, string name) => parent.GetProperty(name).GetDouble();

    public static int Integer(this JsonElement parent, string name) => parent.GetProperty(name).GetInt32();

    public static string Text(this JsonElement parent, string name) => parent.GetProperty(name).GetString() ?? throw new FormatException();

    public static double? OptionalNumber(this JsonElement parent, string name) => parent.IsNull(name) ? null : parent.Number(name);

    public static int? OptionalInteger(this JsonElement parent, string name) => parent.IsNull(name) ? null : parent.Integer(name);

    public static T? OptionalName<T>(this JsonElement parent, string name)
        where T : struct, Enum => parent.IsNull(name) ? null : FromName<T>(parent.Text(name));

    /// <summary>Whether a member is null or, as one that only some models have may be, absent.</summary>
    public static bool IsNull(this JsonElement parent, string name) =>
        !parent.TryGetProperty(name, out JsonElement member) || member.ValueKind == JsonValueKind.Null;

    public static double[] Numbers(this JsonElement parent, string name) =>
        [.. parent.GetProperty(name).EnumerateArray().Select(item => item.ValueKind == JsonValueKind.Null ? double.NaN : item.GetDouble())];

    public static Dictionary<string, double> NamedNumbers(this JsonElement parent, string name) =>
        parent.GetProperty(name).EnumerateObject().ToDictionary(one => one.Name, one => one.Value.GetDouble());

    public static string[] Strings(this JsonElement parent, string name) =>
        [.. parent.GetProperty(name).EnumerateArray().Select(item => item.ToString())];

    private static void WriteOptionalValue(Utf8JsonWriter json, double value)
    {
        if (double.IsFinite(value))
        {
            json.WriteNumberValue(value);
        }
        else
        {
            json.WriteNullValue();
        }
    }
}
