namespace SvFast.Data.Reading.Formats.Json;

/// <summary>Turns the keys of price services into the headings that a CSV file of the same data would have.</summary>
internal static class JsonHeadings
{
    /// <summary>What joins a field's key to those of the objects around it, until the headings are made.</summary>
    public const char Joint = '\u001F';

    private static readonly Dictionary<string, string> Initials = new()
    {
        ["t"] = "timestamp",
        ["o"] = "open",
        ["h"] = "high",
        ["l"] = "low",
        ["c"] = "close",
        ["v"] = "volume",
    };

    public static string[] Of(string[] names)
    {
        string[][] paths = Array.ConvertAll(names, name => Array.ConvertAll(name.Split(Joint), WithoutNumber));
        HashSet<string> keys = [.. paths.Select(path => path[^1])];

        // C and T are tickers too, so initials are spelt out only in lower case, and where several of them show a bar.
        bool hasInitials = keys.Contains("c") && (keys.Contains("t") || (keys.Contains("h") && keys.Contains("l")));
        foreach (string[] path in hasInitials ? paths : [])
        {
            path[^1] = Initials.GetValueOrDefault(path[^1], path[^1]);
        }

        Dictionary<string, int> uses = paths.CountBy(path => path[^1]).ToDictionary();
        return Array.ConvertAll(paths, path => uses[path[^1]] == 1 ? path[^1] : string.Join('.', path));
    }

    // Some services number their keys, as in "4. close" and "4a. close (USD)".
    private static string WithoutNumber(string key) =>
        key is [>= '0' and <= '9', ..] && key.IndexOf(". ", StringComparison.Ordinal) is > 0 and <= 2 and int dot ? key[(dot + 2)..] : key;
}
