using SvFast.Data.Reading.Cells;
using SvFast.Data.Reading.Tables;

namespace SvFast.Data.Reading.Columns;

/// <summary>Settles a table's decimal mark from the cells that are numbers under only one of the two.</summary>
internal static class DecimalMark
{
    private const int DecisiveLead = 50;

    public static char Settle(List<Row> rows, List<Column> columns, ReadContext context)
    {
        char mark = context.Options.DecimalMark ?? (context.HasTypedNumbers ? '.' : Vote(rows, columns, context));
        context.Notes.Add(mark switch
        {
            '.' => "Decimal mark: point.",
            ',' => "Decimal mark: comma.",
            _ => throw context.Error("--decimal-mark must be a point or a comma."),
        });
        return mark;
    }

    private static char Vote(List<Row> rows, List<Column> columns, ReadContext context)
    {
        int leadOfPoint = 0;
        DataFileException? doubt = null;
        for (int i = 0; i < rows.Count && Math.Abs(leadOfPoint) < DecisiveLead; i++)
        {
            foreach (Column column in columns)
            {
                string cell = rows[i][column.Index];
                if (!cell.AsSpan().ContainsAny('.', ',') || CellText.IsMissing(cell, context.Options))
                {
                    continue;
                }

                bool withPoint = !double.IsNaN(NumberText.Parse(cell, '.'));
                bool withComma = !double.IsNaN(NumberText.Parse(cell, ','));
                leadOfPoint += (withPoint ? 1 : 0) - (withComma ? 1 : 0);

                // 1.234 is taken as written, unless semicolons or a 987 beside it hint at thousands.
                if (doubt is null && withPoint && withComma
                    && (cell.Contains(',') || context.Separator == ';'
                        || IsHundreds(rows, i - 1, column) || IsHundreds(rows, i + 1, column)))
                {
                    doubt = context.Error(
                        rows[i].Line, $"{Wording.Quote(cell)} may have decimals or thousands. Give --decimal-mark point or comma.");
                }
            }
        }

        return leadOfPoint == 0 && doubt is not null ? throw doubt : leadOfPoint < 0 ? ',' : '.';
    }

    private static bool IsHundreds(List<Row> rows, int index, Column column) =>
        index >= 0 && index < rows.Count && rows[index][column.Index] is { Length: 3 } cell && CellText.IsDigits(cell);
}
