using SvFast.Data.Reading.Cells;

namespace SvFast.Data.Reading.Tables;

/// <summary>
/// Finds the table among titles, footers and further tables. A row of data is known by its key cell: the date or, in a file without
/// written dates, the first column of numbers.
/// </summary>
internal sealed class TableFinder
{
    private const int ShortestTable = 3;

    // A table may end with a row or two of unlabelled totals. More rows without a date are data.
    private const int MostTotals = 2;

    private readonly List<Row> _rows;
    private readonly ReadContext _context;
    private readonly LeftOutRows _leftOut;
    private readonly List<int> _dateColumns = [];
    private readonly int _key = -1;
    private readonly bool _keyIsDate;

    private TableFinder(List<Row> rows, ReadContext context)
    {
        _rows = rows;
        _context = context;
        _leftOut = new LeftOutRows(context);
        int mostDates = 0;
        int mostNumbers = 0;
        int numberColumn = -1;
        for (int column = 0, width = WidthOf(rows); column < width; column++)
        {
            CellCounts counts = new(rows, column, context.Options);
            if (counts.Content == Content.Dates)
            {
                _dateColumns.Add(column);
            }

            if (counts.Dates > 2 * mostDates)
            {
                mostDates = counts.Dates;
                _key = column;
            }

            if (counts.Numbers > 2 * mostNumbers)
            {
                mostNumbers = counts.Numbers;
                numberColumn = column;
            }
        }

        if (mostNumbers == 0)
        {
            throw context.Error(rows.TrueForAll(row => row.IsBlank)
                ? "the file is empty."
                : mostDates > 0
                ? "there are dates, but no column of numbers. Check that the download holds values, written as plain numbers."
                : "no column of numbers was found. Check that it is a table with data"
                    + (context.IsDelimitedText ? ", or give its --separator or --encoding." : "."));
        }

        _keyIsDate = 2 * mostDates >= mostNumbers;
        _key = _keyIsDate ? _key : numberColumn;
    }

    public static Table Find(List<Row> rows, ReadContext context)
    {
        FlagColumns.ToNumbers(rows, context);
        TableFinder finder = new(rows, context);
        int start = finder.FindStart();
        List<Row> body = finder.CollectBody(start);
        List<Column> columns = [];
        for (int column = 0, width = WidthOf(body); column < width; column++)
        {
            columns.Add(new Column(column, new CellCounts(body, column, context.Options).Content));
        }

        List<Row> above = rows.GetRange(0, start);
        Row? header = Header.Apply(above, body, columns, context);
        RowShapes.Check(body, header, columns, context);
        Row middle = body[body.Count / 2];
        if (!finder._keyIsDate && columns.Exists(column => column.Role == Role.Date && NumericDate.TryParse(middle[column.Index], out _)))
        {
            // Among dates that are numbers, a row of nothing but marks is no missing day, since it has no date.
            body.RemoveAll(row => row != middle && finder.IsAllMissing(row));
        }

        finder._leftOut.ReportAbove(above.FindAll(row => row.Line != header?.Line), columns);
        finder._leftOut.ReportInside();
        return new Table(body, columns);
    }

    private static int WidthOf(List<Row> rows)
    {
        int width = 0;
        foreach (Row row in rows)
        {
            width = Math.Max(width, row.Width);
        }

        return width;
    }

    private bool IsData(Row row)
    {
        string key = row[_key];
        return _keyIsDate ? DateText.IsDate(key) || (CellText.IsMissing(key, _context.Options) && HasOtherDate(row))
            : CellText.IsNumber(key) || (CellText.IsMissing(key, _context.Options) && IsMissingValue(row));
    }

    private bool IsMissingValue(Row row) => (_context.HasOnlyRecords && !row.IsBlank) || CellText.HasNumber(row) || IsAllMissing(row);

    // Where each series has its own dates, the others go on after the key's has ended.
    private bool HasOtherDate(Row row) => _dateColumns.Exists(column => DateText.IsDate(row[column])) && CellText.HasNumber(row);

    private bool IsAllMissing(Row row) => !row.IsBlank && CellText.IsMissing(row[_key], _context.Options)
        && row.Cells.ToArray().All(cell => CellText.IsMissing(cell, _context.Options));

    private int FindStart()
    {
        int headerLine = _context.Options.HeaderLine ?? 0;
        int start = _rows.FindIndex(row => row.Line > headerLine && IsData(row) && !IsNumberedHeader(row));
        if (start < 0)
        {
            throw _context.Error($"there are no rows of data after line {headerLine}. Check --header-line.");
        }

        // A date or a number in a title looks like data, but words follow it at once.
        for (int i = start + 1; _context.Options.HeaderLine is null && i < Math.Min(_rows.Count, start + ShortestTable); i++)
        {
            bool headerAbove = start > 0 && _rows[start - 1].Width == _rows[start].Width && _rows[start].Width == _rows[i].Width;
            if (!headerAbove && !_rows[i].IsBlank && !IsData(_rows[i]) && !CellText.HasNumber(_rows[i])
                && _rows.FindIndex(i, IsData) is > 0 and int next && _rows[next].Width > _rows[start].Width)
            {
                start = next;
                i = next;
            }
        }

        return start > 0 && _rows[start - 1].Line > headerLine && IsFaultyFirstRow(start - 1) ? start - 1 : start;
    }

    // A first row with a faulty key must be reported, not taken for the header.
    private bool IsFaultyFirstRow(int index)
    {
        Row row = _rows[index];
        string key = row[_key];
        return _keyIsDate
            ? key is [>= '0' and <= '9', ..] && row.Width > 1 && CellText.IsNumber(row[row.Width - 1])
            : index > 0 && Vocabulary.RoleOf(_rows[index - 1][_key]) != Role.None
                && (key.Any(char.IsDigit) || Vocabulary.Fold(key) is "inf" or "infinity");
    }

    // pandas heads unnamed columns ",0,1,2", and Asian tickers are numbers.
    private bool IsNumberedHeader(Row row) =>
        !_keyIsDate && row[_key].Length == 0 && row.Cells.ToArray().All(cell => cell.Length == 0 || CellText.IsDigits(cell));

    private List<Row> CollectBody(int start)
    {
        // In a single column a blank line is an empty cell.
        bool keepsBlanks = !_keyIsDate && _rows[start].Length == 1;
        Row? header = start > 0 ? _rows[start - 1] : null;
        List<Row> body = keepsBlanks ? BlanksAfterHeader(start) : [];
        List<Row> gap = [];
        body.Add(_rows[start]);
        for (int i = start + 1; i < _rows.Count; i++)
        {
            _context.Cancellation.ThrowIfCancellationRequested();
            Row row = _rows[i];
            if (!IsData(row))
            {
                gap.Add(row);
                continue;
            }

            if (gap.Count > 0)
            {
                if (StartsAnotherTable(gap, header))
                {
                    _leftOut.ReportSecondTable(gap.FindLast(odd => !odd.IsBlank)!.Line, _rows.Skip(i - gap.Count));
                    return body;
                }

                body.AddRange(gap.FindAll(odd => odd.IsBlank ? keepsBlanks : IsFaultyData(odd, header)));
                gap.Clear();
            }

            body.Add(row);
        }

        int faulty = _keyIsDate ? CountFaultyLastRows(gap, body[^1]) : 0;
        body.AddRange(gap.Take(faulty));
        _leftOut.ReportFooter(gap[faulty..], body[^1], _key);
        return body;
    }

    // Rows that go on as the table does are no footer, whatever is wrong with their dates. They stay, and their fault is reported.
    private int CountFaultyLastRows(List<Row> after, Row last)
    {
        List<Row> rows = [.. after.TakeWhile(row => row.Width > 1 && CellText.HasNumber(row))];
        int undated = rows.TakeWhile(row => CellText.IsMissing(row[_key], _context.Options)).Count();
        bool DatesGoOn(int column) => last[column].Length > 4 && NumericDate.TryParse(last[column], out DateTime before)
            && CellText.IsDigits(last[column]) && NumericDate.TryParse(rows[0][column], out DateTime date)
            && (date - before).Duration().TotalDays is > 0 and < 7;
        return undated > MostTotals || (undated > 0 && Enumerable.Range(0, last.Width).Any(DatesGoOn))
            ? undated
            : rows.TakeWhile(row => IsMeantAsDate(row[_key], last[_key])).Count();
    }

    // Unlike "52 week high", a faulty date has no letters, or has its digits and letters where the good one has them.
    private static bool IsMeantAsDate(string cell, string good)
    {
        static IEnumerable<char> Shape(string text) => text.Select(c => char.IsAsciiDigit(c) ? '0' : char.IsLetter(c) ? 'a' : c);
        return cell.Any(char.IsAsciiDigit) && ((cell.Length > 4 && !cell.Any(char.IsLetter)) || Shape(cell).SequenceEqual(Shape(good)));
    }

    private List<Row> BlanksAfterHeader(int start)
    {
        int header = start == 0 ? -1 : _rows.FindLastIndex(start - 1, row => !row.IsBlank);
        return header < 0 ? [] : _rows.GetRange(header + 1, start - header - 1);
    }

    private static bool StartsAnotherTable(List<Row> gap, Row? header)
    {
        Row? heading = gap.FindLast(row => !row.IsBlank);
        return heading is not null && !CellText.HasNumber(heading) && !heading[0].StartsWith('#')
            && (gap[0].IsBlank || (heading.Width > 1 && (gap.Count > 1 || !Repeats(heading, header))));
    }

    private static bool Repeats(Row row, Row? header) => header is not null && row.Cells.SequenceEqual(header.Cells);

    // A row that may hold a value stays in the table, where its fault is reported. A remark or a repeated header is passed over.
    private bool IsFaultyData(Row row, Row? header)
    {
        if (!Repeats(row, header) && !row[0].StartsWith('#') && (!_keyIsDate || CellText.HasNumber(row)))
        {
            return true;
        }

        _leftOut.SkipInside(row);
        return false;
    }
}
