using System.Buffers.Binary;
using System.IO.Compression;

namespace SvFast.Data.Reading.Formats;

/// <summary>Loads a file, recognises its format by its first bytes and hands it to that format's reader.</summary>
internal static class FileContent
{
    private static ReadOnlySpan<byte> GzipMark => [0x1F, 0x8B];

    private static ReadOnlySpan<byte> ZipMark => [0x50, 0x4B, 0x03, 0x04];

    private static ReadOnlySpan<byte> OldExcelMark => [0xD0, 0xCF, 0x11, 0xE0];

    public static FileStream Open(string path)
    {
        try
        {
            // A spreadsheet program may still have the file open.
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string reason = Directory.Exists(path) ? "this is a folder. Name a file in it."
                : File.Exists(path) ? "the file cannot be opened. Check its permissions, and that no program has locked it."
                : "there is no such file. Check the path.";
            throw new DataFileException($"{path}: {reason}", e);
        }
    }

    public static List<Row> ReadRows(Stream stream, ReadContext context)
    {
        byte[] bytes = Load(stream, context);
        if (bytes.AsSpan().StartsWith(GzipMark))
        {
            bytes = Decompress(bytes, context);
        }

        ReadOnlySpan<byte> content = bytes;
        return content.StartsWith(ZipMark) ? Workbook.ReadRows(bytes, context)
            : content.StartsWith("PAR1"u8) ? ParquetTable.ReadRows(bytes, context)
            : content.StartsWith(OldExcelMark) ? throw context.Error("this is an xls or a protected workbook. Save it as xlsx or CSV.")
            : DelimitedText.ReadRows(TextDecoder.Decode(bytes, context), context);
    }

    /// <summary>Whether an exception from a format's library means a damaged file. They throw all kinds, and document none.</summary>
    public static bool IsDamage(Exception e) => e is not (DataFileException or OperationCanceledException);

    private static byte[] Load(Stream stream, ReadContext context)
    {
        using MemoryStream content = new();
        byte[] buffer = new byte[1 << 16];
        try
        {
            for (int count = stream.Read(buffer); count > 0; count = stream.Read(buffer))
            {
                context.Cancellation.ThrowIfCancellationRequested();
                Limits.Check(content.Length + count, Limits.Bytes, "bytes", context);
                content.Write(buffer, 0, count);
            }
        }
        catch (IOException e)
        {
            throw context.Error($"reading failed: {e.Message}", e);
        }

        return content.ToArray();
    }

    private static byte[] Decompress(byte[] packed, ReadContext context)
    {
        context.Notes.Add("Compression: gzip.");
        try
        {
            using GZipStream gzip = new(new MemoryStream(packed), CompressionMode.Decompress);
            byte[] bytes = Load(gzip, context);

            // GZipStream accepts a file that is cut short. A whole one ends with the size of its last member.
            uint size = packed.Length > sizeof(uint) ? BinaryPrimitives.ReadUInt32LittleEndian(packed.AsSpan(^sizeof(uint))) : 0;
            bool hasSeveralMembers = packed.AsSpan(1).IndexOf([.. GzipMark, (byte)0x08]) >= 0;
            bool isWhole = size == bytes.Length || (hasSeveralMembers && size < bytes.Length);
            return isWhole && bytes.Length > 0 ? bytes : throw context.Damaged("gzip");
        }
        catch (InvalidDataException e)
        {
            throw context.Damaged("gzip", e);
        }
    }
}
