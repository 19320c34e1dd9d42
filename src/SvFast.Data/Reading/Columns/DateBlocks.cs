using SvFast.Data.Reading.Cells;
using SvFast.Data.Reading.Tables;

namespace SvFast.Data.Reading.Columns;

/// <summary>Some of a table's columns, with the rows on which they have data and the dates of those rows.</summary>
internal sealed class DateBlock(Table table, DateColumn? dates)
{
    public Table Table => table;

    public DateColumn? Dates => dates;
}

/// <summary>
/// Splits a table in which each series has its own column of dates, as terminals export them. Any other table is one block.
/// </summary>
internal static class DateBlocks
{
    // A column with fewer different dates than this share belongs to a long table, or says when the rows were published.
    private const double LeastDistinctDates = 0.75;

    // In days. A date further than this from its row's may be that of another series, whatever its heading.
    private const int LongestSettlement = 10;

    // The words in the heading of a date that says something more about its row, and is not the date of the values beside it.
    private static readonly string[] OtherDates =
        ("settle settlement value valuta expiry expiration expire maturity delivery ex exdate pay payment payable record dividend div "
        + "report reporting announcement earnings filing update updated modified created published publication release realtime vintage "
        + "start end close high low issue effective next previous prev").Split(' ');

    public static List<DateBlock> Find(Table table, ReadContext context)
    {
        ReadOptions options = context.Options;
        List<Column> days = options.TickerColumn is null or Table.NoColumn && options.DateColumn != Table.NoColumn
            ? OwnDateColumns(table, context)
            : [];
        if (days.Count < 2)
        {
            return [new(table, DateColumn.Find(table, context))];
        }

        if (options.DateColumn is { } name && days.Count(day => day.Heading.Equals(name, StringComparison.OrdinalIgnoreCase)) < 2)
        {
            return [UnderOneColumn(table, table.Require(name, "--date-column", context)!, context)];
        }

        // The dates stand to the left of their values, unless the table starts with values and ends with dates.
        bool datesFollow = !table.Columns.Skip(days[^1].Index + 1).Any(column => column.Content == Content.Numbers)
            && table.Columns.Take(days[0].Index).Any(column => column.Content == Content.Numbers);
        int[] starts = [0, .. datesFollow ? days.SkipLast(1).Select(day => day.Index + 1) : days.Skip(1).Select(day => day.Index)];
        List<Column>[] blocks = [.. starts.Select((start, i) => table.Columns[start..(i + 1 < starts.Length ? starts[i + 1] : ^0)])];
        Name(blocks, days);
        return [.. blocks.Select((columns, i) => Read(table.Rows, columns, days[i], context))];
    }

    private static List<Column> OwnDateColumns(Table table, ReadContext context)
    {
        List<Column> candidates = table.Columns.FindAll(column => HoldsDates(column, table, context.Options));
        if (candidates.Count < 2 || !AreMostlyDistinct(candidates[0], table, context.Options))
        {
            return [];
        }

        bool HasValues(int from, int to) => table.Columns[from..to].Exists(column => column.Content is Content.Numbers or Content.Nothing
            && !candidates.Contains(column) && (column.Content == Content.Numbers || column.Heading.Length > 0));
        Column first = candidates[0];
        List<Column> own = [first];
        foreach (Column column in candidates.Skip(1).Where(column => IsOwn(column, first, table, context.Options)))
        {
            bool describesRow = DescribesRow(column, first, table, context.Options);
            if (!describesRow && HasValues(own[^1].Index + 1, column.Index)
                && (HasValues(column.Index + 1, table.Columns.Count) || HasValues(0, first.Index)))
            {
                own.Add(column);
            }
            else if (context.Options.DateColumn is null && DifferInDays(column, first, table)
                && !(describesRow && KeepsInStep(column, first, table))
                && table.Columns.Count(other => other.Content == Content.Numbers && other.Role == Role.None) > 1)
            {
                context.Warnings.Add(
                    $"The dates in {Wording.Quote(column.Name)} differ from those in {Wording.Quote(first.Name)}, and only one column "
                    + "is used. If each series has its own dates, put them just before its values, and head them Date.");
            }
        }

        return own;
    }

    // Numbers count as dates under a heading that says so. Without one, they must be full dates that follow one another.
    private static bool HoldsDates(Column column, Table table, ReadOptions options)
    {
        if (column.Content != Content.Numbers)
        {
            return column.Content == Content.Dates;
        }

        bool isNamed = Vocabulary.MentionsDates(column.Heading);
        bool leads = column.Index == 0 || table.Columns[column.Index - 1].Content == Content.Nothing;
        DateTime? previous = null;
        int steps = 0;
        int direction = 0;
        foreach (string cell in Filled(column, table, options).Select(row => row[column.Index]))
        {
            if (cell.Length < 5 || !NumericDate.TryParse(cell, out DateTime date)
                || !(isNamed || (CellText.IsDigits(cell) && (cell.Length == 8 || leads))))
            {
                return false;
            }

            steps += previous is null ? 0 : 1;
            direction += date.CompareTo(previous ?? date);
            previous = date;
        }

        return isNamed || (steps > 1 && Math.Abs(direction) == steps);
    }

    private static bool IsOwn(Column column, Column first, Table table, ReadOptions options)
    {
        if (!AreMostlyDistinct(column, table, options))
        {
            return false;
        }

        // A timestamp that repeats the row's day starts no series, unless it is set apart or headed as the first dates are.
        bool isSetApart = table.Columns[column.Index - 1] is { Content: Content.Nothing, Heading: "" };
        bool isHeadedAlike = Vocabulary.Words(column.Heading).Intersect(Vocabulary.Words(first.Heading)).Any();
        return isSetApart || isHeadedAlike || DifferInDays(column, first, table);
    }

    // A date on a row that has no other describes nothing.
    private static bool DescribesRow(Column column, Column first, Table table, ReadOptions options) =>
        Vocabulary.Words(column.Heading).Except(Vocabulary.Words(first.Heading)).Any(OtherDates.Contains)
        && !Filled(column, table, options).Any(row => CellText.IsMissing(row[first.Index], options));

    private static bool KeepsInStep(Column a, Column b, Table table) => table.Rows.TrueForAll(
        row => !((DateColumn.Roughly(row[a.Index]) - DateColumn.Roughly(row[b.Index]))?.Duration().TotalDays > LongestSettlement));

    private static bool DifferInDays(Column a, Column b, Table table) => table.Rows.Exists(
        row => row[a.Index] != row[b.Index] && DateColumn.Roughly(row[a.Index])?.Date != DateColumn.Roughly(row[b.Index])?.Date);

    private static bool AreMostlyDistinct(Column day, Table table, ReadOptions options)
    {
        int time = table.Columns.ElementAtOrDefault(day.Index + 1) is { } next && (next.Content == Content.Times || next.Role == Role.Time)
            ? next.Index
            : day.Index;
        List<Row> rows = [.. Filled(day, table, options)];
        return rows.DistinctBy(row => (row[day.Index], row[time])).Count() >= LeastDistinctDates * rows.Count;
    }

    private static IEnumerable<Row> Filled(Column column, Table table, ReadOptions options) =>
        table.Rows.Where(row => !CellText.IsMissing(row[column.Index], options));

    // A ticker may stand over the dates in place of a heading. Series that nothing else tells apart are numbered.
    private static void Name(List<Column>[] blocks, List<Column> days)
    {
        string[] names = [.. blocks.SelectMany((columns, i) => columns.Where(
            column => column.Content == Content.Numbers && column != days[i]).Select(column => column.Name))];
        bool repeat = names.Distinct().Count() < names.Length;
        foreach ((int i, List<Column> columns) in blocks.Index())
        {
            string ticker = Vocabulary.RoleOf(days[i].Heading) is Role.Date or Role.Time ? "" : days[i].Heading;
            string group = ticker.Length > 0 && !Vocabulary.MentionsDates(ticker) ? ticker : $"series {i + 1}";
            List<Column> values = columns.FindAll(column => column != days[i] && column.Content == Content.Numbers);
            foreach (Column column in values)
            {
                columns[columns.IndexOf(column)] =
                    values is [{ Heading: "" }] && ticker.Length > 0 ? column with { Name = ticker }
                    : repeat ? column with { Group = group, Name = $"{group} {column.Heading}".Trim() }
                    : column;
            }
        }
    }

    // A row that has a value but no date stays, so that it is reported.
    private static DateBlock Read(List<Row> rows, List<Column> columns, Column day, ReadContext context)
    {
        int[] filled = [day.Index, .. columns.Where(column => column.Content == Content.Numbers && column.Index > 0).Select(c => c.Index)];
        Table block = new(rows.FindAll(row => filled.Any(index => !CellText.IsMissing(row[index], context.Options))), columns);
        return new(block, DateColumn.Read(day, block, context));
    }

    private static DateBlock UnderOneColumn(Table table, Column day, ReadContext context)
    {
        Table dated = table with { Rows = [.. Filled(day, table, context.Options)] };
        int leftOut = table.Rows.Count - dated.Rows.Count;
        context.Warnings.Add(
            $"Each series has its own dates, but --date-column gives those in {Wording.Quote(day.Name)} to all of them"
            + (leftOut > 0 ? $", which leaves out {Wording.Count(leftOut, "row")} with numbers" : "") + ". Drop it unless that is meant.");
        return dated.Rows.Count > 0
            ? new(dated, DateColumn.Read(day, dated, context))
            : throw context.Error($"{Wording.Quote(day.Name)} is empty. Drop --date-column.");
    }
}
