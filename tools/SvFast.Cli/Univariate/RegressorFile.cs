using SvFast.Data;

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
        ReturnSeries first = _columns[0];
        if (_columns.Any(column => !column.Labels.SequenceEqual(first.Labels)))
        {
            throw new DataFileException($"{path}: its regressors cover different days; give every one a number on every row.");
        }

        bool byDate = input is not null && input.Returns.Dates.Count > 0 && first.Dates.Count > 0;
        if (!byDate && input?.Series.Kind == SeriesKind.Prices)
        {
            terminal.Warn($"Without dates in both files, the first row of {path} goes with the first return, which is the second price's.");
        }

        terminal.Error.WriteLine(
            Terminal.Printable($"{path}: {string.Join(", ", _columns.Select((one, i) => $"{letter}{i + 1} is '{one.Name}'"))}"));
        IEnumerable<int> rows = byDate ? MatchDates(input!.Returns) : Enumerable.Range(0, first.Values.Length);
        return [.. rows.SelectMany(row => _columns.Select(column => NumberAt(column, row)))];
    }

    private int[] MatchDates(ReturnSeries returns)
    {
        IReadOnlyList<DateTime> dates = _columns[0].Dates;
        var rowOf = dates.Index().ToDictionary(row => row.Item, row => row.Index);
        int RowOf(DateTime date, int day) => rowOf.TryGetValue(date, out int row)
            ? row
            : throw new DataFileException($"{path}: has no row for {returns.Labels[day]}; add one, or narrow --from and --to.");
        return [.. returns.Dates.Select(RowOf), .. Enumerable.Range(0, dates.Count).Where(row => dates[row] > returns.Dates[^1])];
    }

    private double NumberAt(ReturnSeries column, int row) => double.IsNaN(column.Values[row])
        ? throw new DataFileException($"{path}, line {column.LineOf(row)}: '{column.Name}' has no number; a regressor needs one every day.")
        : column.Values[row];
}
