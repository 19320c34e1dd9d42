using SvFast.Data.Reading.Cells;
using SvFast.Data.Reading.Tables;

namespace SvFast.Data.Reading.Columns;

/// <summary>Turns the cells of one column along a timeline into a series, keeping the first fault instead of failing on it.</summary>
internal sealed class SeriesBuilder(string name, Column column, Timeline timeline, ReadContext context)
{
    private readonly double[] _values = new double[timeline.Count];
    private readonly List<double> _returns = [], _measures = [];
    private readonly List<int> _positions = [];
    private string? _problem = timeline.Problem;
    private int _missing;

    public Series Build(char decimalMark, MeasureReader.DayReader? measures)
    {
        ReadValues(decimalMark);
        SeriesKind kind = context.Options.Kind ?? DetectKind();
        measures = measures is { NeedsPrices: true } && kind != SeriesKind.Prices ? null : measures;
        int count = 0;
        int first = -1;
        int last = -1;
        for (int i = 0, previous = -1; i < _values.Length; i++)
        {
            bool present = !double.IsNaN(_values[i]);
            if (timeline.IsInRange(i, context.Options))
            {
                if (present)
                {
                    count = count + 1;
                    first = first < 0 ? i : first;
                    last = i;
                }

                if (kind == SeriesKind.Returns || (present && previous >= 0))
                {
                    _returns.Add(kind == SeriesKind.Returns ? _values[i] : LogReturn(previous, i));
                    _positions.Add(i);
                    AddMeasure(measures, previous, i);
                }
            }

            previous = present ? i : previous;
        }

        if (count == 0 || _returns.Count == 0)
        {
            bool hasRange = context.Options.From is not null || context.Options.To is not null;
            _problem ??= $"{context.Name}: {Wording.Quote(name)} has too few numbers to give a return. "
                + (hasRange ? "Widen --from and --to." : "Choose another --column.");
        }

        double[] returns = [.. _returns];
        string[] setAside = context.Options.FlaggedAsMissing && _problem is null ? SetAsideFlagged(ref returns, kind) : [];
        ReturnSeries series = new(name, returns, [.. _measures], [.. _positions], timeline)
        {
            LastPrice = kind == SeriesKind.Prices && count > 0 ? _values[last] : null,
            SetAside = setAside,
        };
        return new Series(series)
        {
            Kind = kind,
            KindWasDetected = context.Options.Kind is null,
            ValueCount = count,
            Missing = _missing,
            FirstValue = count > 0 ? _values[first] : null,
            LastValue = count > 0 ? _values[last] : null,
            FirstDate = count > 0 ? timeline.LabelAt(first) : null,
            LastDate = count > 0 ? timeline.LabelAt(last) : null,
            Problem = _problem,
        };
    }

    /// <summary>Makes the flagged days missing, and returns the warnings that say so.</summary>
    private string[] SetAsideFlagged(ref double[] returns, SeriesKind kind)
    {
        List<DateTime> dates = timeline.HasDates ? _positions.ConvertAll(timeline.DateAt) : [];
        DataFlag[] flags = Screening.Find(returns, [.. _measures], isLogPercent: kind == SeriesKind.Prices);
        string[] warnings = [.. Screening.Warnings(flags, dates, areMissing: true)];
        context.Warnings.AddRange(warnings.Select(warning => $"{Wording.Quote(name)}: {warning}"));
        returns = Screening.Without(returns, flags);
        return warnings;
    }

    private void ReadValues(char decimalMark)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        for (int i = 0; i < _values.Length; i++)
        {
            string cell = timeline.RowAt(i)[column.Index];
            bool missing = CellText.IsMissing(cell, context.Options);
            _values[i] = missing ? double.NaN : NumberText.Parse(cell, decimalMark);
            if (double.IsNaN(_values[i]) && timeline.IsInRange(i, context.Options))
            {
                _missing += missing ? 1 : 0;
                _problem ??= missing ? null : Fault(i, "is not a number. Correct it, declare it --missing, or check --decimal-mark.");
            }
        }
    }

    private void AddMeasure(MeasureReader.DayReader? measures, int previous, int position)
    {
        if (measures is not null)
        {
            Row row = timeline.RowAt(position);
            (double measure, string? complaint) = measures.Read(row, _values[position], previous < 0 ? double.NaN : _values[previous]);
            _measures.Add(measure);
            _problem ??= complaint is null ? null : context.At(row.Line, complaint);
        }
    }

    private SeriesKind DetectKind()
    {
        SeriesKind kind = KindGuess.From(_values, column.Role, out bool doubtful);
        if (doubtful)
        {
            context.Warnings.Add(kind == SeriesKind.Prices
                ? $"{Wording.Quote(name)} was read as prices, but it jumps about as returns do. Give --prices or --returns."
                : $"{Wording.Quote(name)} was read as returns, but it drifts as a level does. Give --prices or --returns.");
        }

        return kind;
    }

    private double LogReturn(int from, int to)
    {
        double value = 100 * Math.Log(_values[to] / _values[from]);
        if (_values[from] > 0 && double.IsFinite(value))
        {
            return value;
        }

        _problem ??= Fault(
            _values[from] > 0 ? to : from,
            "is a price without a log return. Leave it out with --from, --to or --missing or, if these are returns, give --returns.");
        return double.NaN;
    }

    private string Fault(int position, string complaint)
    {
        Row row = timeline.RowAt(position);
        string date = timeline.HasDates ? $" on {timeline.LabelAt(position)}" : "";
        return context.At(row.Line, $"{Wording.Quote(row[column.Index])} in {Wording.Quote(name)}{date} {complaint}");
    }
}
