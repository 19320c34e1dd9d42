namespace SvFast.Data.Reading;

/// <summary>The sizes beyond which a file is refused, so that time and memory stay bounded.</summary>
internal static class Limits
{
    public const int Bytes = 256 << 20;
    public const int Rows = 5_000_000;
    public const int Columns = 20_000;
    public const int Cells = 30_000_000;
    public const int LineLength = 1_000_000;

    /// <summary>The files of a zip archive, the sheets of a workbook, or the tables of a JSON document.</summary>
    public const int Parts = 50_000;

    /// <summary>The names, values and brackets of a JSON document, each of which its parser must hold.</summary>
    public const int JsonTokens = 20_000_000;

    /// <summary>The cells, empty ones included, of the sheets of an xls workbook that are read. Its library visits every one.</summary>
    public const int XlsCells = 200_000_000;

    /// <summary>The levels of JSON or XML inside one another.</summary>
    public const int Depth = 64;

    /// <summary>The archives and compressed files inside one another.</summary>
    public const int Containers = 3;

    public static void Check(long size, int limit, string unit, ReadContext context)
    {
        if (size > limit)
        {
            throw context.Error(FormattableString.Invariant($"the limit of {limit:N0} {unit} is exceeded. Split the file or cut it down."));
        }
    }

    public static void CheckTable(long rows, long columns, ReadContext context)
    {
        Check(rows, Rows, "rows", context);
        Check(columns, Columns, "columns", context);
        Check(rows * columns, Cells, "cells", context);
    }

    /// <summary>Refuses UTF-8 text that has more than <see cref="LineLength"/> characters between two delimiters.</summary>
    public static void CheckRuns(ReadOnlySpan<byte> text, byte delimiter, string unit, ReadContext context)
    {
        while (text.Length > LineLength)
        {
            int end = text[..LineLength].LastIndexOf(delimiter);
            if (end < 0)
            {
                end = text.IndexOf(delimiter) is >= 0 and int next ? next : text.Length;
                Check(System.Text.Encoding.UTF8.GetCharCount(text[..end]), LineLength, unit, context);
            }

            text = text[Math.Min(end + 1, text.Length)..];
        }
    }
}
