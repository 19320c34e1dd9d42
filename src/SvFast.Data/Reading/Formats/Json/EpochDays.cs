using System.Globalization;
using SvFast.Data.Reading.Cells;

namespace SvFast.Data.Reading.Formats.Json;

/// <summary>
/// Days as pandas writes them, in milliseconds since 1970. Before 1974 they are negative or have as few digits as seconds do, so they are
/// known only by every one of them being a whole day.
/// </summary>
internal static class EpochDays
{
    private const long Largest = 9_999_999_999_999;

    public static bool MayBeIn(string heading) => heading == "index" || Vocabulary.RoleOf(heading) == Role.Date;

    public static DateTime? Parse(string text) =>
        long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long milliseconds)
        && milliseconds is >= -Largest and <= Largest && milliseconds % TimeSpan.MillisecondsPerDay == 0
            ? DateTime.UnixEpoch.AddDays(milliseconds / TimeSpan.MillisecondsPerDay)
            : null;
}
