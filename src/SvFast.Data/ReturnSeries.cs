using System.Globalization;
using SvFast.Data.Reading;
using SvFast.Data.Reading.Columns;
using SvFast.Parameters;

namespace SvFast.Data;

/// <summary>Returns that are ready to be fitted, with the date and the place in the file of each.</summary>
public sealed class ReturnSeries
{
    private readonly double[] _values, _measures;
    private readonly Positions _positions;
    private readonly Timeline _timeline;

    internal ReturnSeries(string name, double[] values, double[] measures, int[] positions, Timeline timeline)
    {
        Name = name;
        _values = values;
        _measures = measures;
        _positions = new(positions);
        _timeline = timeline;
    }

    /// <summary>The name of the series.</summary>
    public string Name { get; }

    /// <summary>
    /// The returns, oldest first. Prices give 100 log(p[t] / p[t-1]) between consecutive prices that are present. Returns are as the
    /// file has them, with NaN for a missing one. Zeros stay zeros.
    /// </summary>
    public ReadOnlySpan<double> Values => _values;

    /// <summary>
    /// The measure of each return, with NaN for a missing one. It is empty unless <see cref="ReadOptions.Measure"/> asked for one, and for
    /// the range of a series without highs and lows.
    /// </summary>
    public ReadOnlySpan<double> Measures => _measures;

    /// <summary>The date of each return; empty when the file has none.</summary>
    public IReadOnlyList<DateTime> Dates => field ??= SharedDates.ToArray().AsReadOnly();

    /// <summary>The ISO date of each return or, when the file has none, its position from 1.</summary>
    public IReadOnlyList<string> Labels => field ??= CreateLabels().ToValueList();

    /// <summary>The price at which the last return ends; null if the file holds returns.</summary>
    public double? LastPrice { get; internal init; }

    /// <summary>The date of the price at which the first return starts; null without prices or dates.</summary>
    internal DateTime? StartDate { get; init; }

    /// <summary>A warning for each place that a vendor's code or <see cref="ReadOptions.FlaggedAsMissing"/> has made missing.</summary>
    internal string[] SetAside { get; init; } = [];

    /// <summary>Whether at least half of the returns have a measure, which makes it worth using unasked.</summary>
    internal bool IsMostlyMeasured => AreMostlyMeasured(_values, _measures);

    /// <summary>The array behind <see cref="Values"/>, for a holder that will not change it.</summary>
    internal double[] SharedValues => _values;

    /// <summary>The <see cref="Dates"/>, as a view of those of the file that keeps none of its text alive.</summary>
    internal IReadOnlyList<DateTime> SharedDates => _timeline.Dates is { } dates ? _positions.Among(dates) : [];

    /// <summary>The returns with their measures, for a model that has one.</summary>
    /// <exception cref="DataFileException">No measure was asked for, or the series has no highs and lows.</exception>
    public MeasuredReturns WithMeasures() => _measures.Length > 0
        ? new(_values, _measures)
        : throw new DataFileException(
            $"{Wording.Quote(Name)} was read without a measure; "
            + "set ReadOptions.Measure to a column, or to range for prices that have highs and lows.");

    /// <inheritdoc cref="IsMostlyMeasured"/>
    internal static bool AreMostlyMeasured(double[] returns, double[] measures) =>
        measures.Length > 0 && 2 * measures.Count(measure => measure > 0) >= returns.Count(value => !double.IsNaN(value));

    /// <summary>The line or row of the file, from 1, that a return comes from: for prices, that of the later price.</summary>
    public int LineOf(int index)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, _positions.Length);
        return _timeline.RowAt(_positions[index]).Line;
    }

    /// <summary>What orders a return among those of the file's other series: its date's ticks, or else its place in time.</summary>
    internal long KeyOf(int index) => _timeline.HasDates ? Dates[index].Ticks : _positions[index];

    private string[] CreateLabels()
    {
        string[] labels = new string[_positions.Length];
        for (int i = 0; i < labels.Length; i++)
        {
            labels[i] = _timeline.LabelAt(_positions[i]) ?? (i + 1).ToString(CultureInfo.InvariantCulture);
        }

        return labels;
    }
}
