using SvFast.DataChecks;
using SvFast.Parameters;

namespace SvFast;

/// <summary>The returns of several series on the same days. NaN is a missing cell. It is immutable.</summary>
public sealed class ReturnMatrix
{
    private readonly double[] _values;

    /// <summary>Copies the returns.</summary>
    /// <param name="names">A different name for each series.</param>
    /// <param name="values">A row for each day, oldest first, with a return for each series.</param>
    /// <exception cref="ArgumentException">A name is empty or repeated, or the values do not make whole rows.</exception>
    public ReturnMatrix(IEnumerable<string> names, ReadOnlySpan<double> values)
    {
        Names = CheckNames(names).AsReadOnly();
        _values = values.Length % Names.Count == 0
            ? values.ToArray()
            : throw Guard.Argument(nameof(values), $"{values.Length} values do not make whole rows of {Names.Count} series.");
    }

    /// <summary>The series' names.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The number of days.</summary>
    public int Days => _values.Length / Names.Count;

    /// <summary>Every return, row after row.</summary>
    public ReadOnlySpan<double> Values => _values;

    /// <summary>A date for each day, or none. They label results, and change none.</summary>
    public IReadOnlyList<DateTime> Dates
    {
        get;
        init => field = value?.Count == 0 || value?.Count == Days
            ? [.. value]
            : throw Guard.Argument(nameof(Dates), $"Give a date for each of the {Days} days, or none.");
    } = [];

    /// <summary>Why the series may not belong side by side, as the reader of their file saw it.</summary>
    internal string[] ReadingWarnings { get; init; } = [];

    /// <summary>The days in a year, if the dates say.</summary>
    internal double? PeriodsPerYear => TradingCalendar.Of(Dates)?.PeriodsPerYear;

    /// <summary>One day's returns.</summary>
    public ReadOnlySpan<double> this[int day] => Values.Slice(Guard.InRange(day, 0, Days - 1, nameof(day)) * Names.Count, Names.Count);

    /// <summary>A copy of some consecutive days.</summary>
    public ReturnMatrix Slice(int start, int length)
    {
        Guard.InRange(length, 0, Days - Guard.InRange(start, 0, Days, nameof(start)), nameof(length));
        return new(Names, Values.Slice(start * Names.Count, length * Names.Count)) { Dates = [.. Dates.Skip(start).Take(length)] };
    }

    internal static string[] CheckNames(IEnumerable<string> names)
    {
        ArgumentNullException.ThrowIfNull(names);
        string[] all = [.. names];
        return all.Length == 0 || all.Any(string.IsNullOrEmpty)
            ? throw Guard.Argument(nameof(names), $"Give at least one series, and a name for each.")
            : all.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } repeated
            ? throw Guard.Argument(nameof(names), $"Two series are called '{repeated}'; rename one of them.")
            : all;
    }

    internal double[] Column(int series) => [.. Enumerable.Range(0, Days).Select(day => _values[(day * Names.Count) + series])];

    /// <summary>The weighted sum of each day's returns; NaN if one that counts is missing.</summary>
    internal double[] Portfolio(double[] weights) => [.. Enumerable.Range(0, Days).Select(
        day => weights.Select((weight, i) => weight == 0 ? 0 : weight * _values[(day * weights.Length) + i]).Sum())];
}
