using System.Globalization;
using SvFast.Data.Reading.Cells;
using SvFast.Data.Reading.Tables;

namespace SvFast.Data.Reading.Columns;

/// <summary>The date of each row of a table, and the columns that it came from.</summary>
internal sealed record DateColumn(Column Day, Column? Time, DateTime[] Dates)
{
    // The fewest rows in which ordered numbers with a fraction are taken for dates. Fewer may be prices, in order by chance.
    private const int ConvincingRun = 10;

    public static DateColumn? Find(Table table, ReadContext context)
    {
        Column? day = context.Options.DateColumn is { } name ? table.Require(name, "--date-column", context) : Guess(table);
        if (day is null)
        {
            context.Notes.Add("Dates: none.");
            return null;
        }

        context.Notes.Add($"Dates: {Wording.Quote(day.Name)}.");
        DateTime[] dates = day.Content == Content.Numbers
            ? ReadNumeric(table.Rows, day, context)
            : WrittenDates.Read(table.Rows, day.Index, context);
        Column? time = table.Columns.Find(column => column != day && IsTimeColumn(column, table));
        if (time is null || Array.Exists(dates, date => date.TimeOfDay != default))
        {
            return new DateColumn(day, null, dates);
        }

        for (int i = 0; i < dates.Length; i++)
        {
            dates[i] += ReadTime(table.Rows[i], time, context);
        }

        return new DateColumn(day, time, dates);
    }

    public static DataFileException NotADate(Row row, int column, ReadContext context) => context.Error(
        row.Line, $"{Wording.Quote(row[column])} is not a date like the others. Correct it, or give --date-order or --date-column.");

    private static Column? Guess(Table table) =>
        table.Columns.Find(column => column.Content == Content.Dates && column.Role == Role.Date)
        ?? table.Columns.Find(column => column.Content == Content.Dates)
        ?? table.Columns.Find(column => column.Content == Content.Numbers && table.Columns.Count > 1 && HoldsNumericDates(column, table))
        ?? table.Columns.Find(column => column.Content == Content.Text && column.Role == Role.Date);

    private static bool HoldsNumericDates(Column column, Table table)
    {
        List<Row> rows = table.Rows;
        string first = rows[0][column.Index];
        if (column.Role is Role.Date or Role.Time)
        {
            return NumericDate.TryParse(first, out _) || (first.Length >= 5 && NumericDate.TryParse(rows[^1][column.Index], out _));
        }

        // Only a ticker or a row number may come before such dates.
        bool leads = column.Index == 0 || table.Columns[column.Index - 1].Content == Content.Text
            || (column.Index == 1 && rows[0][0] is "0" or "1");
        if (!leads || column.Role is not (Role.None or Role.RowNumber) || (column.Heading.Length > 0 && rows.Count < ConvincingRun))
        {
            return false;
        }

        int rises = 0;
        int falls = 0;
        DateTime previous = default;
        for (int i = 0; i < rows.Count; i++)
        {
            if (!NumericDate.TryParse(rows[i][column.Index], out DateTime date))
            {
                return false;
            }

            rises += i > 0 && date > previous ? 1 : 0;
            falls += date < previous ? 1 : 0;
            previous = date;
        }

        // Eight digits that are valid as yyyymmdd in every row are dates. Other numbers must also be sorted, up or down.
        return (first.Length == 8 && CellText.IsDigits(first))
            || (Math.Max(rises, falls) >= 0.95 * (rows.Count - 1) && (CellText.IsDigits(first) || rows.Count >= ConvincingRun));
    }

    private static DateTime[] ReadNumeric(List<Row> rows, Column column, ReadContext context)
    {
        DateTime[] dates = new DateTime[rows.Count];
        for (int i = 0; i < dates.Length; i++)
        {
            if (!NumericDate.TryParse(rows[i][column.Index], out dates[i]))
            {
                throw NotADate(rows[i], column.Index, context);
            }
        }

        return dates;
    }

    private static bool IsTimeColumn(Column column, Table table) => column.Content == Content.Times
        || (column.Role == Role.Time && table.Rows[0][column.Index] is { Length: 6 } cell && CellText.IsDigits(cell));

    private static TimeSpan ReadTime(Row row, Column column, ReadContext context)
    {
        string cell = row[column.Index];
        TimeSpan time = default;
        return cell.Length == 0 || TimeText.TryParse(cell, out time, out _)
            || TimeSpan.TryParseExact(cell, "hhmmss", CultureInfo.InvariantCulture, out time)
            ? time
            : throw context.Error(row.Line, $"{Wording.Quote(cell)} is not a time of day. Correct it.");
    }
}
