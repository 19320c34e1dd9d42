using SvFast.Data.Reading.Cells;
using SvFast.Data.Reading.Tables;

namespace SvFast.Data.Reading.Columns;

/// <summary>Recognises a long table, which stacks several series and names the one that each row belongs to.</summary>
internal static class TickerColumn
{
    // Two series over the same days leave half the dates distinct; a few repeated rows leave nearly all.
    private const double MostDistinctDates = 0.75;

    public static Column? Find(Table table, DateColumn? dates, ReadContext context)
    {
        if (context.Options.TickerColumn is { } name)
        {
            return table.Require(name, "--ticker-column", context);
        }

        List<Column> labels = table.Columns.FindAll(
            column => (column.Content == Content.Text || column.Role is Role.Ticker or Role.RowNumber)
                && column != dates?.Day && Groups(column, table.Rows));
        return labels.Count == 0 ? null : Choose(labels, table.Rows, dates?.Dates);
    }

    /// <summary>The timeline of each ticker, in order of first appearance.</summary>
    public static IEnumerable<(string Ticker, Timeline Timeline)> Split(
        Table table, Column ticker, DateTime[]? dates, ReadContext context) =>
        Enumerable.Range(0, table.Rows.Count).GroupBy(i => table.Rows[i][ticker.Index]).Select(group => (
            group.Key.Length > 0 ? group.Key : throw context.Error(table.Rows[group.First()].Line, "the ticker is empty. Fill it in."),
            new Timeline([.. group.Select(i => table.Rows[i])], dates is null ? null : [.. group.Select(i => dates[i])], context)));

    private static Column? Choose(List<Column> labels, List<Row> rows, DateTime[]? dates)
    {
        bool repeats = dates is not null && dates.Distinct().Count() <= MostDistinctDates * rows.Count;
        int DistinctKeys(Column column) => rows.Select((row, i) => (row[column.Index], dates![i])).Distinct().Count();
        return repeats
            ? labels.MaxBy(column => (DistinctKeys(column), column.Role == Role.Ticker))
            : labels.Find(column => column.Role == Role.Ticker && column.Content == Content.Text);
    }

    private static bool Groups(Column column, List<Row> rows)
    {
        int distinct = rows.Select(row => row[column.Index]).Distinct().Count();
        return distinct > 1 && 2 * distinct <= rows.Count && (column.Content == Content.Text || IsCode(column, rows));
    }

    private static bool IsCode(Column column, List<Row> rows) => rows.TrueForAll(row => CellText.IsDigits(row[column.Index]));
}
