using CsvHelper;

namespace SvFast.Data.Reading.Formats;

/// <summary>Splits text into rows of cells.</summary>
internal static class DelimitedText
{
    /// <summary>The separator of a single column: a control character that tables do not use.</summary>
    public const char NoSeparator = '\u001F';

    public static List<Row> ReadRows(string text, ReadContext context)
    {
        if (text.AsSpan().TrimStart() is ['{' or '[', '{' or '[' or '"' or '\n', ..] or ['<', '!' or '?', ..] or ['<', 'h', 't', ..])
        {
            throw context.Error("this is a web page, XML or JSON, not a table. Download the data as CSV.");
        }

        Limits.Check(text.AsSpan().Count('\n'), Limits.Rows, "rows", context);
        string[] lines = text.Split('\n');
        foreach (string line in lines)
        {
            Limits.Check(line.Length, Limits.LineLength, "characters in a line", context);
        }

        char separator = context.Options.Separator ?? SeparatorGuess.From(lines);
        if (separator is '"' or '\n' or '\r' or '\0' or > '~')
        {
            throw context.Error("--separator must be an ASCII character other than a quote or a line end.");
        }

        context.Separator = separator == NoSeparator ? null : separator;
        string name = separator switch { NoSeparator => "none", '\t' => "tab", ' ' => "spaces", _ => $"'{separator}'" };
        context.Notes.Add($"Separator: {name}.");
        RowCollector collector = new(context);

        // Only quotes need a CSV parser, and loading one takes longer than splitting a plain file.
        if (separator != ' ' && text.Contains('"'))
        {
            ParseQuoted(text, separator, collector, context);
        }
        else
        {
            for (int i = 0; i < lines.Length; i++)
            {
                collector.Add(i + 1, SplitLine(lines[i], separator));
            }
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

    private static void ParseQuoted(string text, char separator, RowCollector collector, ReadContext context)
    {
        CsvReaderOptions options = new()
        {
            Separator = separator,
            HasHeader = false,
            SkipEmptyLines = false,
            TrimWhitespace = true,
            TrackLineNumbers = true,
        };
        using CsvReader reader = CsvReader.FromText(text, options);
        foreach (CsvRow row in reader)
        {
            // An inch mark in a title is harmless, but an open quote swallows the lines after it.
            int line = (int)reader.LineNumber;
            if (reader.GetRawSpan(row.FieldCount - 1).TrimStart((byte)' ') is [(byte)'"', ..] last && last.Count((byte)'"') % 2 == 1)
            {
                throw context.Error(line, "a quote is never closed. Close it or, if the file is cut short, download it again.");
            }

            collector.Add(line, row.ToArray());
        }
    }
}
