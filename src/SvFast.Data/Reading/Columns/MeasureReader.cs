using SvFast.Data.Reading.Cells;
using SvFast.Data.Reading.Tables;
using SvFast.Models;

namespace SvFast.Data.Reading.Columns;

/// <summary>
/// Reads the measures that the options ask for, for every series of one file. Vendors' highs and lows often have a few bad rows, so such
/// a row loses only its range, and one warning for each kind of fault counts them all.
/// </summary>
internal sealed class MeasureReader
{
    public const string Range = "range";

    private readonly List<Column> _named = [];
    private readonly char _decimalMark;
    private readonly ReadContext _context;
    private readonly OrderedDictionary<string, (int Count, int FirstLine)> _faults = [];
    private readonly Dictionary<int, BarColumns> _bars;
    private string? _note;

    /// <summary>Takes any column of measures out of <paramref name="values"/>, since it is no series of its own.</summary>
    public MeasureReader(Table table, List<Column> values, char decimalMark, ReadContext context)
    {
        _decimalMark = decimalMark;
        _context = context;
        _bars = context.Options.Measure == Range ? BarColumns.FindAll(values, table.Rows, decimalMark) : [];
        if (context.Options.Measure is { } name and not (Range or Table.NoColumn))
        {
            // Under a header of two rows, every ticker has its own field of this name.
            _named = values.FindAll(column => column.Group.Length > 0 && column.Heading.Equals(name, StringComparison.OrdinalIgnoreCase));
            _named = _named.Count > 0 ? _named : [table.Require(name, "--measure", context)!];
            values.RemoveAll(_named.Contains);
            if (!values.Exists(column => column.Content == Content.Numbers))
            {
                throw context.Error($"the measure {Wording.Quote(name)} is the only column of numbers. Add the prices or returns.");
            }
        }
    }

    /// <summary>The measures of one series; null if it has none.</summary>
    /// <param name="series">The series' column.</param>
    /// <param name="isAlone">Whether no other column is a series.</param>
    /// <param name="block">The columns that share the series' dates.</param>
    public DayReader? For(Column series, bool isAlone, Table block)
    {
        if (_named.Count > 0)
        {
            Column column = _named.Find(one => one.Group == series.Group && (isAlone || one.Group.Length > 0)) ?? throw _context.Error(
                $"the measure {Wording.Quote(_named[0].Name)} cannot serve several series. Choose the one that it measures with --column.");
            if (!block.Columns.Contains(column))
            {
                throw _context.Error($"the measure {Wording.Quote(column.Name)} has dates of its own. Put it on the rows of its series.");
            }

            _note ??= $"Measure: {Wording.Quote(column.Group.Length > 0 ? column.Heading : column.Name)}.";
            return new DayReader(NeedsPrices: false, (row, _, _) => ReadColumn(column, row));
        }

        return _bars.TryGetValue(series.Index, out BarColumns? bars)
            ? new DayReader(NeedsPrices: true, (row, price, previous) => (ReadRange(bars, series, row, price, previous), null))
            : null;
    }

    /// <summary>Adds the note and the warnings, once every series has been read.</summary>
    public void Report()
    {
        if (_note is not null)
        {
            _context.Notes.Add(_note);
        }

        foreach ((string fault, (int count, int line)) in _faults)
        {
            string rows = count == 1 ? $"Line {line} has" : $"{count} rows, the first on line {line}, have";
            _context.Warnings.Add($"{rows} no range, as {fault}. The return is still used; correct the prices, or give --measure none.");
        }
    }

    private (double Measure, string? Complaint) ReadColumn(Column column, Row row)
    {
        double measure = Number(row, column, out bool isUnreadable);
        string? complaint = isUnreadable ? SeriesBuilder.NotANumber(row[column.Index], _context.Options)
            : measure is < 0 or double.PositiveInfinity
            ? "is not a variance. Correct it or declare it --missing or, if these are logarithms, give the variances."
            : null;
        return (measure, complaint is null ? null : $"{Wording.Quote(row[column.Index])} in {Wording.Quote(column.Name)} {complaint}");
    }

    private double ReadRange(BarColumns bars, Column series, Row row, double price, double previous)
    {
        _note ??= $"Measure: the range, from {Wording.Quote(bars.High.Name)} and {Wording.Quote(bars.Low.Name)}"
            + (bars.Close.Index == series.Index ? "." : $", adjusted as {Wording.Quote(series.Name)} is.");
        double high = Number(row, bars.High, out bool isHighUnreadable);
        double low = Number(row, bars.Low, out bool isLowUnreadable);
        double close = Number(row, bars.Close, out bool isCloseUnreadable);
        string? fault = isHighUnreadable || isLowUnreadable || isCloseUnreadable ? "a price is not a number"
            : PriceRange.Fault(high, low, close) ?? (high == low ? "the high equals the low" : null);
        if (fault is not null)
        {
            (int count, int line) = _faults.GetValueOrDefault(fault, (0, row.Line));
            _faults[fault] = (count + 1, Math.Min(line, row.Line));
            return double.NaN;
        }

        double adjustment = price / close;
        return PriceRange.Of(high * adjustment, low * adjustment, previous);
    }

    private double Number(Row row, Column column, out bool isUnreadable)
    {
        bool isMissing = CellText.IsMissing(row[column.Index], _context.Options);
        double value = isMissing ? double.NaN : NumberText.Parse(row[column.Index], _decimalMark);
        isUnreadable = !isMissing && double.IsNaN(value);
        return value;
    }

    /// <summary>Reads a series' measure from a row, given the series' value there and the one before it.</summary>
    /// <param name="NeedsPrices">Whether a series of returns has no such measure.</param>
    /// <param name="Read">Gives the measure, and what is wrong with the row if that stops the series from being used.</param>
    internal sealed record DayReader(bool NeedsPrices, Func<Row, double, double, (double Measure, string? Complaint)> Read);
}
