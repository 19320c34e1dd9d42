using SvFast.Data.Reading.Cells;

namespace SvFast.Data.Reading.Tables;

/// <summary>Counts the kinds of cell in a sample of a column.</summary>
internal sealed class CellCounts
{
    private const int SampleRows = 60;

    public CellCounts(List<Row> rows, int column, ReadOptions options)
    {
        int stride = 1 + (rows.Count / SampleRows);
        for (int i = 0; i < rows.Count; i++)
        {
            // After a filled cell, skip a stride of rows. Empty cells are passed one by one, so that a sparse column is not missed.
            string cell = rows[i][column];
            if (!CellText.IsMissing(cell, options))
            {
                Count(cell);
                i += stride - 1;
            }
        }
    }

    public int Numbers { get; private set; }

    public int Dates { get; private set; }

    public int Times { get; private set; }

    public int Words { get; private set; }

    public Content Content =>
        Numbers + Dates + Times + Words == 0 ? Content.Nothing
        : Dates > Numbers && Dates >= Words ? Content.Dates
        : Times > Numbers && Times >= Words ? Content.Times
        : Numbers >= Words ? Content.Numbers
        : Content.Text;

    private void Count(string cell)
    {
        if (CellText.IsNumber(cell))
        {
            Numbers++;
        }
        else if (DateText.IsDate(cell))
        {
            Dates++;
        }
        else if (TimeText.IsTime(cell))
        {
            Times++;
        }
        else
        {
            Words++;
        }
    }
}
