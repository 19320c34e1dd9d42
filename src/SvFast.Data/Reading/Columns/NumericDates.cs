using SvFast.Data.Reading.Cells;
using SvFast.Data.Reading.Tables;

namespace SvFast.Data.Reading.Columns;

/// <summary>Recognises and reads a column of dates that are written as numbers.</summary>
internal static class NumericDates
{
    // The fewest rows in which ordered numbers with a fraction are taken for dates. Fewer may be prices, in order by chance.
    private const int ConvincingRun = 10;

    private const int ExcelDigits = 5;

    private delegate bool Parser(string cell, out DateTime date);

    public static bool AreIn(Column column, Table table)
    {
        if (column.Content != Content.Numbers)
        {
            return false;
        }

        List<Row> rows = table.Rows;
        string first = rows[0][column.Index];
        if (column.Role is Role.Date or Role.Time)
        {
            return NumericDate.TryParse(first, out _) || (first.Length >= 5 && NumericDate.TryParse(rows[^1][column.Index], out _))
                || (column.Role == Role.Date
                    && (IsPacked(column, rows) || (TryRead(rows, column, TryParseMonth) ?? TryReadCounts(rows, column)) is not null));
        }

        // Only a ticker or a row number may come before such dates.
        bool isFull = first.Length == 8 && CellText.IsDigits(first);
        bool leads = column.Index == 0 || table.Columns[column.Index - 1].Content == Content.Text
            || (column.Index == 1 && (rows[0][0] is "0" or "1" || (isFull && CellText.IsDigits(rows[0][0]))));
        if (!leads || column.Role is not (Role.None or Role.RowNumber) || (column.Heading.Length > 0 && rows.Count < ConvincingRun))
        {
            return false;
        }

        // Eight digits that are valid as yyyymmdd in every row are dates. Other numbers must also be sorted, up or down.
        return TryRead(rows, column, NumericDate.TryParse) is { } dates
            && (isFull || (AreSorted(dates, 0.95) && (CellText.IsDigits(first) || rows.Count >= ConvincingRun)));
    }

    public static DateTime[] Read(List<Row> rows, Column column, ReadContext context)
    {
        DateTime[]? plain = TryRead(rows, column, NumericDate.TryParse);
        if (plain is not null && AreSorted(plain, 1))
        {
            return plain;
        }

        if (plain is null && IsPacked(column, rows))
        {
            int digits = rows.Max(row => row[column.Index].Length);
            return WrittenDates.Read(rows, row => Unpack(row[column.Index], digits), context.Options.DateOrder, context);
        }

        return TryReadCounts(rows, column) ?? plain ?? TryRead(rows, column, TryParseMonth) ?? throw Fault(rows, column, context);
    }

    // Excel serials near 1900 and Unix times near 1970 have few digits, so the end of the column with the most tells the unit.
    private static DateTime[]? TryReadCounts(List<Row> rows, Column column)
    {
        string[] ends = [rows[0][column.Index], rows[^1][column.Index]];
        string longest = ends.MaxBy(NumericDate.WholeDigits)!;
        if (NumericDate.WholeDigits(longest) == ExcelDigits && ends.Min(NumericDate.WholeDigits) < ExcelDigits - 1)
        {
            // These are more likely the numbers of the days, from 1.
            return null;
        }

        // Counts are seldom valid as yyyymmdd or yyyymm, so a longer number after such dates is a total or a code.
        static bool IsCalendarDate(string cell) => cell.Length is 6 or 8 && CellText.IsDigits(cell) && NumericDate.TryParse(cell, out _);
        if (2 * rows.Count(row => IsCalendarDate(row[column.Index])) > rows.Count)
        {
            return null;
        }

        bool Parse(string cell, out DateTime date) => NumericDate.TryParseLike(cell, longest, out date);
        bool IsEarly(string cell) => cell.StartsWith('-') || NumericDate.WholeDigits(cell) < NumericDate.WholeDigits(longest);

        // One such cell alone is a fault.
        return rows.Count(row => IsEarly(row[column.Index])) > 1 && TryRead(rows, column, Parse) is { } dates && AreSorted(dates, 1)
            ? dates
            : null;
    }

    private static DataFileException Fault(List<Row> rows, Column column, ReadContext context)
    {
        bool IsDate(Row row) => NumericDate.TryParse(row[column.Index], out _);
        Row faulty = rows.First(row => !IsDate(row));
        return DateColumn.NotADate(faulty, faulty[column.Index], 2 * rows.Count(IsDate) >= rows.Count, context);
    }

    private static DateTime[]? TryRead(List<Row> rows, Column column, Parser parse)
    {
        if (!parse(rows[0][column.Index], out _))
        {
            return null;
        }

        DateTime[] dates = new DateTime[rows.Count];
        for (int i = 0; i < dates.Length; i++)
        {
            if (!parse(rows[i][column.Index], out dates[i]))
            {
                return null;
            }
        }

        return dates;
    }

    private static bool AreSorted(DateTime[] dates, double share)
    {
        int rises = 0;
        int falls = 0;
        for (int i = 1; i < dates.Length; i++)
        {
            rises += dates[i] > dates[i - 1] ? 1 : 0;
            falls += dates[i] < dates[i - 1] ? 1 : 0;
        }

        return Math.Max(rises, falls) >= share * (dates.Length - 1);
    }

    // Long histories write January as 1871.01, and October as 1871.1.
    private static bool TryParseMonth(string cell, out DateTime date)
    {
        date = default;
        return cell is [_, _, _, _, '.' or ',', _, ..] && cell.Length <= 7
            && DateText.TryParse($"{cell[..4]}-{cell[5..].PadRight(2, '0')}", DateOrder.YearFirst, out date, out _);
    }

    /// <summary>Whether the cells are like 240131 or 31012024: dates without their marks, and perhaps their leading zero.</summary>
    private static bool IsPacked(Column column, List<Row> rows)
    {
        int longest = rows.Max(row => row[column.Index].Length);
        return longest is 6 or 8
            && rows.TrueForAll(row => CellText.IsDigits(row[column.Index]) && DateText.IsDate(Unpack(row[column.Index], longest)));
    }

    private static string Unpack(string cell, int digits)
    {
        string padded = cell.PadLeft(digits, '0');
        return $"{padded[..2]}/{padded[2..4]}/{padded[4..]}";
    }
}
