using SvFast.Data.Reading.Cells;
using SvFast.Data.Reading.Tables;

namespace SvFast.Data.Reading.Columns;

/// <summary>Turns the cells of one column along a timeline into a series, keeping the first fault instead of failing on it.</summary>
internal sealed class SeriesBuilder(string name, Column column, Timeline timeline, SeriesWarnings warnings, ReadContext context)
{
    private readonly double[] _values = new double[timeline.Count];
    private readonly List<double> _returns = [], _measures = [];
    private readonly List<int> _positions = [];
    private string? _problem = timeline.Problem;
    private int _missing;

    /// <summary>The vendor's own returns of the same instrument, against which prices are checked.</summary>
    public VendorReturns? VendorReturns { get; init; }

    private bool IsKindGiven => context.Options.Kind is not null || context.Options.LogPrices;

    public Series Build(char decimalMark, MeasureReader.DayReader? measures)
    {
        ReadValues(decimalMark);
        SeriesKind kind = context.Options.LogPrices ? SeriesKind.Prices : context.Options.Kind ?? DetectKind();
        string[] coded = SetAsideCodes(kind);
        measures = measures is { NeedsPrices: true } && (kind != SeriesKind.Prices || context.Options.LogPrices) ? null : measures;
        int count = 0;
        int first = -1;
        int last = -1;
        int start = -1;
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
                    start = _positions.Count == 0 && kind == SeriesKind.Prices ? previous : start;
                    _positions.Add(i);
                    AddMeasure(measures, previous, i);
                }
            }

            previous = present ? i : previous;
        }

        if (count == 0 || _returns.Count == 0)
        {
            _problem ??= $"{context.Name}: {Wording.Quote(name)} " + (
                Array.TrueForAll(_values, double.IsNaN) ? "is empty. Check that the download holds its values."
                : context.Options.From is not null || context.Options.To is not null
                ? "has too few numbers in the range to give a return. Widen --from and --to."
                : "has too few numbers to give a return. Give it a longer history.");
        }

        if (start >= 0)
        {
            CheckFirstPrice(start);
        }

        if (kind == SeriesKind.Prices && _problem is null)
        {
            warnings.Add("disagree with the file's own returns", name, VendorReturns?.Check(_returns, _positions, timeline, decimalMark));
        }

        double[] returns = [.. _returns];
        string[] setAside = context.Options.FlaggedAsMissing && _problem is null ? SetAsideFlagged(ref returns, kind) : [];
        ReturnSeries series = new(name, returns, [.. _measures], [.. _positions], timeline)
        {
            LastPrice = kind == SeriesKind.Prices && count > 0 ? PriceAt(last) : null,
            StartDate = start >= 0 && timeline.HasDates ? timeline.DateAt(start) : null,
            SetAside = [.. coded, .. setAside],
        };
        return new Series(series)
        {
            Kind = kind,
            KindWasDetected = !IsKindGiven,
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
        string[] flagged = [.. Screening.Warnings(flags, dates, areMissing: true)];
        context.Warnings.AddRange(flagged.Select(warning => $"{Wording.Quote(name)}: {warning}"));
        returns = Screening.Without(returns, flags);
        return flagged;
    }

    /// <summary>Makes vendors' codes missing, and returns the warning that says so. A regressor keeps them.</summary>
    private string[] SetAsideCodes(SeriesKind kind)
    {
        List<int> all = kind == SeriesKind.Returns ? MissingCodes.AmongReturns(_values) : MissingCodes.AmongPrices(_values);
        bool areKept = context.Options.HoldsRegressors;
        foreach (int position in areKept ? [] : all)
        {
            _values[position] = double.NaN;
        }

        List<int> coded = all.FindAll(position => timeline.IsInRange(position, context.Options));
        if (coded.Count == 0)
        {
            return [];
        }

        string more = coded.Count > 1 ? $", as {(coded.Count == 2 ? "does" : "do")} {Wording.Count(coded.Count - 1, "later value")}" : "";
        string warning = $"has {Wording.Quote(timeline.RowAt(coded[0])[column.Index])} on {timeline.NameAt(coded[0])}, which looks like "
            + $"a vendor's code for a missing value{more}. " + (areKept ? "If it is one, correct it." : "Such a code counts as missing.");
        warnings.Add("have codes for missing values", name, warning);
        _missing += areKept ? 0 : coded.Count;
        return [$"The series {warning}"];
    }

    // The price before the range is used too, so its date must not have two different ones.
    private void CheckFirstPrice(int position)
    {
        if (position > 0 && Math.Abs(_values[position] - _values[position - 1]) > 0)
        {
            _problem ??= timeline.RepeatAt(position);
        }
    }

    private double PriceAt(int position) => context.Options.LogPrices ? Math.Exp(_values[position]) : _values[position];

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
                _problem ??= missing ? null : Fault(i, NotANumber(cell, context.Options));
            }
        }
    }

    /// <summary>What to say of a cell that is neither a number nor missing.</summary>
    public static string NotANumber(string cell, ReadOptions options) =>
        CellText.IsNumber(cell)
            ? "is not a number with the decimal mark of " + (options.DecimalMark is null ? "the others. Correct it." : "--decimal-mark.")
            : cell.Any(char.IsAsciiDigit) ? "is not a number. Write it as a plain one."
            : "is not a number. Correct it or, if it marks a missing value, declare it --missing.";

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
        // Codes would make prices look like returns.
        List<int> codes = MissingCodes.AmongPrices(_values);
        double[] values = codes.Count == 0 ? _values : [.. _values];
        codes.ForEach(position => values[position] = double.NaN);
        SeriesKind kind = KindGuess.From(values, column.Heading, out string? doubt);

        // Rows that cannot be put in order say nothing about their kind.
        warnings.Add("may be of another kind than they were read as", name, timeline.Problem is null ? doubt : null);
        return kind;
    }

    private double LogReturn(int from, int to)
    {
        double value = 100 * Math.Log(PriceAt(to) / PriceAt(from));
        if (PriceAt(from) > 0 && double.IsFinite(value))
        {
            return value;
        }

        // Prices that are below zero now and then, as oil's once was, must not be passed off as returns.
        bool mayBeReturns = KindGuess.From(_values, "", out _) == SeriesKind.Returns;
        _problem ??= context.Options.LogPrices
            ? Fault(double.IsNormal(PriceAt(from)) ? to : from, "is too large to be the logarithm of a price. Drop --log-prices.")
            : Fault(
                _values[from] > 0 ? to : from,
                "is a price without a log return. Leave it out with --from, --to or --missing"
                + (mayBeReturns ? " or, if these are returns, give --returns." : "."));
        return double.NaN;
    }

    private string Fault(int position, string complaint)
    {
        Row row = timeline.RowAt(position);
        string date = timeline.HasDates ? $" on {timeline.LabelAt(position)}" : "";
        return context.At(row.Line, $"{Wording.Quote(row[column.Index])} in {Wording.Quote(name)}{date} {complaint}");
    }
}
