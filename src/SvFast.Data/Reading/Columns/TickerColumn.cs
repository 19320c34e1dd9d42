using SvFast.Data.Reading.Cells;
using SvFast.Data.Reading.Tables;

namespace SvFast.Data.Reading.Columns;

/// <summary>Recognises a long table, which stacks several series and names the one that each row belongs to.</summary>
internal static class TickerColumn
{
    // With two series over the same days half the rows repeat a date; with a few repeated rows hardly any do.
    private const double LeastRepeats = 0.25, MostRepeatsLeft = 0.05;
    private const int ShortestRun = 3;

    public static Column? Find(Table table, DateColumn? dates, ReadContext context)
    {
        if (context.Options.TickerColumn is { } name)
        {
            return table.Require(name, "--ticker-column", context);
        }

        List<Row> rows = table.Rows;
        int repeats = dates is null ? 0 : rows.Count - dates.Dates.Distinct().Count();
        List<Column> labels = table.Columns.FindAll(
            column => dates?.Sources.Contains(column) != true && MayLabel(column, repeats > 0) && Groups(column, rows));
        if (labels.Count == 0)
        {
            return null;
        }

        int RepeatsWithin(Column column) => rows.Count - rows.Select((row, i) => (row[column.Index], dates!.Dates[i])).Distinct().Count();
        if (repeats >= LeastRepeats * rows.Count)
        {
            // Whole numbers under an unknown name are codes only if they account for nearly all of the repeats.
            // A user who gives the rows' order expects repeats, and a count within each date is no code.
            bool IsTicker(Column column) => RepeatsWithin(column) <= MostRepeatsLeft * repeats
                && (context.Options.RowOrder is null || IsInLongRuns(column, rows));
            return labels.Where(column => IsPlainLabel(column) || IsTicker(column))
                .MinBy(column => (RepeatsWithin(column), column.Role != Role.Ticker, !IsPlainLabel(column), CountDistinct(column, rows)));
        }

        // The series may cover different periods, for the most part or wholly.
        return labels.Find(column => column.Role == Role.Ticker && (column.Content == Content.Text || IsInLongRuns(column, rows)))
            ?? labels.Find(column => repeats >= ShortestRun && IsInLongRuns(column, rows) && RepeatsWithin(column) == 0);
    }

    /// <summary>The timeline of each ticker, in order of first appearance.</summary>
    public static IEnumerable<(string Ticker, Timeline Timeline)> Split(
        Table table, Column ticker, DateTime[]? dates, ReadContext context) =>
        Enumerable.Range(0, table.Rows.Count).GroupBy(i => table.Rows[i][ticker.Index]).Select(group => (
            group.Key.Length > 0 ? group.Key : throw context.Error(table.Rows[group.First()].Line, "the ticker is empty. Fill it in."),
            new Timeline([.. group.Select(i => table.Rows[i])], dates is null ? null : [.. group.Select(i => dates[i])], context)));

    private static bool IsPlainLabel(Column column) => column.Content == Content.Text || column.Role is Role.Ticker or Role.RowNumber;

    private static bool MayLabel(Column column, bool datesRepeat) =>
        IsPlainLabel(column) || (datesRepeat && column is { Content: Content.Numbers, Role: Role.None });

    private static bool Groups(Column column, List<Row> rows) =>
        (column.Content == Content.Text || IsCode(column, rows))
        && CountDistinct(column, rows) is > 1 and int distinct && 2 * distinct <= rows.Count;

    private static bool IsCode(Column column, List<Row> rows) =>
        rows.TrueForAll(row => CellText.IsDigits(CellText.WithoutZeroFraction(row[column.Index])));

    private static int CountDistinct(Column column, List<Row> rows) => rows.Select(row => row[column.Index]).Distinct().Count();

    /// <summary>Whether each label has all of its rows together, which a price seldom has.</summary>
    private static bool IsInLongRuns(Column column, List<Row> rows)
    {
        int runs = 1 + rows.Skip(1).Where((row, i) => row[column.Index] != rows[i][column.Index]).Count();
        return runs == CountDistinct(column, rows) && ShortestRun * runs <= rows.Count;
    }
}
