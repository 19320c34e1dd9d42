namespace SvFast.Data.Reading.Formats;

/// <summary>
/// Finds the lines of a tab-separated table that were lined up by eye, with spaces or with extra tabs. Such a line makes no sense when it
/// is split at tabs, and has a value for every column when it is split at any white space, so no value can land in a wrong column.
/// </summary>
internal sealed class StraySpaces
{
    private const int SampleLines = 40;

    private readonly ReadContext _context;

    // The number of columns; zero if the names or most lines leave cells empty, so that the place of a tab matters.
    private readonly int _columns;
    private bool _isNoted;

    public StraySpaces(TextLines lines, ReadContext context)
    {
        _context = context;
        List<string> sample = lines.Sample(SampleLines);
        int columns = sample.Select(line => line.Split('\t').Count(cell => !string.IsNullOrWhiteSpace(cell))).DefaultIfEmpty().Max();
        bool IsFull(string line) => DelimitedText.SplitLine(line, ' ').Length == columns && line.Split('\t').Length <= columns;
        bool NamesMore(string line) =>
            line.TrimEnd().Split('\t').Length > columns && !DelimitedText.SplitLine(line, ' ').All(SeparatorGuess.IsValue);
        _columns = 2 * sample.Count(IsFull) > sample.Count && !sample.Exists(NamesMore) ? columns : 0;
    }

    public bool AreIn(ArraySegment<byte> line, int number)
    {
        ReadOnlySpan<byte> content = line.AsSpan().TrimEnd(" \t"u8);
        bool isTooWide = content.Count((byte)'\t') >= _columns;
        if (_columns == 0 || !(isTooWide || HasInnerSpace(content)))
        {
            return false;
        }

        string text = TextLines.ToText(line);
        string[] cells = DelimitedText.SplitLine(text, ' ');
        bool areIn = cells.Length == _columns && cells.All(SeparatorGuess.IsValue)
            && (isTooWide || !text.Split('\t', StringSplitOptions.TrimEntries).All(SeparatorGuess.IsValue));
        if (areIn && !_isNoted)
        {
            _context.Notes.Add($"Spaces or extra tabs also separate cells, first on line {number}.");
            _isNoted = true;
        }

        return areIn;
    }

    private static bool HasInnerSpace(ReadOnlySpan<byte> line)
    {
        foreach (Range cell in line.Split((byte)'\t'))
        {
            if (line[cell].Trim((byte)' ').Contains((byte)' '))
            {
                return true;
            }
        }

        return false;
    }
}
