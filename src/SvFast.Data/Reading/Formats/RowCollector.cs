using System.Globalization;

namespace SvFast.Data.Reading.Formats;

/// <summary>Gathers the rows of any format as text, within the limits.</summary>
internal sealed class RowCollector(ReadContext context)
{
    private int _widest;

    public List<Row> Rows { get; } = [];

    public void Add(int line, string[] cells)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        _widest = Math.Max(_widest, cells.Length);
        CheckSize(Rows.Count + 1, _widest);
        Rows.Add(new Row(line, cells));
    }

    public void AddTyped(IEnumerable<object?> values) => Add(Rows.Count + 1, [.. values.Select(ToText)]);

    public void CheckSize(long rows, int columns)
    {
        Limits.Check(rows, Limits.Rows, "rows", context);
        Limits.Check(columns, Limits.Columns, "columns", context);
        Limits.Check(rows * columns, Limits.Cells, "cells", context);
    }

    private string ToText(object? value)
    {
        context.HasTypedNumbers |= value is float or decimal || (value is double number && !double.IsInteger(number));
        return value switch
        {
            // A spreadsheet stores a time without a date as that time on the first day of its calendar.
            DateTime { Year: 1899 } time => time.ToString("HH:mm:ss", CultureInfo.InvariantCulture),
            DateTime or DateTimeOffset or DateOnly or TimeOnly => ((IFormattable)value).ToString("O", CultureInfo.InvariantCulture),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };
    }
}
