using System.Buffers.Binary;
using System.IO.Compression;
using K4os.Compression.LZ4;
using Snappier;

namespace SvFast.Data.Reading.Formats.Parquet;

/// <summary>The compression of a column's pages, in the format's own numbering.</summary>
internal enum Codec
{
    None,
    Snappy,
    Gzip,
    Lzo,
    Brotli,
    Lz4,
    Zstd,
    Lz4Raw,
}

/// <summary>Unpacks pages, never to more than the size that their headers give.</summary>
internal static class Codecs
{
    public static ReadOnlyMemory<byte> Unpack(Codec codec, ReadOnlyMemory<byte> packed, int size)
    {
        if (codec == Codec.None || size == 0)
        {
            return codec == Codec.None ? packed : default;
        }

        byte[] bytes = new byte[size];
        int length = codec switch
        {
            Codec.Snappy => Snappy.GetUncompressedLength(packed.Span) == size ? Snappy.Decompress(packed.Span, bytes) : -1,
            Codec.Gzip => FromGzip(packed, bytes),
            Codec.Brotli => BrotliDecoder.TryDecompress(packed.Span, bytes, out int written) ? written : -1,
            Codec.Zstd => FromZstd(packed.Span, bytes),
            Codec.Lz4 when FromHadoopFrames(packed.Span, bytes) => size,
            _ => LZ4Codec.Decode(packed.Span, bytes),
        };
        return length == size ? bytes : throw new InvalidDataException("A page does not unpack to its size.");
    }

    private static int FromGzip(ReadOnlyMemory<byte> packed, byte[] bytes)
    {
        using GZipStream gzip = new(new MemoryStream(packed.ToArray()), CompressionMode.Decompress);
        return gzip.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
    }

    private static int FromZstd(ReadOnlySpan<byte> packed, Span<byte> bytes)
    {
        using ZstdSharp.Decompressor zstd = new();
        return zstd.Unwrap(packed, bytes);
    }

    // Under the older name LZ4, Hadoop puts the two sizes before each block, and other writers do not.
    private static bool FromHadoopFrames(ReadOnlySpan<byte> packed, Span<byte> bytes)
    {
        const int HeaderSize = 2 * sizeof(int);
        while (packed.Length >= HeaderSize)
        {
            uint size = BinaryPrimitives.ReadUInt32BigEndian(packed);
            uint packedSize = BinaryPrimitives.ReadUInt32BigEndian(packed[sizeof(int)..]);
            packed = packed[HeaderSize..];
            if (size > bytes.Length || packedSize > packed.Length || LZ4Codec.Decode(packed[..(int)packedSize], bytes) != size)
            {
                return false;
            }

            packed = packed[(int)packedSize..];
            bytes = bytes[(int)size..];
        }

        return bytes.IsEmpty;
    }
}
