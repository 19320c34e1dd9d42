using SvFast.Data;
using SvFast.Data.Reading;
using SvFast.DataChecks;

namespace SvFast.Cli.Univariate;

/// <summary>A file with a column for each regressor. Its numbers are used as they stand, unless they are declared to be prices.</summary>
internal sealed class RegressorFile
{
    private readonly char _letter;
    private readonly IReadOnlyList<string> _warnings;
    private RegressorColumn[] _columns;

    /// <summary>Reads the file.</summary>
    /// <param name="path">The file.</param>
    /// <param name="letter">The letter before the number in each coefficient's name.</param>
    /// <param name="takesEveryColumn">Whether headings such as open and close are not to choose among the columns.</param>
    public RegressorFile(string path, char letter, bool takesEveryColumn)
    {
        SeriesFile file = Read(path, new() { Kind = SeriesKind.Returns, HoldsRegressors = true, TakesEveryColumn = takesEveryColumn });
        Path = path;
        _letter = letter;
        _warnings = file.Warnings;
        _columns = [.. file.Series.Select(series => new RegressorColumn(path, series.Unchecked))];
    }

    public string Path { get; }

    public int Columns => _columns.Length;

    /// <summary>The columns' headings; empty if the file has no header.</summary>
    public IReadOnlyList<string> Names =>
        _columns.All(column => column.Name.Split(' ') is ["column", var number] && number.All(char.IsAsciiDigit))
            ? []
            : Array.ConvertAll(_columns, column => column.Name);

    /// <summary>The dates of every column; empty if the file has none.</summary>
    public IReadOnlyList<DateTime> Dates => field ??= [.. _columns.SelectMany(column => column.Dates).Distinct().Order()];

    public static RegressorFile OfMean(string path) => new(path, 'x', takesEveryColumn: false);

    /// <summary>Dummies for the time of day may well be called open and close, so headings do not choose among the columns.</summary>
    public static RegressorFile OfVariance(string path) => new(path, 'v', takesEveryColumn: true);

    /// <summary>The name of the coefficient of a column, from zero.</summary>
    public string CoefficientOf(int column) => $"{_letter}{column + 1}";

    /// <summary>Keeps some columns, in the order given.</summary>
    public void Keep(IEnumerable<int> columns) => _columns = [.. columns.Select(column => _columns[column])];

    /// <summary>Declares the columns in a list such as <c>A,B</c>, or <c>all</c>, to be prices.</summary>
    public void TakeAsPrices(string list)
    {
        string[] names = Array.ConvertAll(_columns, column => column.Name);
        int IndexOf(string name) => NameLookup.IndexOf(name, names) ?? throw new UsageException(
            $"--price-regressors: {Path} has no regressor {Wording.Quote(name)}; give all, or some of {Wording.List(names)}.");
        IEnumerable<int> chosen = NameLookup.IndexOf(list, names) is { } only ? [only]
            : list == "all" ? Enumerable.Range(0, Columns)
            : list.Split(',', StringSplitOptions.TrimEntries).Select(IndexOf);
        foreach (int column in chosen)
        {
            _columns[column].HoldsPrices = true;
        }
    }

    /// <summary>A row for each return, by date if both files have dates and otherwise by position, and then the rows that follow.</summary>
    public double[] RowsFor(UnivariateInput? input, Terminal terminal)
    {
        Announce(terminal);
        if (input is { Dates.Count: > 0 } && Dates.Count > 0)
        {
            return RowsOn(WithComingDates(input.Dates), input.Returns.StartDate);
        }

        bool hasPrices = _columns.Any(column => column.HoldsPrices);
        if (input is not null && hasPrices != (input.Series.Kind == SeriesKind.Prices))
        {
            terminal.Warn(
                $"Without dates in both files, the {(hasPrices ? "second" : "first")} row of {Path} goes with the first return"
                + (hasPrices ? "." : ", which is the second price's."));
        }

        if (_columns.Any(column => !column.Dates.SequenceEqual(_columns[0].Dates)))
        {
            throw new DataFileException($"{Path}: its regressors cover different days; give every one a number on every row.");
        }

        // The first row of prices only starts their returns.
        return Dates.Count > 0 && !hasPrices
            ? RowsOn(Dates, null)
            : Interleave(Array.ConvertAll(_columns, column => column.InOrder()[(hasPrices && !column.HoldsPrices ? 1 : 0)..]));
    }

    /// <summary>Gives each series of a batch the rows of its own dates, as its variance regressors.</summary>
    public SeriesPanel AddTo(SeriesPanel panel, Terminal terminal)
    {
        Announce(terminal);
        bool hasDates = Dates.Count > 0;
        return panel.WithVarianceRegressors((_, dates) => dates.Count > 0 && hasDates
            ? new(RowsOn(WithComingDates(dates), null), Columns) { Names = Names }
            : throw new DataFileException($"{Path}: a batch matches its rows to each series by date; give both files dates."));
    }

    /// <summary>Passes on the reader's warnings, and prints which coefficient belongs to each column.</summary>
    public void Announce(Terminal terminal)
    {
        terminal.Warn(_warnings.Select(warning => $"{Path}: {warning}"));
        IEnumerable<string> meanings = _columns.Select(
            (one, i) => $"{CoefficientOf(i)} is {(one.HoldsPrices ? "the log return in percent of " : "")}'{one.Name}'");
        terminal.Error.WriteLine(Terminal.Printable($"{Path}: {string.Join(", ", meanings)}"));
    }

    /// <inheritdoc cref="RegressorColumn.On"/>
    public double[] RowsOn(IReadOnlyList<DateTime> dates, DateTime? start) =>
        Interleave(Array.ConvertAll(_columns, column => column.On(dates, start)));

    private static SeriesFile Read(string path, ReadOptions options)
    {
        try
        {
            return SeriesFile.Read(path, options);
        }
        catch (DataFileException error) when (error.Message.Contains(" --", StringComparison.Ordinal))
        {
            throw new DataFileException(
                $"{error.Message} Options for reading do not apply to regressors, though; "
                + "write them as a plain CSV, with a column each, dates such as 2024-01-31 and decimal points.");
        }
    }

    private static double[] Interleave(double[][] columns) => columns.All(column => column.Length == columns[0].Length)
        ? [.. Enumerable.Range(0, columns[0].Length).SelectMany(row => columns.Select(column => column[row]))]
        : throw new DataFileException("The regressors differ in their number of rows; give every one a number on every row.");

    /// <summary>A series' dates, and the later ones of this file for as long as they follow on and every regressor has a number.</summary>
    private DateTime[] WithComingDates(IReadOnlyList<DateTime> dates) =>
    [
        .. dates,
        .. ComingDates.After(SeriesEnd.Of([], dates, null), Dates).Dates
            .TakeWhile(date => _columns.All(column => column.HasNumberOn(date))),
    ];
}
