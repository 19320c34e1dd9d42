using System.Globalization;

namespace SvFast.Data.Reading.Columns;

/// <summary>The rows of a series, oldest first, with their dates. The columns of a panel share one.</summary>
internal sealed class Timeline
{
    private const string DayFormat = "yyyy-MM-dd";

    private readonly Row[] _rows;
    private readonly DateTime[]? _dates;
    private readonly string _format = DayFormat;

    /// <summary>Takes over the two arrays and puts them in order.</summary>
    public Timeline(Row[] rows, DateTime[]? dates, ReadContext context)
    {
        _rows = rows;
        _dates = dates;
        ReadOptions options = context.Options;
        if (options.RowOrder == RowOrder.NewestFirst || (options.RowOrder is null && dates is not null && dates[0] > dates[^1]))
        {
            Array.Reverse(rows);
            dates?.AsSpan().Reverse();
            AddOnce(context.Notes, "Order: newest first in the file, and reversed.");
        }

        if (dates is null)
        {
            if (options.From is not null || options.To is not null)
            {
                throw context.Error("--from and --to need dates, and none were found. Give --date-column.");
            }

            return;
        }

        _format = FormatFor(dates);
        if (options.RowOrder is null && !Rises(dates))
        {
            Problem = Sort(dates, context);
        }
    }

    public int Count => _rows.Length;

    public bool HasDates => _dates is not null;

    /// <summary>Why the rows cannot be put in order, or null.</summary>
    public string? Problem { get; }

    public Row RowAt(int position) => _rows[position];

    public DateTime DateAt(int position) => _dates![position];

    public string? LabelAt(int position) => _dates?[position].ToString(_format, CultureInfo.InvariantCulture);

    public bool IsInRange(int position, ReadOptions options)
    {
        if (_dates is null)
        {
            return true;
        }

        DateTime date = _dates[position];
        return (options.From is not { } from || date >= from)
            && (options.To is not { } to || (to.TimeOfDay == default ? date.Date : date) <= to);
    }

    private static void AddOnce(List<string> messages, string message)
    {
        if (!messages.Contains(message))
        {
            messages.Add(message);
        }
    }

    private static bool Rises(DateTime[] dates)
    {
        int i = 1;
        while (i < dates.Length && dates[i] > dates[i - 1])
        {
            i++;
        }

        return i >= dates.Length;
    }

    public static string FormatFor(IReadOnlyList<DateTime> dates)
    {
        bool AnyFinerThan(long ticks) => dates.Any(date => date.Ticks % ticks != 0);
        return !AnyFinerThan(TimeSpan.TicksPerDay) ? DayFormat
            : !AnyFinerThan(TimeSpan.TicksPerMinute) ? DayFormat + "THH:mm"
            : DayFormat + "THH:mm:ss.FFFFFFF";
    }

    private string? Sort(DateTime[] dates, ReadContext context)
    {
        Array.Sort(dates, _rows);
        for (int i = 1; i < dates.Length; i++)
        {
            if (dates[i] == dates[i - 1])
            {
                int a = _rows[i - 1].Line;
                int b = _rows[i].Line;
                return context.At(
                    Math.Max(a, b),
                    $"the date {LabelAt(i)} is also on line {Math.Min(a, b)}. "
                    + "Remove one row, name the --ticker-column of a long table, or keep both with --row-order.");
            }
        }

        AddOnce(context.Warnings, "The rows were not in order of date and were sorted. To keep the file's order, give --row-order.");
        return null;
    }
}
