using SvFast.Data.Reading.Cells;

namespace SvFast.Data.Reading.Formats;

/// <summary>Finds the separator under which most of a text falls into dates and numbers.</summary>
internal static class SeparatorGuess
{
    private const int SampleLines = 40;
    private const int SampleCells = 2000;
    private const string Candidates = "\t;|, ";

    public static char From(TextLines lines)
    {
        List<string> sample = lines.Sample(SampleLines);
        char best = DelimitedText.NoSeparator;
        int bestScore = 0;
        foreach (char candidate in Candidates)
        {
            int score = Occurs(candidate, sample) ? Score(sample, candidate) : 0;
            if (score > bestScore)
            {
                best = candidate;
                bestScore = score;
            }
        }

        // "1,5" and "1 234" make as much sense whole as split.
        bool readsWhole = best is ',' or ' ' && Score(sample, DelimitedText.NoSeparator) >= 0.9 * bestScore;
        return readsWhole && !IsSplitEvident(lines, best) ? DelimitedText.NoSeparator : best;
    }

    /// <summary>Whether a trimmed cell is a number, a mark for a missing one, a date or a time.</summary>
    public static bool IsValue(string cell) =>
        CellText.IsNumber(cell) || CellText.IsMissingMark(cell) || DateText.IsDate(cell) || TimeText.IsTime(cell);

    // A stray remark has spaces too, so they must be in most lines.
    private static bool Occurs(char candidate, List<string> sample) =>
        sample.FindAll(line => line.Contains(candidate)).Count > (candidate == ' ' ? sample.FindAll(line => line.Length > 0).Count / 2 : 0);

    private static int Score(List<string> sample, char separator)
    {
        int score = 0;
        foreach (string line in sample)
        {
            foreach (string cell in DelimitedText.SplitLine(line, separator).Take(SampleCells))
            {
                string text = cell.Trim();

                // Spaces and commas do not count, so that a reading gains nothing by keeping them inside its cells.
                if (IsValue(text) || Tables.FlagColumns.IsFlag(text))
                {
                    score += text.Length - text.AsSpan().Count(' ') - text.AsSpan().Count(',');
                }
            }
        }

        return score;
    }

    // Two columns show themselves by a header of two names, or by a first column that counts the rows or the days.
    private static bool IsSplitEvident(TextLines lines, char separator)
    {
        string above = "";
        List<string> numbers = [];
        foreach (string line in lines.Select(TextLines.ToText))
        {
            if (numbers.Count == 0 && !CellText.IsNumber(line.Trim()))
            {
                above = line;
                continue;
            }

            numbers.Add(line);
            if (numbers.Count == SampleLines)
            {
                break;
            }
        }

        if (separator == ',' && numbers.Count > 0 && DelimitedText.SplitLine(above, separator).Length > 1)
        {
            return true;
        }

        string[] keys = [.. numbers.Where(line => line.Trim().Contains(separator))
            .Select(line => DelimitedText.SplitLine(line, separator).FirstOrDefault(""))];
        double[] steps = [.. keys.Zip(keys.Skip(1), (a, b) => NumberText.Parse(b, '.') - NumberText.Parse(a, '.'))];
        return steps.Length > 1 && (steps.All(step => step == 1) || keys.All(key => key.Length >= 6 && NumericDate.TryParse(key, out _)));
    }
}
