using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace SvFast.Data.Reading.Formats;

/// <summary>The files of a zip archive. Only those that are asked for are unpacked, in memory, and count against the limit.</summary>
internal sealed class ZipContent : IDisposable
{
    // The places of two fields in a file's record in the archive's directory.
    private const int MethodOffset = 10, ChecksumOffset = 16;

    private readonly byte[] _bytes;
    private readonly ReadContext _context;
    private readonly ZipArchive _archive;
    private readonly Dictionary<string, ZipArchiveEntry> _files = new(StringComparer.OrdinalIgnoreCase);
    private long _unpacked;

    private ZipContent(byte[] bytes, ReadContext context)
    {
        _bytes = bytes;
        _context = context;
        _archive = new ZipArchive(new MemoryStream(bytes));
        foreach (ZipArchiveEntry entry in _archive.Entries.Where(entry => entry.Length > 0))
        {
            string name = entry.FullName.Replace('\\', '/').TrimStart('/');
            _files.TryAdd(name, entry);
            Names.Add(name);
        }
    }

    /// <summary>The paths of the files that are not empty.</summary>
    public List<string> Names { get; } = [];

    private static ReadOnlySpan<byte> DirectoryRecord => [0x50, 0x4B, 0x01, 0x02];

    public static bool Marks(ReadOnlySpan<byte> bytes) => bytes is [0x50, 0x4B, 0x03, 0x04, ..] or [0x50, 0x4B, 0x05, 0x06, ..];

    public static ZipContent Open(byte[] bytes, ReadContext context)
    {
        Limits.Check(bytes.AsSpan().Count(DirectoryRecord), Limits.Parts, "files in an archive", context);
        return FileContent.UnlessDamaged("zip or xlsx", context, () => new ZipContent(bytes, context));
    }

    public bool Has(string name) => _files.ContainsKey(name);

    public byte[] Read(string name)
    {
        ZipArchiveEntry entry = _files[name];
        if (entry.IsEncrypted)
        {
            throw _context.NotRead("a zip archive with a password", "Unpack it first.");
        }

        // The stream of an entry ends at the length that the directory gives, so that a false one unpacks no more.
        Limits.Check(entry.Length, Limits.Bytes, "bytes", _context);
        Limits.Check(_unpacked += entry.Length, Limits.Bytes, "bytes", _context);
        using Stream stream = OpenEntry(entry);
        byte[] content = StreamBytes.Load(stream, entry.Length, _context);
        return Crc32.HashToUInt32(content) == entry.Crc32 ? content : throw new InvalidDataException("A checksum does not match.");
    }

    public void Dispose() => _archive.Dispose();

    private Stream OpenEntry(ZipArchiveEntry entry)
    {
        try
        {
            return entry.Open();
        }
        catch (InvalidDataException) when (HasOtherMethod(entry))
        {
            throw _context.NotRead("a zip archive packed by a method other than deflate", "Unpack it first.");
        }
    }

    // ZipArchive does not show an entry's method, and throws the same exception for one that it lacks as for damage.
    private bool HasOtherMethod(ZipArchiveEntry entry)
    {
        const int Stored = 0, Deflate = 8, Deflate64 = 9;
        for (ReadOnlySpan<byte> rest = _bytes; rest.IndexOf(DirectoryRecord) is >= 0 and int start; rest = rest[(start + 1)..])
        {
            if (BinaryPrimitives.ReadUInt32LittleEndian(rest[(start + ChecksumOffset)..]) == entry.Crc32)
            {
                return BinaryPrimitives.ReadUInt16LittleEndian(rest[(start + MethodOffset)..]) is not (Stored or Deflate or Deflate64);
            }
        }

        return false;
    }
}
