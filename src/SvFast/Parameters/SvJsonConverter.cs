using System.Text.Json;
using System.Text.Json.Serialization;
using SvFast.Parameters;

namespace SvFast;

/// <summary>
/// Converts <see cref="SvParameters"/> and <see cref="ErrorMixture"/> to and from JSON, as in <c>{"mu":0,"phi":0.97,"sigma":0.15}</c>. Both
/// types name it, so there is nothing to register. It uses no reflection, and is public so that a source-generated context can make it.
/// </summary>
public sealed class SvJsonConverter : JsonConverterFactory
{
    /// <inheritdoc/>
    public override bool CanConvert(Type typeToConvert) => typeToConvert == typeof(SvParameters) || typeToConvert == typeof(ErrorMixture);

    /// <inheritdoc/>
    public override JsonConverter? CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
        typeToConvert == typeof(SvParameters) ? new Converter<SvParameters>(ParametersJson.ReadParameters, ParametersJson.Write)
        : typeToConvert == typeof(ErrorMixture) ? new Converter<ErrorMixture>(ParametersJson.ReadMixture, ParametersJson.Write)
        : null;

    private sealed class Converter<T>(Func<JsonElement, T> read, Action<Utf8JsonWriter, T> write) : JsonConverter<T>
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            try
            {
                return read(JsonElement.ParseValue(ref reader));
            }
            catch (Exception error) when (error is ArgumentException or InvalidOperationException or KeyNotFoundException)
            {
                throw new JsonException($"The JSON is not a valid {typeof(T).Name}: {error.Message}", error);
            }
        }

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) => write(writer, value);
    }
}
