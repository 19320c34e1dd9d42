using System.Globalization;

namespace SvFast.Data.Reading.Columns;

/// <summary>The rows of a series, oldest first, with their dates. The columns of a panel share one.</summary>
internal sealed class Timeline
{
    private const string DayFormat = "yyyy-MM-dd";

    // More repeated dates than this are no slip, but the shape of the table.
    private const int FewRepeats = 5;

    private readonly Row[] _rows;
    private readonly DateTime[]? _dates;
    private readonly ReadContext _context;
    private readonly string _format = DayFormat;

    /// <summary>Takes over the two arrays and puts them in order.</summary>
    public Timeline(Row[] rows, DateTime[]? dates, ReadContext context)
    {
        _rows = rows;
        _dates = dates;
        _context = context;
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
                throw context.Error("--from and --to need dates, and none were read. Drop them, or name the --date-column.");
            }

            return;
        }

        _format = FormatFor(dates);
        if (options.RowOrder is not null)
        {
            CheckGivenOrder(dates);
        }
        else if (!Rises(dates))
        {
            Problem = Sort(dates);
        }
    }

    public IReadOnlyList<DateTime>? Dates => _dates;

    public int Count => _rows.Length;

    public bool HasDates => _dates is not null;

    /// <summary>Why the rows cannot be put in order, or null.</summary>
    public string? Problem { get; }

    public Row RowAt(int position) => _rows[position];

    public DateTime DateAt(int position) => _dates![position];

    public string? LabelAt(int position) => _dates?[position].ToString(_format, CultureInfo.InvariantCulture);

    /// <summary>What a message calls a row: its date or, without dates, its line.</summary>
    public string NameAt(int position) => LabelAt(position) ?? $"line {_rows[position].Line}";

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

    /// <summary>The error if a row has the date of the one before it, and the dates decide the order; otherwise null.</summary>
    public string? RepeatAt(int position)
    {
        if (_dates is null || _context.Options.RowOrder is not null || position == 0 || _dates[position] != _dates[position - 1])
        {
            return null;
        }

        int a = _rows[position - 1].Line;
        int b = _rows[position].Line;
        int repeats = _dates.Length - _dates.Distinct().Count();
        string remedy = repeats == 1 || (repeats <= FewRepeats && 4 * repeats <= _dates.Length)
            ? "Remove one row, or leave the date out with --from or --to."
            : $"In all, {Wording.Count(repeats, "row")} repeat a date. If the table stacks several series, name its --ticker-column; "
                + (_format == DayFormat
                    ? "if its dates lack a part, such as the day or the time, add that."
                    : "if it holds the trades of one, keep their order with --row-order.");
        return _context.At(Math.Max(a, b), $"the date {LabelAt(position)} is also on line {Math.Min(a, b)}. {remedy}");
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

    private static int CountFalls(DateTime[] dates) => dates.Skip(1).Where((date, i) => date < dates[i]).Count();

    // A repeat outside the range of dates does no harm.
    private string? Sort(DateTime[] dates)
    {
        bool wereInOrder = CountFalls(dates) == 0;
        Array.Sort(dates, _rows);
        string? repeat = Enumerable.Range(0, dates.Length).Where(i => IsInRange(i, _context.Options)).Select(RepeatAt)
            .FirstOrDefault(problem => problem is not null);
        if (repeat is null && !wereInOrder)
        {
            AddOnce(_context.Warnings, "The rows were not in order of date and were sorted. Check that no date is mistyped.");
        }

        return repeat;
    }

    // Rows in the order that the user gives may share dates, but a stack of series must not pass for one.
    private void CheckGivenOrder(DateTime[] dates)
    {
        int repeats = dates.Length - dates.Distinct().Count();
        if (CountFalls(dates) > 0 || (repeats > FewRepeats && _format == DayFormat))
        {
            AddOnce(
                _context.Warnings,
                "The rows are taken in the order that --row-order gives, although their dates go back or repeat. "
                + "If the table stacks several series, drop it and name the --ticker-column.");
        }
    }
}
