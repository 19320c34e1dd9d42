using System.Text;
using CsvHelper;

namespace SvFast.Data.Reading.Formats;

/// <summary>Splits text into rows of cells.</summary>
internal static class DelimitedText
{
    /// <summary>The separator of a single column: a control character that tables do not use.</summary>
    public const char NoSeparator = '\u001F';

    /// <summary>More bytes than the longest line can have. Only a quote that swallows many lines makes such a record.</summary>
    private const int LongestRecord = 4 * Limits.LineLength;

    /// <summary>The rows. Their cells are packed into the text's own array, behind the line that is being read.</summary>
    public static List<Row> ReadRows(ArraySegment<byte> text, ReadContext context)
    {
        TextLines lines = new(text);
        Limits.Check(lines.Count, Limits.Rows, "rows", context);
        Limits.CheckRuns(text, (byte)'\n', "characters in a line", context);
        char separator = context.Options.Separator ?? SeparatorGuess.From(lines);
        if (separator is '"' or '\n' or '\r' or '\0' or > '~')
        {
            throw context.Error("--separator must be an ASCII character other than a quote or a line end.");
        }

        context.IsDelimitedText = true;
        context.Separator = separator == NoSeparator ? null : separator;
        string name = separator switch { NoSeparator => "none", '\t' => "tab", ' ' => "spaces", _ => $"'{separator}'" };
        context.Notes.Add($"Separator: {name}.");
        RowCollector collector = new(context, text.Array);
        collector.Rows.Capacity = lines.Count;

        // Only quotes need a CSV parser, and loading one takes longer than splitting a plain file.
        if (separator != ' ' && text.AsSpan().Contains((byte)'"'))
        {
            ParseQuoted(text, separator, collector, context);
        }
        else
        {
            SplitPlain(lines, separator, collector, context);
        }

        return collector.Rows;
    }

    /// <summary>Splits one line outside its quotes, which are dropped.</summary>
    public static string[] SplitLine(string line, char separator)
    {
        if (separator != ' ' && !line.Contains('"'))
        {
            return line.Split(separator);
        }

        List<string> cells = [];
        bool quoted = false;
        for (int start = 0, i = 0; i <= line.Length; i++)
        {
            if (i == line.Length || (!quoted && (line[i] == separator || (separator == ' ' && line[i] == '\t'))))
            {
                if (separator != ' ' || i > start)
                {
                    cells.Add(line[start..i].Trim().Trim('"'));
                }

                start = i + 1;
            }
            else
            {
                quoted ^= line[i] == '"';
            }
        }

        return [.. cells];
    }

    private static void SplitPlain(TextLines lines, char separator, RowCollector collector, ReadContext context)
    {
        StraySpaces? stray = separator == '\t' && context.Options.Separator is null ? new(lines, context) : null;
        foreach (ArraySegment<byte> line in lines)
        {
            if (separator == ' ' || stray?.AreIn(line, collector.Rows.Count + 1) == true)
            {
                SplitAtSpaces(line, collector);
            }
            else
            {
                foreach (Range cell in MemoryExtensions.Split(line, (byte)separator))
                {
                    collector.Add(line.AsSpan(cell));
                }
            }

            // The number of lines is known, so a table that is too large need not be read to its end.
            collector.EndRow();
            Limits.CheckTable(lines.Count, collector.Rows[^1].Length, context);
        }
    }

    private static void SplitAtSpaces(ReadOnlySpan<byte> line, RowCollector collector)
    {
        if (line.Contains((byte)'"'))
        {
            Array.ForEach(SplitLine(Encoding.UTF8.GetString(line), ' '), cell => collector.Add(cell));
            return;
        }

        foreach (Range cell in line.SplitAny(" \t"u8))
        {
            if (!line[cell].IsEmpty)
            {
                collector.Add(line[cell]);
            }
        }
    }

    private static void ParseQuoted(ArraySegment<byte> text, char separator, RowCollector collector, ReadContext context)
    {
        const string OpenQuote = "a quote is never closed. Close it or, if the file is cut short, download it again.";
        CsvReaderOptions options = new()
        {
            Separator = separator,
            HasHeader = false,
            SkipEmptyLines = false,
            TrimWhitespace = true,
            TrackLineNumbers = true,
            MaxRecordSize = LongestRecord,
        };

        // From a stream the parser reads into a buffer of its own, which leaves the text behind it free for the cells.
        using CsvReader reader = CsvReader.Create(new MemoryStream(text.Array!, text.Offset, text.Count), options, leaveOpen: false);
        try
        {
            foreach (CsvRow row in reader)
            {
                // An inch mark in a title is harmless, but an open quote swallows the lines after it.
                int line = (int)reader.LineNumber;
                if (reader.GetRawSpan(row.FieldCount - 1).TrimStart((byte)' ') is [(byte)'"', ..] last && last.Count((byte)'"') % 2 == 1)
                {
                    throw context.Error(line, OpenQuote);
                }

                for (int i = 0; i < row.FieldCount; i++)
                {
                    collector.Add(row.GetSpan(i));
                }

                collector.EndRow(line);
            }
        }
        catch (CsvFormatException)
        {
            throw context.Error(collector.Rows is [.., var last] ? last.Line + 1 : 1, OpenQuote);
        }
    }
}
