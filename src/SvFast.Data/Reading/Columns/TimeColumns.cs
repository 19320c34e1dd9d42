using System.Globalization;
using SvFast.Data.Reading.Cells;
using SvFast.Data.Reading.Tables;

namespace SvFast.Data.Reading.Columns;

/// <summary>Times of day beside the dates: in one column as 9:30, 930 or 093000, or in those of hour, minute and second.</summary>
internal static class TimeColumns
{
    private static readonly string[] Hours = "hour hours hr hh h hourending stunde heure hora ora uur godzina час 時 时".Split(' ');
    private static readonly string[] Minutes = "minute minutes min mi minuto minuut minuta минута 分".Split(' ');
    private static readonly string[] Seconds = "second seconds sec ss sekunde seconde segundo secondo 秒".Split(' ');

    /// <summary>Adds the times to dates that have none, and returns the columns that they came from.</summary>
    public static List<Column> AddTo(DateTime[] dates, Table table, List<Column> dayColumns, ReadContext context)
    {
        if (Array.Exists(dates, date => date.TimeOfDay != default))
        {
            return [];
        }

        List<Column> others = table.Columns.FindAll(column => !dayColumns.Contains(column));
        Row first = table.Rows[0];
        bool IsWhole(Column column) => CellText.IsDigits(first[column.Index]);
        Column? Part(string[] names) => others.Find(column => names.Contains(Vocabulary.Fold(column.Heading)) && IsWhole(column));

        // A stock may be called TIME or H, so short numbers are times only where the dates alone do not tell the rows apart.
        bool DatesRepeat() => dates.Distinct().Count() < dates.Length;
        Column? clock = others.Find(
            column => column.Content == Content.Times || (column.Role == Role.Time && IsWhole(column) && first[column.Index].Length == 6));
        if (clock is null && Part(Hours) is { } hour && table.Rows.TrueForAll(row => row[hour.Index].Length <= 2) && DatesRepeat())
        {
            List<Column> parts = [.. new[] { hour, Part(Minutes), Part(Seconds) }.TakeWhile(part => part is not null).OfType<Column>()];
            Add(dates, table.Rows, row => string.Concat(parts.Select(part => row[part.Index].PadLeft(2, '0'))), 2 * parts.Count, context);
            return parts;
        }

        clock ??= others.Find(column => column.Role == Role.Time && IsWhole(column) && first[column.Index].Length <= 9 && DatesRepeat());
        if (clock is null)
        {
            return [];
        }

        // Leading zeros are often lost, so the longest cell shows the form: hh, hhmm, hhmmss or hhmmssfff.
        int digits = table.Rows.Max(row => row[clock.Index].Length) switch { <= 2 => 2, <= 4 => 4, <= 6 => 6, _ => 9 };
        Add(dates, table.Rows, row => row[clock.Index], digits, context);
        return [clock];
    }

    private static void Add(DateTime[] dates, List<Row> rows, Func<Row, string> cellOf, int digits, ReadContext context)
    {
        for (int i = 0; i < dates.Length; i++)
        {
            string cell = cellOf(rows[i]);
            dates[i] += Parse(cell, digits)
                ?? throw context.Error(rows[i].Line, $"{Wording.Quote(cell)} is not a time of day. Correct it.");
        }
    }

    private static TimeSpan? Parse(string cell, int digits)
    {
        // Markets that number their hours by the end close the day at 24.
        string packed = cell.PadLeft(digits, '0').PadRight(9, '0');
        return cell.Length == 0 ? TimeSpan.Zero
            : TimeText.TryParse(cell, out TimeSpan time, out _) ? time
            : cell is "24:00" or "24:00:00" || packed == "240000000" ? TimeSpan.FromDays(1)
            : CellText.IsDigits(cell) && TimeSpan.TryParseExact(packed, "hhmmssfff", CultureInfo.InvariantCulture, out time) ? time
            : null;
    }
}
