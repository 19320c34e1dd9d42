namespace SvFast.Data.Reading.Cells;

/// <summary>What a cell looks like, before the conventions of its file are known.</summary>
internal static class CellText
{
    private const int LongestMark = 24;

    private static readonly HashSet<string> MissingMarks = new(
        ("|.|..|...|-|--|---|–|—|?|:|null|none|nil|nan|-nan|nat|na|n/a|n.a.|n.a|<na>|nd|n/d|n.d.|b/d|k.a.|missing|\\N|"
            + "#n/a|#na|#nv|#n/d|#n/b|#н/д|#getting_data|-99.99|-99,99|-999|-999.0|-999.00|-999,00|-9999").Split('|'),
        StringComparer.OrdinalIgnoreCase);

    public static bool IsMissingMark(string cell) =>
        (cell.Length <= LongestMark && (MissingMarks.Contains(cell) || IsSpreadsheetError(cell)))
        || cell.StartsWith("#N/A ", StringComparison.Ordinal);

    public static bool IsMissing(string cell, ReadOptions options) => IsMissingMark(cell) || options.Missing?.Contains(cell) == true;

    public static bool IsNumber(string cell) => !double.IsNaN(NumberText.Parse(cell, '.')) || !double.IsNaN(NumberText.Parse(cell, ','));

    /// <summary>The value of a number whose decimal mark is not known. A point is tried first.</summary>
    public static double LooseNumber(string cell) =>
        NumberText.Parse(cell, '.') is var value && double.IsNaN(value) ? NumberText.Parse(cell, ',') : value;

    /// <summary>A whole number without the ".0" that a data frame adds to it; any other text as it is.</summary>
    public static string WithoutZeroFraction(string cell) => cell is [_, .., '.' or ',', '0'] ? cell[..^2] : cell;

    public static bool IsDigits(ReadOnlySpan<char> text)
    {
        foreach (char c in text)
        {
            if (!char.IsAsciiDigit(c))
            {
                return false;
            }
        }

        return text.Length > 0;
    }

    public static bool HasNumber(Row row)
    {
        foreach (string cell in row.Cells)
        {
            if (IsNumber(cell))
            {
                return true;
            }
        }

        return false;
    }

    // In every language Excel writes its errors as #WORD! or #WORD?, and LibreOffice adds some such as Err:502.
    private static bool IsSpreadsheetError(string cell) =>
        (cell is ['#', _, .., '!' or '?'] && !cell.Contains(' ')) || (cell is ['E', 'r', 'r', ':', _, _, _] && IsDigits(cell.AsSpan(4)));
}
