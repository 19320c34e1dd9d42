using System.Text.Json;

namespace SvFast.Parameters;

/// <summary>Parameter values as a JSON object, under the names that they have everywhere. One that is absent is zero.</summary>
internal static class ParametersJson
{
    private const string Mixture = "errorMixture", Weights = "weights", Means = "means", Variances = "variances";

    public static void Write(Utf8JsonWriter json, SvParameters values)
    {
        json.WriteStartObject();
        foreach (Parameter parameter in values.Shown())
        {
            json.WriteNumber(parameter.Name, values[parameter]);
        }

        if (values.ErrorMixture is { } mixture)
        {
            json.WritePropertyName(Mixture);
            Write(json, mixture);
        }

        json.WriteEndObject();
    }

    public static void Write(Utf8JsonWriter json, ErrorMixture mixture)
    {
        json.WriteStartObject();
        WriteNumbers(json, Weights, mixture.Weights);
        WriteNumbers(json, Means, mixture.Means);
        WriteNumbers(json, Variances, mixture.Variances);
        json.WriteEndObject();
    }

    public static SvParameters ReadParameters(JsonElement json)
    {
        SvParameters values = default;
        foreach (JsonProperty member in json.EnumerateObject())
        {
            values = member.Name.Equals(Mixture, StringComparison.OrdinalIgnoreCase)
                ? values with { ErrorMixture = member.Value.ValueKind == JsonValueKind.Null ? null : ReadMixture(member.Value) }
                : values.With(member.Name.ToLowerInvariant(), member.Value.GetDouble());
        }

        return values;
    }

    public static ErrorMixture ReadMixture(JsonElement json) =>
        new(ReadNumbers(json, Weights), ReadNumbers(json, Means), ReadNumbers(json, Variances));

    private static double[] ReadNumbers(JsonElement json, string name) =>
        [.. json.GetProperty(name).EnumerateArray().Select(number => number.GetDouble())];

    private static void WriteNumbers(Utf8JsonWriter json, string name, ReadOnlySpan<double> numbers)
    {
        json.WriteStartArray(name);
        foreach (double number in numbers)
        {
            json.WriteNumberValue(number);
        }

        json.WriteEndArray();
    }
}
