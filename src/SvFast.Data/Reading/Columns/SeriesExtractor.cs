using SvFast.Data.Reading.Cells;
using SvFast.Data.Reading.Tables;

namespace SvFast.Data.Reading.Columns;

/// <summary>Takes the series out of a table, wide or long.</summary>
internal sealed class SeriesExtractor
{
    private const int ConvincingCount = 4;

    private readonly Table _table;
    private readonly ReadContext _context;
    private readonly List<DateBlock> _blocks;
    private readonly DateColumn? _dates;
    private readonly SeriesWarnings _warnings;
    private readonly Column? _ticker;
    private readonly List<Column> _values;
    private readonly char _decimalMark;
    private readonly MeasureReader _measures;

    private SeriesExtractor(Table table, ReadContext context)
    {
        _context = context;
        _warnings = new SeriesWarnings(context);
        _blocks = DateBlocks.Find(table, context);
        _table = _blocks.Count == 1 ? _blocks[0].Table : table with { Columns = [.. _blocks.SelectMany(block => block.Table.Columns)] };
        _dates = _blocks[0].Dates;
        _ticker = _blocks.Count == 1 ? TickerColumn.Find(_table, _dates, context) : null;
        _values = [.. _blocks.SelectMany(block => block.Table.Columns.Where(column => HoldsValues(column, block)))];
        if (!_values.Exists(column => column.Content == Content.Numbers))
        {
            string numeric = Wording.List(_table.Columns.Where(column => column.Content == Content.Numbers).Select(column => column.Name));
            throw context.Error(
                "no column of prices or returns was found"
                + (numeric.Length > 0 ? $"; the numbers in {numeric} are dates or labels" : "")
                + ". Check that the download holds values, written as plain numbers.");
        }

        _decimalMark = DecimalMark.Settle(_table.Rows, _values, context);
        _measures = new MeasureReader(_table, _values, _decimalMark, context);
    }

    public static List<Series> Extract(Table table, ReadContext context)
    {
        if (context.Options is { LogPrices: true, Kind: SeriesKind.Returns })
        {
            throw context.Error("the values cannot be both log prices and returns. Drop --log-prices or --returns.");
        }

        SeriesExtractor extractor = new(table, context);
        List<Series> series = extractor._ticker is { } ticker ? extractor.FromLongTable(ticker) : extractor.FromWideTable();
        extractor._measures.Report();
        extractor._warnings.Report();
        return series;
    }

    private static bool Matches(string name, string wanted) => name.Equals(wanted, StringComparison.OrdinalIgnoreCase);

    private bool HoldsValues(Column column, DateBlock block)
    {
        if (block.Dates?.Sources.Contains(column) == true || column == _ticker)
        {
            return false;
        }

        return column.Content switch
        {
            Content.Nothing => column.Heading.Length > 0 && column.Role != Role.Date,
            Content.Numbers => _table.Columns.Count == 1 || !IsLabel(column),

            // Among bars, a close that cannot be read is reported, and the open does not take its place.
            _ => column.Role >= Role.Last && block.Table.Columns.Exists(other => other.Role is Role.Open or Role.High or Role.Low)
                && !block.Table.Columns.Exists(other => other.Role.IsPrice() && other.Content == Content.Numbers),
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

        // A few days' dummies rise or fall by chance.
        bool isCorner = column.Heading.Length == 0 && _table.Columns.Exists(other => other.Heading.Length > 0);
        bool mayBeDummy = _context.Options.HoldsRegressors && rows.Count < ConvincingCount && !isCorner;
        if (mayBeDummy || column.Role.IsPrice() || !rows.TrueForAll(row => CellText.IsDigits(row[column.Index])))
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
        WarnOfEmptyPrices(chosen);
        if (_context.Options.HoldsRegressors && _values.ExceptBy(chosen.Select(one => one.Index), one => one.Index).Any())
        {
            _context.Warnings.Add(
                $"Its columns are headed as those of prices are, so only {Wording.List(chosen.Select(one => one.Name))} is used. "
                + "If the others are regressors too, rename them.");
        }

        List<Series> series = [];
        foreach (IGrouping<DateBlock, Column> columns in chosen.GroupBy(BlockOf))
        {
            Timeline timeline = new([.. columns.Key.Table.Rows], columns.Key.Dates?.Dates, _context);
            series.AddRange(columns.Select(column => Build(nameOf(column), column, timeline, isAlone: chosen.Count == 1)));
        }

        return series;
    }

    private List<Series> FromLongTable(Column ticker)
    {
        string? wanted = _context.Options.Column;
        List<Column> chosen = ChooseValues();
        chosen = chosen.Count == 1 ? chosen : chosen.FindAll(column => column.Content != Content.Nothing);
        if (chosen.Count != 1)
        {
            throw _context.Error(
                $"this is a long table with the values {Wording.List(_values.Select(c => c.Name))}. Choose one with --value-column.");
        }

        _context.Notes.Add($"Values: {Wording.Quote(chosen[0].Name)}, for each {Wording.Quote(ticker.Name)}.");
        WarnOfEmptyPrices(chosen);
        var all = TickerColumn.Split(_table, ticker, _dates?.Dates, _context).ToList();
        var kept = wanted is null ? all : all.FindAll(series => series.Ticker == wanted);
        kept = kept.Count > 0 ? kept : all.FindAll(series => Matches(series.Ticker, wanted!));
        return kept.Count > 0
            ? kept.ConvertAll(series => Build(series.Ticker, chosen[0], series.Timeline, isAlone: true))
            : _values.Exists(column => Matches(column.Name, wanted!))
            ? throw _context.Error($"in a long table --column names a ticker. Give the column {Wording.Quote(wanted!)} as --value-column.")
            : throw NoSuchSeries(wanted!, all.Select(series => series.Ticker));
    }

    private DateBlock BlockOf(Column column) => _blocks.FindLast(block => block.Table.Columns[0].Index <= column.Index)!;

    private Series Build(string name, Column column, Timeline timeline, bool isAlone)
    {
        Table block = BlockOf(column).Table;
        SeriesBuilder builder = new(name, column, timeline, _warnings, _context)
        {
            VendorReturns = VendorReturns.Beside(column, block, _ticker is null ? "--column" : "--value-column"),
        };
        return builder.Build(_decimalMark, _measures.For(column, isAlone, block));
    }

    private List<Column> ChooseValues()
    {
        if (_context.Options.ValueColumn is not { } name)
        {
            return _context.Options.TakesEveryColumn ? _values : ChoosePrices();
        }

        List<Column> fields = _values.FindAll(column => Matches(column.Heading, name));
        return fields.Count > 0 ? fields
            : [_table.Require(name, "--value-column", _context) ?? throw _context.Error("--value-column must name a column.")];
    }

    // Volumes or dividends that have dates of their own are no more a series than those beside the prices.
    private List<Column> ChoosePrices()
    {
        // Unless they are whole bars, regressors with unknown names all count.
        if (_context.Options.HoldsRegressors && _values.Exists(column => PriceChoice.SplitHeading(column).Role == Role.None
            && column.Role == Role.None && column.Heading.Length > 0) && _values.Count(column => column.Role is Role.High or Role.Low) < 2)
        {
            return _values;
        }

        List<Column> chosen = [.. _values.GroupBy(BlockOf).SelectMany(
            columns => PriceChoice.Choose([.. columns], columns.Key.Table.Rows, _decimalMark))];
        return _blocks.Count > 1 && chosen.Exists(column => column.Role.IsPrice())
            ? chosen.FindAll(column => column.Role is < Role.Auxiliary or >= Role.Price)
            : chosen;
    }

    private void WarnOfEmptyPrices(List<Column> chosen)
    {
        Column[] filled = [.. chosen.Where(column => column.Content == Content.Numbers)];
        bool IsEmptyClose(Column column) => column is { Content: Content.Nothing, Role: >= Role.Last };
        if (_context.Options is { Column: null, ValueColumn: null } && filled is [var read]
            && _values.Find(column => IsEmptyClose(column) && column.Role > read.Role) is { } empty)
        {
            _context.Warnings.Add($"{Wording.Quote(empty.Name)} is empty, and {Wording.Quote(read.Name)} was read in its place.");
        }
    }

    // Text is usually a label or a flag, but one with digits may be dates or a series in a form that is not understood.
    private void WarnOfTextColumns(bool anyCouldMatter)
    {
        List<Column> suspects = _table.Columns.FindAll(
            column => column.Content == Content.Text && column.Role != Role.Auxiliary && column.Role != Role.Ticker
                && !_values.Contains(column) && _dates?.Sources.Contains(column) != true
                && (_context.Options.HoldsRegressors
                    || ((anyCouldMatter || column.Role.IsPrice()) && _table.Rows[0][column.Index].Any(char.IsDigit))));
        if (suspects.Count > 0)
        {
            _context.Warnings.Add($"Ignored as neither dates nor numbers: {Wording.List(suspects.Select(column => column.Name))}.");
        }
    }

    private DataFileException NoSuchSeries(string wanted, IEnumerable<string> names) =>
        _context.Error($"there is no series {Wording.Quote(wanted)}. Give --column one of {Wording.List(names)}.");
}
