using SvFast.Data;
using SvFast.Data.Writing;

namespace SvFast.Cli.Univariate;

/// <summary>A file with a column for each regressor. Its numbers are used as they stand.</summary>
/// <param name="path">The file.</param>
/// <param name="letter">The letter before the number in each coefficient's name.</param>
/// <param name="options">How to read it.</param>
internal sealed class RegressorFile(string path, char letter, ReadOptions options)
{
    private readonly ReturnSeries[] _columns =
        [.. SeriesFile.Read(path, options with { Kind = SeriesKind.Returns }).Series.Select(series => series.ToReturns())];

    public string Path => path;

    public int Columns => _columns.Length;

    public static RegressorFile OfMean(string path) => new(path, 'x', new());

    /// <summary>Dummies for the time of day may well be called open and close, so headings do not choose among the columns.</summary>
    public static RegressorFile OfVariance(string path) => new(path, 'v', new() { TakesEveryColumn = true });

    /// <summary>A row for each return, by date if both files have dates and otherwise by position, and then the rows that follow.</summary>
    public double[] RowsFor(UnivariateInput? input, Terminal terminal)
    {
        Announce(terminal);
        if (input is { Dates.Count: > 0 } && _columns[0].Dates.Count > 0)
        {
            return RowsOn(input.Dates, day => input.Labels[day]);
        }

        if (input?.Series.Kind == SeriesKind.Prices)
        {
            terminal.Warn($"Without dates in both files, the first row of {path} goes with the first return, which is the second price's.");
        }

        return Values(Enumerable.Range(0, _columns[0].Values.Length));
    }

    /// <summary>Gives each series of a batch the rows of its own dates, as its variance regressors.</summary>
    public SeriesPanel AddTo(SeriesPanel panel, Terminal terminal)
    {
        Announce(terminal);
        return panel.WithVarianceRegressors((_, dates) => dates.Count > 0 && _columns[0].Dates.Count > 0
            ? new(RowsOn(dates, day => DayLabels.Of(dates, dates.Count)[day]), Columns)
            : throw new DataFileException($"{path}: a batch matches its rows to each series by date; give both files dates."));
    }

    /// <summary>Checks that the columns go together, and prints which coefficient belongs to each.</summary>
    private void Announce(Terminal terminal)
    {
        if (_columns.Any(column => !column.Labels.SequenceEqual(_columns[0].Labels)))
        {
            throw new DataFileException($"{path}: its regressors cover different days; give every one a number on every row.");
        }

        terminal.Error.WriteLine(
            Terminal.Printable($"{path}: {string.Join(", ", _columns.Select((one, i) => $"{letter}{i + 1} is '{one.Name}'"))}"));
    }

    private double[] RowsOn(IReadOnlyList<DateTime> wanted, Func<int, string> label)
    {
        IReadOnlyList<DateTime> dates = _columns[0].Dates;
        var rowOf = dates.Index().ToDictionary(row => row.Item, row => row.Index);
        int RowOf(DateTime date, int day) => rowOf.TryGetValue(date, out int row)
            ? row
            : throw new DataFileException($"{path}: has no row for {label(day)}; add one, or narrow --from and --to.");
        return Values([.. wanted.Select(RowOf), .. Enumerable.Range(0, dates.Count).Where(row => dates[row] > wanted[^1])]);
    }

    private double[] Values(IEnumerable<int> rows) => [.. rows.SelectMany(row => _columns.Select(column => NumberAt(column, row)))];

    private double NumberAt(ReturnSeries column, int row) => double.IsNaN(column.Values[row])
        ? throw new DataFileException($"{path}, line {column.LineOf(row)}: '{column.Name}' has no number; a regressor needs one every day.")
        : column.Values[row];
}
