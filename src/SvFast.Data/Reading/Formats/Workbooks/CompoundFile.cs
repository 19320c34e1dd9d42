using System.Runtime.InteropServices;
using System.Text;

namespace SvFast.Data.Reading.Formats.Workbooks;

/// <summary>
/// The container of an xls workbook: named streams, each a chain of sectors. ExcelDataReader can open one itself, but trusts its counts and
/// takes a stream that is cut short for a whole one.
/// </summary>
internal sealed class CompoundFile
{
    // The places of the header's fields.
    private const int SectorShift = 30, TableSectorCount = 44, DirectoryStart = 48, MiniTableStart = 60, IndexStart = 68, HeaderIndex = 76;

    // The size of an entry of the directory, and the places of its fields.
    private const int EntrySize = 128, NameSize = 64, EntryStart = 116, EntryLength = 120;

    private const int HeaderSize = 512, MiniSectorSize = 64, SmallestFullStream = 4096;

    private readonly byte[] _bytes, _directory;
    private readonly int _sectorSize;

    // The allocation table, which gives the sector after each.
    private readonly int[] _next;

    public CompoundFile(byte[] bytes)
    {
        _bytes = bytes;
        _sectorSize = bytes[SectorShift] is 9 or 12 ? 1 << bytes[SectorShift] : throw new InvalidDataException("No such sector size.");
        int count = BitConverter.ToInt32(bytes, TableSectorCount);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, bytes.Length / _sectorSize);

        // The header lists the table's first sectors. Each sector that lists more ends with the number of the next such.
        List<int> tableSectors = [.. Integers(bytes.AsSpan(HeaderIndex..HeaderSize))];
        for (int index = BitConverter.ToInt32(bytes, IndexStart); tableSectors.Count < count; index = Integers(Sector(index))[^1])
        {
            tableSectors.AddRange(Integers(Sector(index))[..^1]);
        }

        _next = [.. tableSectors.Take(count).SelectMany(sector => Integers(Sector(sector)).ToArray())];
        _directory = ReadChain(BitConverter.ToInt32(bytes, DirectoryStart), int.MaxValue);
        if (_directory.Length == 0 || _directory.Length % _sectorSize != 0)
        {
            throw new EndOfStreamException();
        }
    }

    public static ReadOnlySpan<byte> Mark => [0xD0, 0xCF, 0x11, 0xE0];

    /// <summary>The stream of that name, or null.</summary>
    public byte[]? Read(string name)
    {
        for (int entry = EntrySize; entry + EntrySize <= _directory.Length; entry += EntrySize)
        {
            if (Encoding.Unicode.GetString(_directory, entry, NameSize).Split('\0')[0].Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                int start = BitConverter.ToInt32(_directory, entry + EntryStart);
                int length = BitConverter.ToInt32(_directory, entry + EntryLength);
                byte[] stream = length < SmallestFullStream ? ReadSmall(start, length) : ReadChain(start, length);
                return stream.Length == length ? stream : throw new EndOfStreamException();
            }
        }

        return null;
    }

    private static ReadOnlySpan<int> Integers(ReadOnlySpan<byte> bytes) => MemoryMarshal.Cast<byte, int>(bytes);

    private static byte[] ReadChain(ReadOnlySpan<byte> sectors, int sectorSize, ReadOnlySpan<int> next, int first, int longest)
    {
        using MemoryStream stream = new(longest <= sectors.Length ? longest : 0);
        for (int sector = first; sector >= 0 && stream.Length < longest; sector = next[sector])
        {
            // Only a chain that runs in a circle is longer than the file. Some writers do not fill the last sector.
            ArgumentOutOfRangeException.ThrowIfGreaterThan(stream.Length, sectors.Length);
            ReadOnlySpan<byte> rest = sectors[checked(sector * sectorSize)..];
            ArgumentOutOfRangeException.ThrowIfZero(rest.Length);
            stream.Write(rest[..(int)Math.Min(Math.Min(rest.Length, sectorSize), longest - stream.Length)]);
        }

        return stream.Length == stream.Capacity ? stream.GetBuffer() : stream.ToArray();
    }

    private byte[] ReadChain(int first, int longest) => ReadChain(_bytes.AsSpan(_sectorSize), _sectorSize, _next, first, longest);

    // Small streams share the stream of the directory's first entry, in small sectors with a table of their own.
    private byte[] ReadSmall(int first, int length)
    {
        byte[] sectors = ReadChain(BitConverter.ToInt32(_directory, EntryStart), int.MaxValue);
        byte[] next = ReadChain(BitConverter.ToInt32(_bytes, MiniTableStart), int.MaxValue);
        return ReadChain(sectors, MiniSectorSize, Integers(next), first, length);
    }

    private ReadOnlySpan<byte> Sector(int number) => _bytes.AsSpan(checked((number + 1) * _sectorSize), _sectorSize);
}
