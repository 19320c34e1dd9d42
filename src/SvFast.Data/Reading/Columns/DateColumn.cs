using SvFast.Data.Reading.Cells;
using SvFast.Data.Reading.Tables;

namespace SvFast.Data.Reading.Columns;

/// <summary>The date of each row of a table, and the columns that it came from.</summary>
internal sealed record DateColumn(List<Column> Sources, DateTime[] Dates)
{
    // Fewer digits than this are a year or a count of days, which nobody expects to be read as full dates.
    private const int ShortestFullDate = 5;

    /// <summary>The dates that the options name or, failing that, the table's own; null if there are none.</summary>
    public static DateColumn? Find(Table table, ReadContext context)
    {
        DateColumn? dates = context.Options.DateColumn is { } name ? Named(name, table, context) : Guess(table, context);
        if (dates is null)
        {
            context.Notes.Add("Dates: none.");
            CheckUndated(table, context);
        }

        return dates;
    }

    /// <summary>The dates in one column, with the times of any other.</summary>
    public static DateColumn Read(Column day, Table table, ReadContext context) => Read(
        [day], table, context, () => day.Content == Content.Numbers
            ? NumericDates.Read(table.Rows, day, context)
            : WrittenDates.Read(table.Rows, row => row[day.Index], context.Options.DateOrder, context));

    /// <summary>The error for the first cell that is no date.</summary>
    /// <param name="row">Its row.</param>
    /// <param name="cell">Its text.</param>
    /// <param name="othersAreDates">Whether other cells of the column could be read.</param>
    /// <param name="context">The reading.</param>
    public static DataFileException NotADate(Row row, string cell, bool othersAreDates, ReadContext context)
    {
        string quoted = Wording.Quote(cell);
        bool holdsNextCell = context.Separator != ' ' && cell.Split(' ', StringSplitOptions.RemoveEmptyEntries) is [var day, .., var last]
            && CellText.IsNumber(last) && (DateText.IsDate(day) || NumericDate.TryParse(day, out _));
        return context.Error(
            row.Line,
            CellText.IsMissing(cell, context.Options) ? "the row has numbers but no date. Give it one, or remove the row."
            : holdsNextCell ? $"{quoted} holds a date and a number with spaces between them. Correct it, or give --separator space."
            : context.Options.DateOrder is not null && DateText.IsDate(cell)
            ? $"{quoted} is not a date in the order that --date-order gives. Correct one of them."
            : othersAreDates ? $"{quoted} is not a date like the others. Correct it."
            : $"{quoted} is not a date in a known form. Write the dates as 2024-01-31, or give --date-column none and the --row-order.");
    }

    private static DateColumn? Named(string name, Table table, ReadContext context)
    {
        if (table.Find(name) is null && name.Contains(','))
        {
            List<Column> parts = [.. name.Split(',', StringSplitOptions.TrimEntries).Select(
                part => table.Require(part, "--date-column", context)).OfType<Column>()];
            return Read(DateParts.Of(parts, table.Rows[0], context), table, context);
        }

        // The year alone would give many rows one date, so it stands for the whole.
        Column? day = table.Require(name, "--date-column", context);
        return day is null ? null
            : DateParts.Find(table) is { } found && found.Columns.Contains(day) ? Read(found, table, context)
            : Read(day, table, context);
    }

    private static DateColumn? Guess(Table table, ReadContext context)
    {
        Column? day = table.Columns.Find(column => column.Content == Content.Dates && column.Role == Role.Date)
            ?? table.Columns.Find(column => column.Content == Content.Dates);
        if (DateParts.WithMissingPart(table) is { } completed)
        {
            return Read(completed, table, context);
        }

        if (day is null)
        {
            List<Column> numeric = table.Columns.FindAll(column => table.Columns.Count > 1 && NumericDates.AreIn(column, table));
            int DigitsOf(Column column) => NumericDate.WholeDigits(table.Rows[0][column.Index]);
            day = numeric.Find(column => DigitsOf(column) >= ShortestFullDate);
            if (day is null && DateParts.Find(table) is { } parts)
            {
                return Read(parts, table, context);
            }

            day ??= numeric.FirstOrDefault() ?? table.Columns.Find(column => column.Content == Content.Text && column.Role == Role.Date);
        }

        return day is null ? null : Read(day, table, context);
    }

    private static DateColumn Read(DateParts parts, Table table, ReadContext context) =>
        Read(parts.Columns, table, context, () => parts.Read(table.Rows, context));

    private static DateColumn Read(List<Column> sources, Table table, ReadContext context, Func<DateTime[]> readDays)
    {
        context.Notes.Add($"Dates: {Wording.List(sources.Select(column => column.Name))}.");
        DateTime[] dates = readDays();
        List<Column> times = TimeColumns.AddTo(dates, table, sources, context);
        if (EasternMidnights.AreIn(dates))
        {
            context.Warnings.Add(EasternMidnights.Warning(sources[0]));
        }

        return new([.. sources, .. times], dates);
    }

    // Without dates the rows are taken as they come, which is wrong if the file does have dates of some kind.
    private static void CheckUndated(Table table, ReadContext context)
    {
        ReadOptions options = context.Options;
        if (options.DateColumn is null && table.Columns.Count(column => DateText.IsDate(column.Heading)) is > 2 and int across
            && 2 * across > table.Columns.Count)
        {
            throw context.Error("the dates run across the top. Transpose the table, so that each date has a row.");
        }

        foreach (Column column in table.Columns.Where(column => options.RowOrder is null && column.SeemsDates).Take(1))
        {
            string first = table.Rows[0][column.Index];
            if (options.DateColumn is null && NumericDate.WholeDigits(first) >= ShortestFullDate)
            {
                context.Warnings.Add(
                    $"{Wording.Quote(first)} in {Wording.Quote(column.Name)} is not a date in a known form, so the rows are taken as "
                    + "oldest first. Write the dates as 2024-01-31, or give --row-order.");
            }
            else if (Roughly(first) > Roughly(table.Rows[^1][column.Index]))
            {
                context.Warnings.Add(
                    $"The rows are taken as oldest first, but the dates in {Wording.Quote(column.Name)} seem to fall. Give --row-order.");
            }
        }
    }

    /// <summary>A cell's date in the first order that fits it, which is good enough to compare columns; null if it is none.</summary>
    public static DateTime? Roughly(string cell) =>
        DateText.TryParse(cell, DateOrder.DayFirst, out DateTime date, out _)
        || DateText.TryParse(cell, DateOrder.MonthFirst, out date, out _) || NumericDate.TryParse(cell, out date)
            ? date
            : null;
}
