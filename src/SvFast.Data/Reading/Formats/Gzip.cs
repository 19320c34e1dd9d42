using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace SvFast.Data.Reading.Formats;

/// <summary>Unpacks a gzip file of one or more members, and makes sure that the last of them is whole.</summary>
internal static class Gzip
{
    private const int TrailerLength = 8;

    /// <summary>The most that deflate can shrink anything.</summary>
    private const int HighestRatio = 1032;

    /// <summary>How many empty members may end a file. The block-wise form of gzip writes one.</summary>
    private const int MostEmptyMembers = 16;

    private static ReadOnlySpan<byte> MemberStart => [0x1F, 0x8B, 0x08];

    public static bool Marks(ReadOnlySpan<byte> bytes) => bytes.StartsWith(MemberStart[..2]);

    public static byte[] Unpack(byte[] packed, ReadContext context) => FileContent.UnlessDamaged("gzip", context, () =>
    {
        context.Notes.Add("Compression: gzip.");
        uint lastSize = BinaryPrimitives.ReadUInt32LittleEndian(packed.AsSpan(^sizeof(uint)));
        bool isPlausible = lastSize <= Math.Min(Limits.Bytes, (long)HighestRatio * packed.Length);
        using GZipStream gzip = new(new MemoryStream(packed), CompressionMode.Decompress);
        byte[] bytes = StreamBytes.Load(gzip, isPlausible ? lastSize : 0, context);
        return IsWhole(packed, bytes) ? bytes : throw context.Damaged("gzip");
    });

    // GZipStream checks each member that it finishes, but stops in silence where a file is cut short or the next member is garbled.
    private static bool IsWhole(ReadOnlySpan<byte> packed, ReadOnlySpan<byte> unpacked)
    {
        for (int empty = 0; empty <= MostEmptyMembers; empty++)
        {
            // Tapes and some servers pad a file. The trailer itself may end in bytes that look like padding.
            int content = packed.TrimEnd("\0\r\n"u8).Length;
            for (int end = Math.Max(content, TrailerLength); end <= Math.Min(packed.Length, content + TrailerLength); end++)
            {
                if (IsTrailerOf(packed[(end - TrailerLength)..end], unpacked))
                {
                    return true;
                }
            }

            // An empty member has a trailer of zeros, after a last block of fixed codes or a stored one.
            bool endsEmpty = (packed[..content].EndsWith((byte)0x03) && packed.Length > content + TrailerLength)
                || (packed[..content] is [.., 0x01, 0x00, 0x00, 0xFF, 0xFF] && packed.Length >= content + TrailerLength);
            int start = packed.LastIndexOf(MemberStart);
            if (!endsEmpty || start <= 0)
            {
                return endsEmpty && unpacked.IsEmpty;
            }

            packed = packed[..start];
        }

        return false;
    }

    private static bool IsTrailerOf(ReadOnlySpan<byte> trailer, ReadOnlySpan<byte> unpacked)
    {
        int size = BinaryPrimitives.ReadInt32LittleEndian(trailer[sizeof(uint)..]);
        return size > 0 && size <= unpacked.Length
            && Crc32.HashToUInt32(unpacked[^size..]) == BinaryPrimitives.ReadUInt32LittleEndian(trailer);
    }
}
