using System.Buffers;
using System.Text;
using System.Text.Json;

namespace SvFast.Data.Writing;

/// <summary>
/// The envelope of every saved file: a JSON object that opens with its format and version and ends with a checksum. The checksum is
/// taken over names and values, so it survives a change of layout or line ends and catches a change of content.
/// </summary>
/// <param name="Name">The value of <c>format</c>.</param>
/// <param name="Version">The version that is written.</param>
/// <param name="Description">What a user calls such a file.</param>
internal sealed record SavedFormat(string Name, int Version, string Description)
{
    private const string ChecksumName = "checksum";

    /// <summary>The newest version that can be read.</summary>
    public int NewestVersion { get; init; } = Version;

    public void Write(Stream stream, Action<Utf8JsonWriter> writeMembers)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArrayBufferWriter<byte> buffer = new();
        using (Utf8JsonWriter json = new(buffer, JsonExtensions.Indented))
        {
            json.WriteStartObject();
            json.WriteString("format", Name);
            json.WriteNumber("version", Version);
            writeMembers(json);
            json.Flush();

            // The object is still open. A closing brace is added for the checksum, whose parser needs a complete document.
            json.WriteString(ChecksumName, Checksum([.. buffer.WrittenSpan, (byte)'}']));
            json.WriteEndObject();
        }

        stream.Write(buffer.WrittenSpan);
        stream.WriteByte((byte)'\n');
    }

    /// <summary>The format at the oldest version that can hold a model, so that older releases read all that they can.</summary>
    public SavedFormat For(SvModel model) => this with { Version = Math.Max(Version, ModelJson.VersionOf(model)) };

    public void Save(string path, Action<Utf8JsonWriter> writeMembers) => AtomicFile.Write(path, stream => Write(stream, writeMembers));

    /// <summary>Whether a file has this format's name in it. False for a pipe, which could not be read a second time.</summary>
    public bool IsNamedIn(string path)
    {
        try
        {
            return new FileInfo(path) is { Exists: true, Length: > 0 }
                && File.ReadLines(path).Any(line => line.Contains($"\"{Name}\"", StringComparison.Ordinal));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return false;
        }
    }

    public T Load<T>(string path, Func<JsonElement, T> read)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        try
        {
            using FileStream stream = File.OpenRead(path);
            return Read(stream, path, read);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string reason =
                Directory.Exists(path) ? "is a folder" : File.Exists(path) ? $"cannot be read ({error.Message})" : "does not exist";
            throw new DataFileException($"{path}: {reason}; give the path of a {Description}.");
        }
    }

    public T Read<T>(Stream stream, Func<JsonElement, T> read) => Read(stream, "The stream", read);

    /// <summary><paramref name="source"/> is what an error message calls the stream.</summary>
    private T Read<T>(Stream stream, string source, Func<JsonElement, T> read)
    {
        // Through a text reader, for the byte-order mark or the UTF-16 that an editor or a shell may have introduced.
        using StreamReader text = new(stream, Encoding.UTF8, detectEncodingFromByteOrderMarks: true, leaveOpen: true);
        byte[] bytes = Encoding.UTF8.GetBytes(text.ReadToEnd());
        try
        {
            using var document = JsonDocument.Parse(bytes);
            JsonElement root = document.RootElement;
            if (!root.TryGetProperty("format", out JsonElement format) || !format.ValueEquals(Name))
            {
                throw new DataFileException($"{source}: is not a {Description}; give a file that SvFast saved as one.");
            }

            int version = root.Integer("version");
            if (version > NewestVersion)
            {
                throw new DataFileException(
                    $"{source}: has format version {version}, and this SvFast reads up to {NewestVersion}; upgrade SvFast.");
            }

            return root.Text(ChecksumName) == Checksum(bytes)
                ? read(root)
                : throw new DataFileException($"{source}: has been changed since it was saved; restore it from a copy, or make it again.");
        }
        catch (Exception error) when (
            error is JsonException or InvalidOperationException or KeyNotFoundException or FormatException or ArgumentException)
        {
            throw new DataFileException(
                $"{source}: is cut short, damaged or not a {Description}; restore it from a copy, or make it again.");
        }
    }

    private static string Checksum(ReadOnlySpan<byte> document)
    {
        Fingerprint hash = new();
        Utf8JsonReader reader = new(document);
        while (reader.Read())
        {
            if (reader is { TokenType: JsonTokenType.PropertyName, CurrentDepth: 1 } && reader.ValueTextEquals(ChecksumName))
            {
                reader.Skip();
                continue;
            }

            hash.Add((byte)reader.TokenType);
            if (reader.TokenType is JsonTokenType.PropertyName or JsonTokenType.String)
            {
                hash.Add(reader.GetString());
            }
            else if (reader.TokenType == JsonTokenType.Number)
            {
                hash.Add(reader.GetDouble());
            }
        }

        return hash.ToString();
    }
}
