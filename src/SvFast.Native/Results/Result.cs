using System.Buffers;
using System.Text.Json;
using SvFast.Data.Writing;
using SvFast.Parameters;

namespace SvFast.Native.Results;

/// <summary>Anything that the caller can read: as a JSON object, and as tables of numbers.</summary>
/// <param name="kind">What it is, in the JSON.</param>
internal abstract class Result(string kind)
{
    /// <summary>Each makes its table on demand, from the index that the caller gives.</summary>
    public Dictionary<string, Func<int, Table>> Tables { get; } = [];

    public abstract IEnumerable<string> Warnings { get; }

    /// <summary>A JSON document in UTF-8.</summary>
    public static byte[] Json(Action<Utf8JsonWriter> write)
    {
        ArrayBufferWriter<byte> buffer = new();
        using (Utf8JsonWriter json = new(buffer, JsonExtensions.Indented with { Indented = false }))
        {
            write(json);
        }

        return buffer.WrittenSpan.ToArray();
    }

    public byte[] ToJson() => Json(json =>
    {
        json.WriteStartObject();
        json.WriteString("kind", kind);
        WriteMembers(json);
        json.WriteStrings("tables", Tables.Keys);
        json.WriteStrings("warnings", Warnings.Distinct());
        json.WriteEndObject();
    });

    public Table GetTable(string name, int index) => Tables.TryGetValue(name, out Func<int, Table>? make)
        ? make(index)
        : throw Guard.Argument(
            nameof(name), $"This {kind} has no table '{name}'; it has {Guard.List([.. Tables.Keys.DefaultIfEmpty("none")])}.");

    protected abstract void WriteMembers(Utf8JsonWriter json);
}
