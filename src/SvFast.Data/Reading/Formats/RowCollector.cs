using System.Buffers;
using System.Globalization;
using System.Text;

namespace SvFast.Data.Reading.Formats;

/// <summary>Gathers the rows of any format, cell by cell, within the limits.</summary>
/// <param name="context">The reading.</param>
/// <param name="buffer">The room for the cells, as <see cref="CellStore"/> takes it.</param>
internal sealed class RowCollector(ReadContext context, byte[]? buffer = null)
{
    private const int LongestFormatted = 32;

    private readonly CellStore _store = new(buffer ?? []);
    private int _first, _length, _widest;

    public List<Row> Rows { get; } = [];

    /// <summary>Whether a number with a fraction was added as a number; see <see cref="ReadContext.HasTypedNumbers"/>.</summary>
    public bool HasFractions { get; set; }

    /// <summary>Leaves cells empty up to a column, from 0, which is the next to be added.</summary>
    public void SkipTo(int column) => _length = Math.Max(_length, column);

    public void AddEmpty() => _length++;

    public void Add(ReadOnlySpan<byte> utf8)
    {
        utf8 = Trim(utf8);
        if (Advance(utf8.Length))
        {
            _store.Add(utf8);
        }
    }

    public void Add(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        if (Advance(text.Length))
        {
            _store.Add(text);
        }
    }

    public void Add(double number)
    {
        HasFractions |= !double.IsInteger(number);
        Advance(sizeof(double));
        _store.Add(number);
    }

    /// <summary>Adds a date and time as they stand, whatever zone the machine is in.</summary>
    public void Add(DateTime date) => AddFormatted(date, date.TimeOfDay == default ? "yyyy-MM-dd" : "yyyy-MM-ddTHH:mm:ss.FFFFFFF");

    public void Add(TimeOnly time) => AddFormatted(time, "HH:mm:ss.FFFFFFF");

    public void AddInteger(Int128 number) => AddFormatted(number, null);

    public void EndRow() => EndRow(Rows.Count + 1);

    public void EndRow(int line)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        _widest = Math.Max(_widest, _length);
        Limits.CheckTable(Rows.Count + 1, _widest, context);
        Rows.Add(new Row(line, _store, _first, _length));
        _first = _store.Count;
        _length = 0;
    }

    /// <summary>The rows of a format in which a row cannot be cut short, so that all are as long as the longest.</summary>
    public List<Row> ToGrid()
    {
        context.HasTypedNumbers = HasFractions;
        Rows.ForEach(row => row.PadTo(_widest));
        return Rows;
    }

    private static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> utf8)
    {
        if (utf8.IsEmpty || (utf8[0] is > (byte)' ' and < 0x80 && utf8[^1] is > (byte)' ' and < 0x80))
        {
            return utf8;
        }

        while (Rune.DecodeFromUtf8(utf8, out Rune first, out int length) == OperationStatus.Done && Rune.IsWhiteSpace(first))
        {
            utf8 = utf8[length..];
        }

        while (Rune.DecodeLastFromUtf8(utf8, out Rune last, out int length) == OperationStatus.Done && Rune.IsWhiteSpace(last))
        {
            utf8 = utf8[..^length];
        }

        return utf8;
    }

    private void AddFormatted<T>(T value, string? format)
        where T : IUtf8SpanFormattable
    {
        Span<byte> text = stackalloc byte[LongestFormatted];
        value.TryFormat(text, out int length, format, CultureInfo.InvariantCulture);
        Add(text[..length]);
    }

    /// <summary>Counts a cell, and says whether to store it. Empty cells are stored only once a filled one follows them.</summary>
    private bool Advance(int size)
    {
        _length++;
        if (size == 0)
        {
            return false;
        }

        Limits.Check(_length, Limits.Columns, "columns", context);
        Limits.Check((long)_store.Bytes + size, Limits.Bytes, "bytes", context);
        while (_store.Count - _first < _length - 1)
        {
            _store.Add(ReadOnlySpan<byte>.Empty);
        }

        return true;
    }
}
