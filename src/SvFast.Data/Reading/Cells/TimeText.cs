using System.Globalization;

namespace SvFast.Data.Reading.Cells;

/// <summary>Reads a time of day, with AM or PM and an offset from UTC.</summary>
internal static class TimeText
{
    private static readonly string[] Formats = ["H:mm", "H:mm:ss.FFFFFFF", "h:mm tt", "h:mm:ss tt", "h:mmtt", "h:mm:sstt"];
    private static readonly string[] OffsetFormats = [@"h\:mm", "hhmm", "hh"];

    public static bool IsTime(string text) => text.Contains(':') && TryParse(text, out _, out _);

    public static bool TryParse(ReadOnlySpan<char> text, out TimeSpan time, out TimeSpan offset)
    {
        time = default;
        offset = default;
        int sign = text.IndexOfAny('+', '-');
        if (sign >= 0)
        {
            if (!TimeSpan.TryParseExact(text[(sign + 1)..], OffsetFormats, CultureInfo.InvariantCulture, out offset))
            {
                return false;
            }

            offset = text[sign] == '-' ? -offset : offset;
            text = text[..sign];
        }

        text = WithoutZoneName(text.TrimEnd());

        // A DateTime holds seven decimals of a second, and pandas writes nine.
        int point = text.IndexOf('.');
        text = point >= 0 && text.Length > point + 8 ? text[..(point + 8)] : text;
        bool parsed = TimeOnly.TryParseExact(text, Formats, CultureInfo.InvariantCulture, DateTimeStyles.None, out TimeOnly clock);
        time = clock.ToTimeSpan();
        return parsed;
    }

    private static ReadOnlySpan<char> WithoutZoneName(ReadOnlySpan<char> text)
    {
        ReadOnlySpan<char> name = text[(text.LastIndexOfAnyExceptInRange('A', 'Z') + 1)..];
        return name is "AM" or "PM" ? text : text[..^name.Length].TrimEnd();
    }
}
