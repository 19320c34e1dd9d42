namespace SvFast.Data.Reading;

/// <summary>Keeps messages short and on one line, whatever the file holds.</summary>
internal static class Wording
{
    private const int LongestQuote = 40;
    private const int LongestList = 6;

    public static string Quote(string text)
    {
        char[] shown = text.ToCharArray(0, Math.Min(text.Length, LongestQuote));
        for (int i = 0; i < shown.Length; i++)
        {
            shown[i] = char.IsControl(shown[i]) ? ' ' : shown[i];
        }

        return $"'{new string(shown)}{(text.Length > LongestQuote ? "..." : "")}'";
    }

    /// <summary>A count with its noun: "1 row", "2 rows".</summary>
    public static string Count(int count, string noun) => FormattableString.Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");

    public static string List(IEnumerable<string> names) =>
        string.Join(", ", names.Take(LongestList + 1).Select((name, i) => i < LongestList ? Quote(name) : "..."));
}
