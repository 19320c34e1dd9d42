using System.Globalization;

namespace SvFast.Cli.Options;

/// <summary>Reads lists of NAME=VALUE, in which a comma inside brackets does not end an item.</summary>
internal static class Assignments
{
    /// <summary>A preset, or else the given defaults, with any overrides.</summary>
    public static Priors ParsePriors(string[] texts, Priors defaults)
    {
        ILookup<bool, string[]> items = texts.SelectMany(SplitOutsideBrackets)
            .Select(item => item.Split('=', 2, StringSplitOptions.TrimEntries))
            .ToLookup(parts => parts.Length == 2);
        Priors preset = items[false].ToArray() switch
        {
            [] => defaults,
            [var only] => Priors.FromName(only[0]),
            _ => throw new FormatException("Give one preset at most; write an override as NAME=FAMILY(a,b)."),
        };
        return items[true].Aggregate(preset, (all, parts) => all.With(parts[0], Prior.Parse(parts[1])));
    }

    private static IEnumerable<string> SplitOutsideBrackets(string text)
    {
        for (int start = 0, depth = 0, i = 0; i <= text.Length; i++)
        {
            if (i == text.Length || (text[i] == ',' && depth == 0))
            {
                yield return text[start..i];
                start = i + 1;
            }
            else
            {
                depth += text[i] is '(' or '[' ? 1 : text[i] is ')' or ']' ? -1 : 0;
            }
        }
    }

    public static Dictionary<string, double> ParseValues(string[] texts)
    {
        Dictionary<string, double> values = [];
        foreach (string item in texts.SelectMany(SplitOutsideBrackets))
        {
            string name = item[..Math.Max(0, item.LastIndexOf('='))].Trim();
            if (name == "" || !double.TryParse(
                item.AsSpan(item.LastIndexOf('=') + 1), NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
            {
                throw new FormatException($"'{item}' is not of the form NAME=NUMBER; write, for example, mu=0,phi=0.97.");
            }

            if (!values.TryAdd(name, value))
            {
                throw new FormatException($"{name} is given twice; give it once.");
            }
        }

        return values;
    }
}
