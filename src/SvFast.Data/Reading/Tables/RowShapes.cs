namespace SvFast.Data.Reading.Tables;

/// <summary>Refuses rows whose cells may have slipped into the wrong columns, or been cut off.</summary>
internal static class RowShapes
{
    public static void Check(List<Row> body, Row? header, ReadContext context)
    {
        int typical = body[body.Count / 2].Length;
        int allowed = header is null ? Math.Min(typical, body[0].Length) : header.Length;
        if (context.Separator == ' ' && allowed > typical && header is not null)
        {
            throw context.Error(
                header.Line, $"there are {allowed} names for {typical} columns. Quote names that hold spaces, or give --header-line.");
        }

        bool ragged = false;
        foreach (Row row in body)
        {
            if (row.Width > allowed)
            {
                throw context.Error(
                    row.Line,
                    $"there are {row.Width} cells where {allowed} were expected. "
                    + "Quote numbers that hold the separator, or give --separator or --header-line.");
            }

            // With spaces between cells, nothing shows which of them is the absent one.
            bool isShort = row.Length < typical;
            if (isShort && (context.Separator == ' ' ? row.Length > 1 : row == body[^1] && !ragged))
            {
                throw context.Error(
                    row.Line, $"there are only {row.Length} of {typical} cells. Complete or remove the line; the file may be cut short.");
            }

            ragged |= isShort;
        }
    }
}
