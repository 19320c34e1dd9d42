using System.Globalization;
using SvFast.Data.Reading.Cells;
using SvFast.Data.Reading.Tables;
using SvFast.DataChecks;

namespace SvFast.Data.Reading.Columns;

/// <summary>A date that is spread over columns: a year with a month and perhaps a day, a quarter, a week or a day of the year.</summary>
internal sealed class DateParts
{
    private static readonly string[] Years = "year years yr yyyy yy y jahr annee an ano anno jaar rok год 年 年份 년".Split(' ');
    private static readonly string[] Months = "month mon mo mth mm m period monat mois mes mese maand miesiac месяц 月 月份 월".Split(' ');
    private static readonly string[] Days = "day dayofmonth dom dy dd d date tag jour dia giorno dag dzien день 日 일".Split(' ');
    private static readonly string[] Quarters = "quarter qtr q period quartal trimestre kwartaal kwartal 季度".Split(' ');
    private static readonly string[] DaysOfYear = "dayofyear doy yday day".Split(' ');

    private static readonly string[] Weeks = "week wk isoweek woche kw semaine semana settimana".Split(' ');

    private readonly Func<Row, string> _textOf;
    private readonly DateOrder? _order;

    private DateParts(List<Column> columns, DateOrder? order, Func<Row, string> textOf)
    {
        Columns = columns;
        _order = order;
        _textOf = textOf;
    }

    public List<Column> Columns { get; }

    /// <summary>The parts that the headings name or, where they name none, those that lead the table; null if there are none.</summary>
    public static DateParts? Find(Table table) => Named(table.Columns, table.Rows[table.Rows.Count / 2]) ?? Leading(table);

    /// <summary>Dates such as 2024-01 beside their days, or such as Jan 31 and 0131 beside their years; null if there are none.</summary>
    public static DateParts? WithMissingPart(Table table)
    {
        Column? Headed(string[] names, Func<string, bool> fits) => table.Columns.Find(
            column => names.Contains(Vocabulary.Fold(column.Heading)) && table.Rows.TrueForAll(row => fits(Cell(row, column))));
        if (Headed([.. Months, "yyyymm", "yearmonth", "date"], cell => cell.Length is 6 or 7 && IsYear(cell[..4])) is { } month
            && Headed(Days, cell => IsUpTo(cell, 31)) is { } day)
        {
            return new([month, day], DateOrder.YearFirst, row => $"{Cell(row, month)[..4]}/{Cell(row, month)[4..]}/{Cell(row, day)}");
        }

        if (Headed(Years, IsYear) is not { } year)
        {
            return null;
        }

        // Jan-24 beside the year 2024 is a month.
        return Headed(["mmdd", "monthday"], cell => IsUpTo(cell, 1231)) is { } packed
            ? new([year, packed], DateOrder.YearFirst, row => $"{Cell(row, year)}/{Cell(row, packed).PadLeft(4, '0').Insert(2, "/")}")
            : Headed(Days, cell => !CellText.IsNumber(cell) && DateText.IsDate($"{cell}/2000")) is { } rest
                && table.Rows.TrueForAll(row => Cell(row, rest).Any(char.IsAsciiDigit))
                && table.Rows.Exists(row => !Cell(row, rest).EndsWith(Cell(row, year)[2..], StringComparison.Ordinal))
            ? new([year, rest], null, row => $"{Cell(row, rest)}/{Cell(row, year)}")
            : null;
    }

    /// <summary>The parts that the user lists. Their headings say which is which or, failing that, their order does.</summary>
    public static DateParts Of(List<Column> columns, Row first, ReadContext context) =>
        Named(columns, first) is { } named && named.Columns.Count == columns.Count ? named
        : columns.Count is 2 or 3 ? InOrder(columns)
        : throw context.Error("--date-column takes one column, or those of the year, the month and the day. Times are found without it.");

    public DateTime[] Read(List<Row> rows, ReadContext context) =>
        WrittenDates.Read(rows, _textOf, _order ?? context.Options.DateOrder, context);

    // MM, MO and YY are tickers too, so a name counts only over a fitting cell.
    private static DateParts? Named(List<Column> columns, Row first)
    {
        Column? Part(string[] names, Func<string, bool> fits) =>
            columns.Find(column => names.Contains(Vocabulary.Fold(column.Heading)) && fits(Cell(first, column)));
        if (Part(Years, cell => cell.Length <= 4 && CellText.IsDigits(cell)) is not { } year)
        {
            return null;
        }

        string Year(Row row) => Cell(row, year) is [var digit] ? $"0{digit}" : Cell(row, year);
        if (Part(Months, cell => IsUpTo(MonthNumber(cell), 12)) is { } month)
        {
            Column? day = Part(Days, cell => IsUpTo(cell, 31));
            return new(
                day is null ? [year, month] : [year, month, day], DateOrder.YearFirst,
                row => $"{Year(row)}/{MonthNumber(Cell(row, month)).PadLeft(2, '0')}/{(day is null ? "1" : Cell(row, day))}");
        }

        return Part(Quarters, cell => IsUpTo(cell.TrimStart('Q', 'q'), 4)) is { } quarter
            ? new([year, quarter], DateOrder.YearFirst, row => $"{Year(row)}-Q{Cell(row, quarter).TrimStart('Q', 'q')}")
            : Part(Weeks, cell => IsUpTo(cell, 53)) is { } week && Part(Days, _ => true) is null
            ? new([year, week], DateOrder.YearFirst, row => FromWeek(Year(row), Cell(row, week)))
            : Part(Weeks, _ => true) is null && Part(DaysOfYear, cell => IsUpTo(cell, 366)) is { } ordinal
            ? new([year, ordinal], DateOrder.YearFirst, row => FromDayOfYear(Year(row), Cell(row, ordinal)))
            : null;
    }

    // Without telling names, the parts must give a date in every row, with a year of four digits at one end.
    private static DateParts? Leading(Table table)
    {
        foreach ((int start, int count) in (ReadOnlySpan<(int, int)>)[(0, 3), (1, 3), (0, 2)])
        {
            List<Column> columns = [.. table.Columns.Skip(start).Take(count)];
            DateParts parts = InOrder(columns);
            bool HasYear(Row row) => IsYear(Cell(row, columns[0])) != IsYear(Cell(row, columns[^1]));
            if (table.Columns.Count > start + count && columns.TrueForAll(column => !column.Role.IsPrice())
                && table.Rows.TrueForAll(row => HasYear(row) && DateText.IsDate(parts._textOf(row)))
                && table.Rows.Select(parts._textOf).Distinct().Skip(2).Any()
                && YearChangesSeldom(table.Rows, columns.Find(column => IsYear(Cell(table.Rows[0], column)))!))
            {
                return parts;
            }
        }

        return null;
    }

    // Yearly data beside two columns of small counts are not days.
    private static bool YearChangesSeldom(List<Row> rows, Column year) =>
        2 * rows.Skip(1).Where((row, i) => row[year.Index] != rows[i][year.Index]).Count() < rows.Count;

    private static DateParts InOrder(List<Column> columns) =>
        new(columns, null, row => string.Join('/', columns.Select(column => Cell(row, column))));

    private static string Cell(Row row, Column column) => CellText.WithoutZeroFraction(row[column.Index]);

    private static bool IsYear(string cell) => cell.Length == 4 && CellText.IsDigits(cell) && NumericDate.TryParse(cell, out _);

    private static bool IsUpTo(string cell, int most) =>
        int.TryParse(cell, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= most;

    /// <summary>The number of a month that is written as 3, M03 or March; other text as it is.</summary>
    private static string MonthNumber(string cell) =>
        CellText.IsDigits(cell.AsSpan().TrimStart('M')) ? cell.TrimStart('M')
        : CalendarWords.MonthOf(Vocabulary.Fold(cell)) is > 0 and int month ? month.ToString(CultureInfo.InvariantCulture)
        : cell;

    // A week is dated by its Monday, as ISO 8601 counts them.
    private static string FromWeek(string year, string week) => IsYear(year) && IsUpTo(week, 53)
        ? IsoDate.Format(ISOWeek.ToDateTime(Whole(year), Whole(week), DayOfWeek.Monday))
        : $"{year} week {week}";

    private static int Whole(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    private static string FromDayOfYear(string year, string day) =>
        DateText.TryParse($"{year}/01/01", DateOrder.YearFirst, out DateTime start, out _)
        && IsUpTo(day, start.AddYears(1).AddDays(-1).DayOfYear)
            ? IsoDate.Format(start.AddDays(Whole(day) - 1))
            : $"{year} day {day}";
}
