namespace SvFast.Data.Reading;

/// <summary>A line or row of a file, as trimmed text.</summary>
internal sealed class Row
{
    private readonly string[] _cells;

    public Row(int line, string[] cells)
    {
        Line = line;
        _cells = cells;
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i] = cells[i].Trim();
            Width = cells[i].Length > 0 ? i + 1 : Width;
        }
    }

    public int Line { get; }

    /// <summary>The number of cells, empty ones at the end included.</summary>
    public int Length => _cells.Length;

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Width { get; }

    public bool IsBlank => Width == 0;

    public ReadOnlySpan<string> Cells => _cells.AsSpan(0, Width);

    /// <summary>A cell; empty outside the row.</summary>
    public string this[int column] => (uint)column < (uint)Width ? _cells[column] : "";
}
