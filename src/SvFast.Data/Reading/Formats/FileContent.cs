using SvFast.Data.Reading.Formats.Json;
using SvFast.Data.Reading.Formats.Parquet;
using SvFast.Data.Reading.Formats.Workbooks;

namespace SvFast.Data.Reading.Formats;

/// <summary>Loads a file, recognises its format by its first bytes and hands it to that format's reader.</summary>
internal static class FileContent
{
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
        byte[] bytes;
        try
        {
            bytes = StreamBytes.Load(stream, stream.CanSeek ? stream.Length - stream.Position : 0, context);
        }
        catch (IOException e)
        {
            throw context.Error($"reading failed: {e.Message}", e);
        }

        for (int containers = 1; Gzip.Marks(bytes) || ZipContent.Marks(bytes); containers++)
        {
            using ZipContent? zip = ZipContent.Marks(bytes) ? ZipContent.Open(bytes, context) : null;
            if (zip is not null && XlsxWorkbook.IsIn(zip))
            {
                return XlsxWorkbook.ReadRows(zip, context);
            }

            if (containers > Limits.Containers)
            {
                throw context.Error($"the limit of {Limits.Containers} archives inside one another is exceeded. Unpack it first.");
            }

            bytes = zip is null ? Gzip.Unpack(bytes, context) : ZippedTable.Unpack(zip, context);
        }

        return ParquetTable.Marks(bytes) ? ParquetTable.ReadRows(bytes, context)
            : XlsWorkbook.Marks(bytes) ? XlsWorkbook.ReadRows(bytes, context)
            : ReadText(bytes, context);
    }

    /// <summary>
    /// Whether an exception from a format's reader means a damaged file. Libraries throw all kinds and document none, and an offset or a
    /// count that a file gives can be out of any range.
    /// </summary>
    public static bool IsDamage(Exception e) => e is not (DataFileException or OperationCanceledException or OutOfMemoryException);

    /// <summary>Runs a format's reader, and calls the file damaged if that fails.</summary>
    public static T UnlessDamaged<T>(string format, ReadContext context, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception e) when (IsDamage(e))
        {
            throw context.Damaged(format, e);
        }
    }

    private static List<Row> ReadText(byte[] bytes, ReadContext context)
    {
        OtherFormats.RefuseBinary(bytes, context);
        ArraySegment<byte> text = TextDecoder.Decode(bytes, context);
        OtherFormats.RefuseMarkup(text, context);
        return JsonContent.TryReadRows(text, context) ?? DelimitedText.ReadRows(text, context);
    }
}
