using SvFast.Data;
using SvFast.Data.Reading;
using SvFast.DataChecks;

namespace SvFast.Cli.Univariate;

/// <summary>One column of a file of regressors. A fault in it matters only on a row that is used.</summary>
internal sealed class RegressorColumn(string path, ReturnSeries cells)
{
    private readonly ILookup<DateTime, int> _rowsOn = cells.Dates.Index().ToLookup(row => row.Item, row => row.Index);

    public string Name => cells.Name;

    /// <summary>Empty if the file has none.</summary>
    public IReadOnlyList<DateTime> Dates => cells.Dates;

    /// <summary>Whether the column holds prices, whose log returns in percent are the regressor.</summary>
    public bool HoldsPrices { get; set; }

    /// <summary>The regressor on every row but, for prices, the first.</summary>
    public double[] InOrder() => HoldsPrices
        ? [.. Enumerable.Range(1, cells.Values.Length - 1).Select(row => Return(row - 1, row))]
        : [.. Enumerable.Range(0, cells.Values.Length).Select(NumberAt)];

    public bool HasNumberOn(DateTime date) => _rowsOn[date].Any(row => !double.IsNaN(cells.Values[row]));

    /// <summary>
    /// The regressor on some dates. A return of prices runs from each date to the next, as the series' own does. The first runs from
    /// <paramref name="start"/> or, if that is not known, from the row before.
    /// </summary>
    public double[] On(IReadOnlyList<DateTime> dates, DateTime? start)
    {
        int[] rows = [.. dates.Select(RowOn)];
        if (!HoldsPrices)
        {
            return Array.ConvertAll(rows, NumberAt);
        }

        int first = start is { } date ? RowOn(date) : rows[0] > 0 ? rows[0] - 1 : throw new DataFileException(
            $"{path}: {Wording.Quote(Name)} has no price before {IsoDate.Format(dates[0])}, and so no return on that date; "
            + "add one, or start a day later with --from.");
        return [.. rows.Select((row, t) => Return(t == 0 ? first : rows[t - 1], row))];
    }

    private int RowOn(DateTime date) => _rowsOn[date].ToArray() switch
    {
        [var only] => only,
        [] => throw new DataFileException(
            $"{path}: {Wording.Quote(Name)} has no row for {IsoDate.Format(date)}; add one, or narrow --from and --to."),
        var rows => throw new DataFileException(
            $"{path}, line {rows.Max(cells.LineOf)}: the date {IsoDate.Format(date)} is also on line {rows.Min(cells.LineOf)}; "
            + "remove one row."),
    };

    private double NumberAt(int row) =>
        double.IsNaN(cells.Values[row]) ? throw Fault(row, "has no number; a regressor needs one every day.") : cells.Values[row];

    private double Return(int from, int to) => 100 * (LogPriceAt(to) - LogPriceAt(from));

    private double LogPriceAt(int row) => NumberAt(row) > 0
        ? Math.Log(cells.Values[row])
        : throw Fault(row, "is zero or less, and so no price; correct it, or leave the column out of --price-regressors.");

    private DataFileException Fault(int row, string complaint) =>
        new($"{path}, line {cells.LineOf(row)}: {Wording.Quote(Name)} {complaint}");
}
