namespace SvFast.Data.Reading.Tables;

/// <summary>Refuses rows whose cells may have slipped into the wrong columns, or been cut off.</summary>
internal static class RowShapes
{
    public static void Check(List<Row> body, Row? header, List<Column> columns, ReadContext context)
    {
        int typical = body[body.Count / 2].Length;
        int allowed = header is null ? Math.Min(typical, body[0].Length) : header.Length;
        if (context.Separator == ' ' && allowed > typical && header is not null)
        {
            throw context.Error(
                header.Line,
                $"there are {allowed} names for {typical} columns. Quote names that hold spaces, or give --header-line 0 for none.");
        }

        bool ragged = false;
        foreach (Row row in body)
        {
            if (row.Width > allowed)
            {
                throw context.Error(
                    row.Line,
                    $"there are {row.Width} cells where {allowed} were expected. "
                    + "Quote any number or text that holds the separator or, if these are further columns, name them in a header.");
            }

            // With spaces between cells, nothing shows which of them is the absent one.
            bool isShort = row.Length < typical;
            if (isShort && (context.Separator == ' ' ? row.Length > 1 : row == body[^1] && !ragged && !EndsBeforeDates(row, columns)))
            {
                throw context.Error(
                    row.Line, $"there are only {row.Length} of {typical} cells. Complete or remove the line; the file may be cut short.");
            }

            ragged |= isShort;
        }
    }

    // A series that has its own dates may end before those to its left.
    private static bool EndsBeforeDates(Row row, List<Column> columns) =>
        columns.Take(row.Length).Any(column => column.SeemsDates)
        && columns.Skip(row.Length).FirstOrDefault(column => column.Content != Content.Nothing) is { SeemsDates: true };
}
