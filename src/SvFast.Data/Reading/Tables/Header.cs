using SvFast.Data.Reading.Cells;

namespace SvFast.Data.Reading.Tables;

/// <summary>Names the columns from the rows above the data, which may also hold titles, units and other metadata.</summary>
internal static class Header
{
    /// <summary>Gives the columns their headings, and returns the header aligned with them; null if there is none.</summary>
    public static Row? Apply(List<Row> above, List<Row> body, List<Column> columns, ReadContext context)
    {
        List<Row> candidates = above.FindAll(row => NamesTheValues(row, columns));
        Row? header = context.Options.HeaderLine switch
        {
            null => Choose(candidates),
            0 => null,
            int line => above.Find(row => row.Line == line) ?? throw context.Error($"no row starts on line {line}. Check --header-line."),
        };
        context.Notes.Add(header is null ? "Header: none." : $"Header: line {header.Line}.");
        if (header is null)
        {
            return null;
        }

        Row aligned = LacksRowNames(header, columns) && !MayHaveSplitNumbers(body, context)
            ? new Row(header.Line, ["", .. header.Cells])
            : header;
        for (int i = 0; i < Math.Max(columns.Count, aligned.Width); i++)
        {
            if (i == columns.Count)
            {
                columns.Add(new Column(i, Content.Nothing));
            }

            // yfinance writes "Price" above its dates.
            bool misnamed = columns[i].Content == Content.Dates && Vocabulary.RoleOf(aligned[i]).IsPrice();
            string heading = misnamed ? "" : aligned[i];
            columns[i] = heading.Length == 0 ? columns[i] : columns[i] with { Heading = heading, Name = heading };
        }

        if (candidates.Count > 1)
        {
            bool NamesTickers(Row row) => row != header && Vocabulary.RoleOf(row[0]) == Role.Ticker;
            List<Row> neighbours = candidates.FindAll(row => Math.Abs(row.Line - header.Line) == 1);
            AddGroups(neighbours.Count > 0 ? neighbours : candidates.FindAll(NamesTickers), columns);
        }

        return aligned;
    }

    private static bool NamesTheValues(Row row, List<Column> columns)
    {
        if (columns.Count == 1)
        {
            return !row.IsBlank;
        }

        // R names a lone column of values, and not the row names before it.
        return row.Width > 1
            || (columns.Count == 2 && row.Length == 1 && Vocabulary.RoleOf(row[0]) is Role.Return or Role.RowNumber or >= Role.Price);
    }

    private static Row? Choose(List<Row> candidates)
    {
        if (candidates.Count <= 1)
        {
            return candidates.Count == 0 ? null : candidates[0];
        }

        int widest = candidates.Max(row => row.Width);
        List<Row> wide = candidates.FindAll(row => 2 * row.Width > widest);
        return wide.FindLast(row => row.Width > 1 && row.Cells[1..].ToArray().Any(cell => Vocabulary.RoleOf(cell).IsPrice()))
            ?? wide.FindLast(row => Vocabulary.RoleOf(row[0]) is Role.Date or Role.Time or Role.Ticker)
            ?? wide.FindLast(row => row.Width == 1 && Vocabulary.RoleOf(row[0]) != Role.None)
            ?? FirstOfLastRun(wide);
    }

    // In a block of metadata the codes come first, over an empty corner, and units and dates follow.
    private static Row FirstOfLastRun(List<Row> rows)
    {
        int first = rows.Count - 1;
        while (first > 0 && rows[first - 1].Line == rows[first].Line - 1)
        {
            first--;
        }

        return rows[first][0].Length == 0 ? rows[first] : rows[^1];
    }

    // R's write.table has no heading for the row names.
    private static bool LacksRowNames(Row header, List<Column> columns) =>
        header.Length == columns.Count - 1 && header[0].Length > 0 && Vocabulary.RoleOf(header[0]) switch
        {
            Role.Date or Role.Time => columns[0].Content != Content.Dates && columns[1].Content == Content.Dates,
            _ => columns[0].Content != Content.Text || columns[1].Content != Content.Numbers || columns.Count == 2,
        };

    // An unquoted 1,234.5 or 1,5 also makes a row one cell longer than its header.
    private static bool MayHaveSplitNumbers(List<Row> body, ReadContext context) =>
        body.Exists(row => row.Length != body[0].Length)
        || (context.Separator == ',' && body.TrueForAll(row => CellText.IsDigits(row[row.Length - 2].AsSpan().TrimStart('-'))));

    // Repeated headings are told apart by a neighbouring row, where a merged cell names the columns to its right too.
    private static void AddGroups(List<Row> neighbours, List<Column> columns)
    {
        string[] headings = [.. columns.Where(column => column.Content == Content.Numbers).Select(column => column.Heading)];
        if (headings.Distinct().Count() == headings.Length || neighbours.Count == 0)
        {
            return;
        }

        Row groups = neighbours.MaxBy(row => row.Cells.ToArray().Distinct().Count())!;

        // Where each series has its own dates, its ticker may stand over those.
        string group = columns.Count(column => column.SeemsDates) > 1 ? groups[0] : "";
        for (int i = 1; i < columns.Count; i++)
        {
            group = groups[i].Length > 0 ? groups[i] : group;
            columns[i] = columns[i] with { Group = group, Name = $"{group} {columns[i].Name}".Trim() };
        }
    }
}
