using System.Globalization;

namespace SvFast.DataChecks;

/// <summary>One date as text, in messages, saved files and ticks.</summary>
internal static class IsoDate
{
    private const string DateOnly = "yyyy-MM-dd", WithTime = "yyyy-MM-ddTHH:mm:ss.FFFFFFF";

    private static readonly string[] Forms =
        [DateOnly, WithTime + "K", "yyyy-MM-ddTHH:mmK", "yyyy-MM-dd HH:mm:ss.FFFFFFFK", "yyyy-MM-dd HH:mmK"];

    /// <summary>The format that loses nothing of a date.</summary>
    public static string FormatOf(DateTime date) => date.TimeOfDay == TimeSpan.Zero ? DateOnly : WithTime;

    public static string Format(DateTime date) => date.ToString(FormatOf(date), CultureInfo.InvariantCulture);

    /// <summary>The date and time as written, whatever offset follows; null if the text is not of that form.</summary>
    public static DateTime? Parse(string? text) =>
        DateTimeOffset.TryParseExact(text, Forms, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out DateTimeOffset date)
            ? date.DateTime
            : null;
}
