using System.Runtime.InteropServices;
using System.Text.Json;
using SvFast.Data.Reading.Cells;

namespace SvFast.Data.Reading.Formats.Json;

/// <summary>A cell of a JSON table.</summary>
/// <param name="Name">Its column's name, after those of any objects that it lies in; empty if it has only a place.</param>
/// <param name="Value">Its value, unless it has a key.</param>
/// <param name="Key">Its text, if it is the key of an object and not a value.</param>
internal readonly record struct Field(string Name, JsonElement Value, string? Key = null)
{
    public string Text => Key ?? Value.ValueKind switch
    {
        JsonValueKind.String => Value.GetString()!,
        JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => Value.GetRawText(),
        _ => "",
    };
}

/// <summary>A table inside a JSON document, whatever its shape there.</summary>
/// <param name="Name">The key under which it lies, or the ticker beside it; empty for the whole document.</param>
/// <param name="Count">The number of its rows.</param>
/// <param name="Rows">Its rows, which are made anew each time that they are enumerated.</param>
internal sealed record JsonTable(string Name, int Count, IEnumerable<IEnumerable<Field>> Rows)
{
    public const int ShortestNumericDate = 8;

    private const int SampleRows = 20;

    /// <summary>The name of the column that says which of several stacked tables a row comes from, if there is one.</summary>
    public string? TickerColumn { get; init; }

    /// <summary>The names of the fields of the first row, which tables of the same kind share.</summary>
    public string Signature => string.Join('\n', Rows.First().Select(one => one.Name).Order(StringComparer.Ordinal));

    public bool HasDates => Rows.First().Any(one => IsDate(one.Text));

    public bool HasNumbers => Rows.Take(SampleRows).Any(row => row.Any(one => CellText.IsNumber(one.Text)));

    /// <summary>Whether text is a date, or a number that is long enough to be taken for one.</summary>
    public static bool IsDate(string text) =>
        DateText.IsDate(text) || (text.Length >= ShortestNumericDate && CellText.IsDigits(text) && NumericDate.TryParse(text, out _));

    public List<Row> ToRows(ReadContext context)
    {
        // Records may lack fields or order them differently, so all the columns must be known before the first row.
        OrderedDictionary<(string Name, int Place), int> columns = [];
        List<bool> holdsEpochDays = [];
        foreach (IEnumerable<Field> row in Rows)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            foreach ((int place, Field field) in row.Index())
            {
                if (columns.TryAdd(ColumnOf(field, place), columns.Count, out int column))
                {
                    Limits.CheckTable(field.Name.Length > 0 ? Count + 1 : Count, columns.Count, context);
                    holdsEpochDays.Add(EpochDays.MayBeIn(field.Name));
                }

                holdsEpochDays[column] = holdsEpochDays[column] && EpochDays.Parse(field.Text) is not null;
            }
        }

        RowCollector cells = new(context);
        if (columns.Keys.Any(column => column.Name.Length > 0))
        {
            Array.ForEach(JsonHeadings.Of([.. columns.Keys.Select(column => column.Name)]), heading => cells.Add(heading));
            cells.EndRow();
            context.HasOnlyRecords = true;
            context.Options = context.Options with
            {
                HeaderLine = context.Options.HeaderLine ?? 1,
                TickerColumn = context.Options.TickerColumn ?? TickerColumn,
            };
        }

        Field[] inOrder = new Field[columns.Count];
        foreach (IEnumerable<Field> row in Rows)
        {
            Array.Clear(inOrder);
            foreach ((int place, Field field) in row.Index())
            {
                inOrder[columns[ColumnOf(field, place)]] = field;
            }

            for (int column = 0; column < inOrder.Length; column++)
            {
                Add(inOrder[column], holdsEpochDays[column], cells);
            }

            cells.EndRow();
        }

        return cells.ToGrid();
    }

    private static (string Name, int Place) ColumnOf(Field field, int place) => (field.Name, field.Name.Length == 0 ? place : 0);

    // A whole number stays as it is written, since a time in nanoseconds has more digits than a double.
    private static void Add(Field field, bool isEpochDay, RowCollector cells)
    {
        if (isEpochDay && EpochDays.Parse(field.Text) is { } day)
        {
            cells.Add(day);
        }
        else if (field.Value.ValueKind == JsonValueKind.Number && JsonMarshal.GetRawUtf8Value(field.Value).ContainsAny(".eE"u8))
        {
            cells.Add(field.Value.GetDouble());
        }
        else
        {
            cells.Add(field.Text);
        }
    }
}
