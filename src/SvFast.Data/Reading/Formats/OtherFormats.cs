using System.Text;

namespace SvFast.Data.Reading.Formats;

/// <summary>Names the formats that are not read, so that such a file is neither called damaged nor taken for text.</summary>
internal static class OtherFormats
{
    private const int SampleBytes = 2048;
    private const string Unpack = "Unpack it first.", Export = "Save its table as CSV or Parquet.";

    // Each character of a mark stands for one byte.
    private static readonly (int Offset, string Mark, string What, string Remedy)[] Binary =
    [
        (4, "1AY&SY", "a bzip2 file", Unpack),
        (0, "\u00FD7zXZ\0", "an xz file", Unpack),
        (0, "(\u00B5/\u00FD", "a Zstandard file", Unpack),
        (0, "\u0004\"M\u0018", "an LZ4 file", Unpack),
        (0, "7z\u00BC\u00AF", "a 7z archive", Unpack),
        (0, "Rar!\u001A", "a RAR archive", Unpack),
        (257, "ustar\0", "a tar archive", Unpack),
        (257, "ustar  \0", "a tar archive", Unpack),
        (0, "%PDF-", "a PDF document", "Download the data as CSV."),
        (0, "ARROW1\0", "an Arrow or Feather file", Export),
        (0, "\u0089HDF", "an HDF5 file", Export),
        (0, "\u0093NUMPY", "a NumPy array", Export),
        (0, "\u0080\u0004\u0095", "a Python pickle", Export),
        (0, "\u0080\u0005\u0095", "a Python pickle", Export),
        (0, "SQLite format 3\0", "an SQLite database", Export),
        (0, "MATLAB 5.0 MAT", "a MATLAB file", Export),
        (0, "<stata_dta>", "a Stata file", Export),
        (0, "X\n\0\0\0", "an R data file", Export),
        (4, "\nX\n\0\0\0", "an R data file", Export),
    ];

    public static void RefuseBinary(ReadOnlySpan<byte> bytes, ReadContext context)
    {
        string start = Start(bytes);
        foreach ((int offset, string mark, string what, string remedy) in Binary)
        {
            if (start.Length > offset && start.AsSpan(offset).StartsWith(mark))
            {
                throw context.NotRead(what, remedy);
            }
        }
    }

    /// <summary>Refuses HTML and XML, which some sites serve as a workbook. A header such as &lt;DATE&gt; is neither.</summary>
    public static void RefuseMarkup(ReadOnlySpan<byte> text, ReadContext context)
    {
        string start = Start(text).TrimStart();
        bool StartsWith(string tag) => start.StartsWith(tag, StringComparison.OrdinalIgnoreCase);
        if (!(StartsWith("<!") || StartsWith("<?") || StartsWith("<html") || StartsWith("<table") || StartsWith("<head")
            || StartsWith("<meta") || StartsWith("<div") || StartsWith("<style") || StartsWith("<body")))
        {
            return;
        }

        throw start.Contains("schemas-microsoft-com:office", StringComparison.Ordinal)
            ? context.NotRead("a workbook saved as XML or HTML", "Open it in a spreadsheet program, and save it as xlsx or CSV.")
            : context.NotRead("a web page or XML", "Download the data as CSV, or save it so from a spreadsheet program.");
    }

    private static string Start(ReadOnlySpan<byte> bytes) => Encoding.Latin1.GetString(bytes[..Math.Min(bytes.Length, SampleBytes)]);
}
