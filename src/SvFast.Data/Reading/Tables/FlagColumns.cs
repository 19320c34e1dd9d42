using SvFast.Data.Reading.Cells;

namespace SvFast.Data.Reading.Tables;

/// <summary>
/// Reads true and false as 1 and 0, in a file of regressors and in one that has no numbers. Beside prices, such a column is only a remark.
/// </summary>
internal static class FlagColumns
{
    private const int SampleRows = 50;

    private static readonly Dictionary<string, string> Numbers = new(
        [
            .. "true yes wahr ja vrai oui verdadero vero verdadeiro waar prawda".Split(' ').Select(word => KeyValuePair.Create(word, "1")),
            .. "false no falsch nein faux non falso onwaar nee fałsz".Split(' ').Select(word => KeyValuePair.Create(word, "0")),
        ],
        StringComparer.OrdinalIgnoreCase);

    public static bool IsFlag(string cell) => Numbers.ContainsKey(cell);

    /// <summary>Replaces the rows that hold flags.</summary>
    public static void ToNumbers(List<Row> rows, ReadContext context)
    {
        if (rows.Count == 0 || (!context.Options.HoldsRegressors && rows.Exists(CellText.HasNumber)))
        {
            return;
        }

        // "No" also heads a column of row numbers, so a column must be flags for the most part.
        Row[] sample = [.. rows.Where((row, i) => i % (1 + (rows.Count / SampleRows)) == 0)];
        int[] columns = [.. Enumerable.Range(0, sample.Max(row => row.Width)).Where(
            column => sample.Count(row => IsFlag(row[column])) is > 0 and int flags
                && flags >= sample.Count(row => CellText.IsNumber(row[column])))];
        if (columns.Length == 0)
        {
            return;
        }

        context.Notes.Add("True and false: read as 1 and 0.");
        for (int i = 0; i < rows.Count; i++)
        {
            Row row = rows[i];
            string[] cells = [.. Enumerable.Range(0, row.Length).Select(column => row[column])];
            foreach (int column in columns.Where(column => IsFlag(row[column])))
            {
                cells[column] = Numbers[cells[column]];
            }

            rows[i] = new Row(row.Line, cells);
        }
    }
}
