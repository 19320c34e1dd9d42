using SvFast.Data.Reading.Formats;

namespace SvFast.Data.Reading;

/// <summary>A line or row of a file, as trimmed text. Its cells lie in a shared store, and become strings when asked for.</summary>
internal sealed class Row
{
    private readonly CellStore _store;
    private readonly int _first;

    public Row(int line, string[] cells)
    {
        _store = new CellStore([]);
        Line = line;
        Length = cells.Length;
        Width = 1 + Array.FindLastIndex(cells, cell => !string.IsNullOrWhiteSpace(cell));
        foreach (string cell in cells)
        {
            _store.Add(cell.AsSpan().Trim());
        }
    }

    /// <summary>The row of the cells that a store has from <paramref name="first"/> on, the last of which is not empty.</summary>
    public Row(int line, CellStore store, int first, int length)
    {
        _store = store;
        _first = first;
        Line = line;
        Length = length;
        Width = store.Count - first;
    }

    public int Line { get; }

    /// <summary>The number of cells, empty ones at the end included.</summary>
    public int Length { get; private set; }

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Width { get; }

    public bool IsBlank => Width == 0;

    /// <summary>All cells up to <see cref="Width"/>. They are made anew at each call, so take single ones by their index.</summary>
    public ReadOnlySpan<string> Cells
    {
        get
        {
            string[] cells = new string[Width];
            for (int i = 0; i < cells.Length; i++)
            {
                cells[i] = this[i];
            }

            return cells;
        }
    }

    /// <summary>A cell; empty outside the row.</summary>
    public string this[int column] => (uint)column < (uint)Width ? _store[_first + column] : "";

    public void PadTo(int length) => Length = length;
}
