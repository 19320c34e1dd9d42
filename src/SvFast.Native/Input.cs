using SvFast.Native.Options;
using SvFast.Native.Results;
using SvFast.Parameters;

namespace SvFast.Native;

/// <summary>Numbers, row after row.</summary>
internal sealed record Columns(double[] Values, int Count)
{
    public int Rows => Values.Length / Count;

    public double[] this[int column] => [.. Enumerable.Range(0, Rows).Select(row => Values[(row * Count) + column])];
}

/// <summary>The caller's returns, and what goes with them.</summary>
internal sealed class Input(Columns returns) : IFilterSource
{
    public Columns Returns => returns;

    public DateTime[] Dates { get; private set; } = [];

    public Columns? Measures { get; private set; }

    public Columns? Regressors { get; private set; }

    public Columns? VarianceRegressors { get; private set; }

    /// <summary>A date as it crosses the interface: the seconds since 1970 on the market's own clock.</summary>
    public static double ToSeconds(DateTime date) => (date - DateTime.UnixEpoch).TotalSeconds;

    public void Set(string name, Columns values)
    {
        switch (name)
        {
            case "dates":
                Dates = ToDates(Shaped(name, values, 1).Values);
                break;
            case "measures":
                Measures = Shaped(name, values, returns.Count);
                break;
            case "regressors":
                Regressors = values;
                break;
            case "variance_regressors":
                VarianceRegressors = values;
                break;
            default:
                throw Guard.Argument(nameof(name), $"Data have no '{name}'; set dates, measures, regressors or variance_regressors.");
        }
    }

    /// <summary>The names in the option <c>series</c>, or else y1, y2 and so on.</summary>
    public string[] ReadNames(OptionReader options)
    {
        string[] names = options.Texts("series") ?? [.. Enumerable.Range(1, returns.Count).Select(i => $"y{i}")];
        return names.Length == returns.Count
            ? ReturnMatrix.CheckNames(names)
            : throw Guard.Argument(nameof(options), $"There are {names.Length} names for {returns.Count} series; give one for each.");
    }

    public LiveFilter CreateFilter(OptionReader options) => Analysis.Of(this, options).CreateFilter(options);

    private static DateTime[] ToDates(double[] seconds)
    {
        var dates = new DateTime[seconds.Length];
        for (int day = 0; day < dates.Length; day++)
        {
            if (!(seconds[day] >= ToSeconds(DateTime.MinValue) && seconds[day] < ToSeconds(DateTime.MaxValue)))
            {
                throw new SeriesException($"The date of day {day + 1} is missing or out of range; give every return a date, or none.");
            }

            // A double holds a date of this century to a quarter of a microsecond.
            dates[day] = new(DateTime.UnixEpoch.Ticks + ((long)Math.Round(seconds[day] * 1e6) * TimeSpan.TicksPerMicrosecond));
            if (day > 0 && dates[day] <= dates[day - 1])
            {
                throw new SeriesException($"The date of day {day + 1} is not after the one before; sort by date, and drop any repeats.");
            }
        }

        return dates;
    }

    private Columns Shaped(string name, Columns values, int count) => values.Rows == returns.Rows && values.Count == count
        ? values
        : throw Guard.Argument(
            nameof(values), $"The {name} have {values.Rows} rows and {values.Count} columns; give {returns.Rows} rows and {count}.");
}
