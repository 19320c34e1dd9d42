using System.Globalization;
using System.Text.Json;

namespace SvFast.Cli.Feeds;

/// <summary>A filter as <c>stream</c> drives it.</summary>
internal abstract class Feed
{
    /// <summary>A reason to refit, if there is one.</summary>
    public abstract string? Doubt { get; }

    /// <summary>Takes in a line and writes the answer's members; or throws, having changed and written nothing.</summary>
    public abstract void Answer(Utf8JsonWriter json, string line);

    public abstract void Save(string path);

    /// <summary>Moves on to a saved state, unless that is another filter's.</summary>
    public abstract bool TryResume(string path);

    protected static double Parse(string text)
    {
        const int Quoted = 40;
        if (text.ToUpperInvariant() is "" or "NA" or "NULL")
        {
            return double.NaN;
        }

        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : throw new FormatException(
                $"'{string.Concat(text.EnumerateRunes().Take(Quoted))}' is not a return, and was skipped; "
                + "send one number such as -1.25, or NA for a missing day.");
    }
}
