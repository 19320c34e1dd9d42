using System.Buffers;
using System.Text;
using System.Text.Json;
using SvFast.Data.Writing;
using SvFast.Parameters;

namespace SvFast.Data.Books;

/// <summary>A tick in a book's state. For a fit without dates, <paramref name="Data"/> is the fingerprint of its series.</summary>
internal readonly record struct JournalEntry(TickLine Line, string? Data);

/// <summary>
/// A book's state: the ticks since its fits, as lines of JSON that are only ever appended. Each ends with its own checksum, so a line that
/// a kill cut short is known. docs/file-formats.md describes it.
/// </summary>
internal sealed class TickJournal : IDisposable
{
    private const string Format = "svfast-book";
    private const int Version = 1, BytesPerTick = 256, ChecksumDigits = 16;

    private readonly string _path;
    private readonly FileStream _file;
    private readonly ArrayBufferWriter<byte> _pending;
    private readonly Utf8JsonWriter _json;

    /// <summary>Replaces the file by one with these entries, and makes room for a day's ticks of so many series.</summary>
    public TickJournal(string path, IEnumerable<JournalEntry> entries, int series)
    {
        _path = path;
        _pending = new(BytesPerTick * (series + 32));
        _json = new(_pending);
        _pending.Write(Encoding.UTF8.GetBytes($$"""{"format":"{{Format}}","version":{{Version}}}""" + "\n"));
        foreach (JournalEntry entry in entries)
        {
            Append(entry);
        }

        AtomicFile.Write(path, stream => stream.Write(_pending.WrittenSpan));
        SavedLength = _pending.WrittenCount;
        _pending.ResetWrittenCount();
        _file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0);
    }

    /// <summary>The bytes that are known to be on disk.</summary>
    public long SavedLength { get; private set; }

    private static ReadOnlySpan<byte> ChecksumStart => ",\"checksum\":\""u8;

    /// <summary>Each series' ticks. A file that does not exist has none.</summary>
    public static Dictionary<string, SavedTicks> Read(string path)
    {
        Dictionary<string, SavedTicks> ticks = [];
        ReadOnlySpan<byte> rest = ReadAll(path);
        rest = rest[(rest.IndexOf((byte)'\n') + 1)..];

        // What follows the last line end was never confirmed as saved.
        for (int number = 2; rest.IndexOf((byte)'\n') is >= 0 and int length; number++, rest = rest[(length + 1)..])
        {
            JournalEntry entry = ReadEntry(rest[..length].TrimEnd((byte)'\r'))
                ?? throw new DataFileException($"{path}, line {number}: has been changed since it was saved; restore it from a copy.");
            ticks[entry.Line.Series!] = (ticks.GetValueOrDefault(entry.Line.Series!) ?? new([])).After(entry);
        }

        return ticks;
    }

    /// <summary>Adds an entry to those that the next <see cref="Save"/> writes.</summary>
    public void Append(in JournalEntry entry)
    {
        int start = _pending.WrittenCount;
        _json.Reset();
        _json.WriteStartObject();
        TickJson.Write(_json, entry.Line);
        if (entry.Data is not null)
        {
            _json.WriteString("data", entry.Data);
        }

        _json.Flush();
        Span<byte> checksum = stackalloc byte[ChecksumDigits];
        Fingerprint.Write(_pending.WrittenSpan[start..], checksum);
        _pending.Write(ChecksumStart);
        _pending.Write(checksum);
        _pending.Write("\"}\n"u8);
    }

    /// <summary>Puts the new entries on disk. If that fails they are kept, and the next call writes them in the same place.</summary>
    public void Save()
    {
        if (_pending.WrittenCount == 0)
        {
            return;
        }

        try
        {
            _file.Position = SavedLength;
            _file.Write(_pending.WrittenSpan);
            Disk.Sync(_file);
        }
        catch (Exception error) when (Disk.IsFailure(error))
        {
            DropUnsavedBytes();
            throw Disk.CannotWrite(_path, Guard.Describe(error));
        }

        SavedLength += _pending.WrittenCount;
        _pending.ResetWrittenCount();
    }

    /// <summary>Keeps so many of the entries after an earlier <see cref="SavedLength"/>, and drops the rest, saved or not.</summary>
    public void Truncate(long start, int entries)
    {
        _pending.ResetWrittenCount();
        try
        {
            byte[] later = new byte[SavedLength - start];
            _file.Position = start;
            _file.ReadExactly(later);
            int kept = 0;
            for (int i = 0; i < entries; i++)
            {
                kept = Array.IndexOf(later, (byte)'\n', kept) + 1;
            }

            SavedLength = start + kept;
            _file.SetLength(SavedLength);
            Disk.Sync(_file);
        }
        catch (Exception error) when (Disk.IsFailure(error))
        {
            throw Disk.CannotWrite(_path, error.Message);
        }
    }

    public void Dispose()
    {
        _json.Dispose();
        _file.Dispose();
    }

    /// <summary>Cuts off what a failed save has left in the system's cache, which a restart would otherwise take for saved ticks.</summary>
    private void DropUnsavedBytes()
    {
        try
        {
            _file.SetLength(SavedLength);
        }
        catch (Exception error) when (Disk.IsFailure(error))
        {
            // The failure of the save is the one to report.
        }
    }

    /// <summary>The file's bytes, once its first line has shown it to be a book's state.</summary>
    private static byte[] ReadAll(string path)
    {
        try
        {
            if (!Path.Exists(path))
            {
                return [];
            }

            byte[] bytes = File.ReadAllBytes(path);
            using var header = JsonDocument.Parse(bytes.AsMemory(0, Math.Max(0, Array.IndexOf(bytes, (byte)'\n'))));
            int version = header.RootElement.Text("format") == Format ? header.RootElement.Integer("version") : throw new FormatException();
            return version <= Version
                ? bytes
                : throw new DataFileException($"{path}: has format version {version}, and this SvFast reads {Version}; upgrade SvFast.");
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or KeyNotFoundException or FormatException)
        {
            throw new DataFileException($"{path}: is not the state of a book; give one that is, or the name of a new file.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new DataFileException($"{path}: cannot be read ({error.Message.TrimEnd('.')}); give the path of a book's state.");
        }
    }

    /// <summary>The entry of a line; null if it does not match its checksum.</summary>
    private static JournalEntry? ReadEntry(ReadOnlySpan<byte> line)
    {
        int end = line.LastIndexOf(ChecksumStart);
        Span<byte> checksum = stackalloc byte[ChecksumDigits];
        Fingerprint.Write(line[..Math.Max(0, end)], checksum);
        if (end < 0 || !line[(end + ChecksumStart.Length)..].StartsWith(checksum))
        {
            return null;
        }

        using var document = JsonDocument.Parse((byte[])[.. line[..end], (byte)'}']);
        JsonElement root = document.RootElement;
        TickLine tick = TickJson.Read(root.EnumerateObject().Where(member => !member.NameEquals("data")));
        return new(tick, root.IsNull("data") ? null : root.Text("data"));
    }
}
