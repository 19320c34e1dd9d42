using System.Globalization;
using SvFast.Data.Reading.Columns;

namespace SvFast.Data;

/// <summary>Returns that are ready to be fitted, with the date and the place in the file of each.</summary>
public sealed class ReturnSeries
{
    private readonly double[] _values;
    private readonly int[] _positions;
    private readonly Timeline _timeline;

    internal ReturnSeries(string name, double[] values, int[] positions, Timeline timeline)
    {
        Name = name;
        _values = values;
        _positions = positions;
        _timeline = timeline;
    }

    /// <summary>The name of the series.</summary>
    public string Name { get; }

    /// <summary>
    /// The returns, oldest first. Prices give 100 log(p[t] / p[t-1]) between consecutive prices that are present. Returns are as the
    /// file has them, with NaN for a missing one. Zeros stay zeros.
    /// </summary>
    public ReadOnlySpan<double> Values => _values;

    /// <summary>The date of each return; empty when the file has none.</summary>
    public IReadOnlyList<DateTime> Dates => field ??= _timeline.HasDates ? Array.ConvertAll(_positions, _timeline.DateAt) : [];

    /// <summary>The ISO date of each return or, when the file has none, its position from 1.</summary>
    public IReadOnlyList<string> Labels => field ??= CreateLabels();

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
