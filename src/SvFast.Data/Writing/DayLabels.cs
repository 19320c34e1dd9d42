using System.Globalization;
using SvFast.Data.Reading.Columns;

namespace SvFast.Data.Writing;

internal static class DayLabels
{
    /// <summary>The heading of a column of labels.</summary>
    public static string Heading(IReadOnlyList<DateTime>? dates) => dates is null or [] ? "day" : "date";

    /// <summary>The labels for a result of <paramref name="length"/> days: ISO dates or, without any, the days' numbers.</summary>
    public static string[] Of(IReadOnlyList<DateTime>? dates, int length)
    {
        if (dates is null or [])
        {
            return [.. Enumerable.Range(1, length).Select(day => day.ToString(CultureInfo.InvariantCulture))];
        }

        string format = Timeline.FormatFor(dates);
        return dates.Count == length
            ? [.. dates.Select(date => date.ToString(format, CultureInfo.InvariantCulture))]
            : throw new ArgumentException("There is not one date for each day; give those of the series behind the result.", nameof(dates));
    }
}
