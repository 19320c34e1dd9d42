namespace SvFast.Cli.Output;

/// <summary>Columns of text for people: the first flush left, the others flush right.</summary>
internal sealed class TextTable(params string[] header)
{
    private readonly List<string[]> _rows = [header];

    /// <summary>The header and then the rows.</summary>
    public IReadOnlyList<string[]> Rows => _rows;

    public void Add(params IEnumerable<string?> cells) =>
        _rows.Add([.. cells.Select(cell => Terminal.Printable(cell ?? "-").Replace('\n', ' '))]);

    public void Print(TextWriter output)
    {
        int[] widths = [.. _rows[0].Select((_, column) => _rows.Max(row => row[column].Length))];
        foreach (string[] row in _rows)
        {
            output.WriteLine(
                string.Join("  ", row.Select((cell, column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column])))
                    .TrimEnd());
        }
    }
}
