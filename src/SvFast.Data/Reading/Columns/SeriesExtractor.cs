using SvFast.Data.Reading.Cells;
using SvFast.Data.Reading.Tables;

namespace SvFast.Data.Reading.Columns;

/// <summary>Takes the series out of a table, wide or long.</summary>
internal sealed class SeriesExtractor
{
    private readonly Table _table;
    private readonly ReadContext _context;
    private readonly DateColumn? _dates;
    private readonly Column? _ticker;
    private readonly List<Column> _values;
    private readonly char _decimalMark;
    private readonly MeasureReader _measures;

    private SeriesExtractor(Table table, ReadContext context)
    {
        _table = table;
        _context = context;
        _dates = DateColumn.Find(table, context);
        _ticker = TickerColumn.Find(table, _dates, context);
        _values = table.Columns.FindAll(HoldsValues);
        if (!_values.Exists(column => column.Content == Content.Numbers))
        {
            throw context.Error("no column of prices or returns was found. Check --separator, --header-line and --date-column.");
        }

        _decimalMark = DecimalMark.Settle(table.Rows, _values, context);
        _measures = new MeasureReader(table, _values, _decimalMark, context);
    }

    public static List<Series> Extract(Table table, ReadContext context)
    {
        SeriesExtractor extractor = new(table, context);
        List<Series> series = extractor._ticker is { } ticker ? extractor.FromLongTable(ticker) : extractor.FromWideTable();
        extractor._measures.Report();
        return series;
    }

    private static bool Matches(string name, string wanted) => name.Equals(wanted, StringComparison.OrdinalIgnoreCase);

    private bool HoldsValues(Column column)
    {
        if (column == _dates?.Day || column == _dates?.Time || column == _ticker)
        {
            return false;
        }

        return column.Content switch
        {
            Content.Nothing => column.Heading.Length > 0,
            Content.Numbers => _table.Columns.Count == 1 || !IsLabel(column),
            _ => false,
        };
    }

    // A stock may be called TIME or T, so beside dates the name alone does not make a column a label.
    private bool IsLabel(Column column) => column.Role switch
    {
        Role.Date or Role.Time when _dates is null && column.Index <= 1 => true,
        Role.Date => _table.Rows.TrueForAll(row => CellText.IsDigits(row[column.Index])),
        Role.Ticker => _table.Rows.TrueForAll(row => row[column.Index] == _table.Rows[0][column.Index]),
        _ => (column.Index == 0 || column.Role == Role.RowNumber) && CountsRows(column),
    };

    // Row numbers keep rising where rows were filtered out, but then their heading must not be a name.
    private bool CountsRows(Column column)
    {
        List<Row> rows = _table.Rows;
        if (column.Role.IsPrice() || !rows.TrueForAll(row => CellText.IsDigits(row[column.Index])))
        {
            return false;
        }

        double[] numbers = [.. rows.Select(row => NumberText.Parse(row[column.Index], '.'))];
        double[] steps = [.. numbers.Zip(numbers.Skip(1), (a, b) => b - a)];
        return column.Heading.Length == 0 || column.Role == Role.RowNumber
            ? steps.All(step => step > 0) || steps.All(step => step < 0) || 2 * steps.Count(step => step == 1) > steps.Length
            : steps.All(step => step == 1);
    }

    private List<Series> FromWideTable()
    {
        string? wanted = _context.Options.Column;
        List<Column> chosen = ChooseValues();
        bool byGroup = chosen.Count > 1 && chosen.TrueForAll(column => column.Group.Length > 0)
            && chosen.DistinctBy(column => column.Group).Count() == chosen.Count;
        Func<Column, string> nameOf = column => byGroup ? column.Group : column.Name;
        if (wanted is not null)
        {
            List<Column> named = chosen.FindAll(column => nameOf(column) == wanted);
            named = named.Count > 0 ? named : chosen.FindAll(column => Matches(nameOf(column), wanted) || Matches(column.Group, wanted));
            byGroup &= named.Count > 0;
            chosen = named.Count switch
            {
                0 => [_table.Find(wanted) ?? throw NoSuchSeries(wanted, chosen.Count > 1 ? chosen.Select(nameOf) : _values.Select(nameOf))],
                1 => named,
                _ => throw _context.Error($"several columns are called {Wording.Quote(wanted)}. Give --column a position instead."),
            };
        }

        if (byGroup || chosen.Count == 1)
        {
            _context.Notes.Add($"Values: {Wording.Quote(byGroup ? chosen[0].Heading : chosen[0].Name)}.");
        }

        WarnOfTextColumns(_dates is null || (wanted is null && chosen.Count == _values.Count));
        Timeline timeline = new([.. _table.Rows], _dates?.Dates, _context);
        return chosen.ConvertAll(column => Build(nameOf(column), column, timeline, isAlone: chosen.Count == 1));
    }

    private List<Series> FromLongTable(Column ticker)
    {
        string? wanted = _context.Options.Column;
        List<Column> chosen = ChooseValues().FindAll(column => column.Content != Content.Nothing);
        if (chosen.Count != 1)
        {
            throw _context.Error(
                $"this is a long table with the values {Wording.List(_values.Select(c => c.Name))}. Choose one with --value-column.");
        }

        _context.Notes.Add($"Values: {Wording.Quote(chosen[0].Name)}, for each {Wording.Quote(ticker.Name)}.");
        var all = TickerColumn.Split(_table, ticker, _dates?.Dates, _context).ToList();
        var kept = wanted is null ? all : all.FindAll(series => series.Ticker == wanted);
        kept = kept.Count > 0 ? kept : all.FindAll(series => Matches(series.Ticker, wanted!));
        return kept.Count > 0
            ? kept.ConvertAll(series => Build(series.Ticker, chosen[0], series.Timeline, isAlone: true))
            : throw NoSuchSeries(wanted!, all.Select(series => series.Ticker));
    }

    private Series Build(string name, Column column, Timeline timeline, bool isAlone) =>
        new SeriesBuilder(name, column, timeline, _context).Build(_decimalMark, _measures.For(column, isAlone));

    private List<Column> ChooseValues()
    {
        if (_context.Options.ValueColumn is not { } name)
        {
            return _context.Options.TakesEveryColumn ? _values : PriceChoice.Choose(_values, _table.Rows, _decimalMark);
        }

        List<Column> fields = _values.FindAll(column => Matches(column.Heading, name));
        return fields.Count > 0 ? fields
            : [_table.Require(name, "--value-column", _context) ?? throw _context.Error("--value-column must name a column.")];
    }

    // Text is usually a label or a flag, but one with digits may be dates or a series in a form that is not understood.
    private void WarnOfTextColumns(bool anyCouldMatter)
    {
        List<Column> suspects = _table.Columns.FindAll(
            column => column.Content == Content.Text && column.Role != Role.Auxiliary && column.Role != Role.Ticker
                && (anyCouldMatter || column.Role.IsPrice()) && _table.Rows[0][column.Index].Any(char.IsDigit));
        if (suspects.Count > 0)
        {
            _context.Warnings.Add($"Ignored as neither dates nor numbers: {Wording.List(suspects.Select(column => column.Name))}.");
        }
    }

    private DataFileException NoSuchSeries(string wanted, IEnumerable<string> names) =>
        _context.Error($"there is no series {Wording.Quote(wanted)}. Give --column one of {Wording.List(names)}.");
}
