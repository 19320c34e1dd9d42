using SvFast.Data.Reading.Cells;

namespace SvFast.Data.Reading.Tables;

/// <summary>Tells the user of the rows that are no part of the table. If any of them hold numbers, a warning says how many.</summary>
internal sealed class LeftOutRows(ReadContext context)
{
    // Settings such as "Decimals,2" and "Multiplier,1" have numbers no longer than this.
    private const int LongestSetting = 2;

    private readonly List<Row> _inside = [];

    /// <summary>Takes note of a remark or a repeated header between the rows of data.</summary>
    public void SkipInside(Row row) => _inside.Add(row);

    public void ReportInside()
    {
        if (_inside.Count > 0)
        {
            context.Warnings.Add($"Lines without data inside the table were skipped, the first at line {_inside[0].Line}{With(_inside)}.");
        }
    }

    /// <summary>Reports the rows above the data, other than the header.</summary>
    public void ReportAbove(List<Row> rows, List<Column> columns)
    {
        // Tickers in a header's second row may be numbers.
        HashSet<string> tickers = [.. columns.Select(column => column.Group)];
        bool IsValue(string cell) => cell.Length > LongestSetting && CellText.IsNumber(cell) && !tickers.Contains(cell);
        List<Row> numeric = rows.FindAll(row => (row.Width > 1 || columns.Count == 1) && row.Cells.ToArray().Any(IsValue));
        if (numeric.Count > 0)
        {
            context.Warnings.Add(
                $"The lines above the table were ignored, which leaves out {Wording.Count(numeric.Count, "row")} with numbers, "
                + $"from line {numeric[0].Line} ({Quote(numeric[0])}).");
        }
    }

    public void ReportSecondTable(int line, IEnumerable<Row> rest) => context.Warnings.Add(
        $"A second table, from line {line}, was ignored{With(rest)}. To read it instead, give its --header-line; "
        + "if it goes on from the first, remove the lines between them.");

    /// <summary>Reports the rows after the last row of data, whose key cell is in the column <paramref name="key"/>.</summary>
    public void ReportFooter(List<Row> rows, Row last, int key)
    {
        if (rows.Find(row => !row.IsBlank) is { } footer)
        {
            string numbers = With(rows);
            bool suspect = numbers.Length > 0 || footer[key] is [>= '0' and <= '9', ..] || footer.Line == last.Line + 1;
            (suspect ? context.Warnings : context.Notes).Add($"The footer from line {footer.Line} ({Quote(footer)}) was ignored{numbers}.");
        }
    }

    private static string Quote(Row row) => Wording.Quote(string.Join(' ', row.Cells));

    /// <summary>A clause that counts the rows with numbers; empty if there are none.</summary>
    private static string With(IEnumerable<Row> rows) =>
        rows.Count(CellText.HasNumber) is > 0 and int count ? $", which leaves out {Wording.Count(count, "row")} with numbers" : "";
}
