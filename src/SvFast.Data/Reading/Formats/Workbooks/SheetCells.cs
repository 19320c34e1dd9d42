using System.Globalization;
using System.Runtime.InteropServices;
using SvFast.Data.Reading.Cells;

namespace SvFast.Data.Reading.Formats.Workbooks;

/// <summary>
/// Turns the filled cells of a sheet into the rows that saving it as text would give, but with every digit. Empty cells cost nothing,
/// however far their formatting reaches.
/// </summary>
/// <param name="uses1904">Whether the workbook counts its days from 1904.</param>
/// <param name="percentColumns">What <see cref="MixedColumns"/> gave in an earlier pass, if anything.</param>
/// <param name="context">The reading.</param>
internal sealed class SheetCells(bool uses1904, Dictionary<int, bool>? percentColumns, ReadContext context)
{
    /// <summary>What stands for any error value, all of which are missing.</summary>
    public const string Error = "#N/A";

    /// <summary>Text is cut here. No name is as long, and one shared remark in every row would otherwise unpack without end.</summary>
    public const int LongestText = 1000;

    private readonly RowCollector _collector = new(context);
    private readonly List<Cell> _row = [];
    private readonly Dictionary<int, (int Percent, int Plain)> _counts = [];
    private readonly HashSet<int> _dateColumns = [], _columnsWithTextNumbers = [];
    private int _line;
    private bool _isInOrder = true;

    public List<Row> Rows => _collector.Rows;

    public bool IsSecondPass => percentColumns is not null;

    /// <summary>The number of formulas whose values were not saved with them.</summary>
    public int Uncomputed { get; set; }

    public void Add(int line, int column, string text)
    {
        if (!string.IsNullOrWhiteSpace(text))
        {
            Add(line, new Cell(column, text, 0, Shown.Number));
        }
    }

    public void Add(int line, int column, double number, Shown shown) => Add(line, new Cell(column, null, number, shown));

    public void EndRow()
    {
        if (_row.Count == 0)
        {
            return;
        }

        Limits.Check(_line, Limits.Rows, "rows", context);
        while (Rows.Count + 1 < _line)
        {
            _collector.EndRow();
        }

        IEnumerable<Cell> cells = _isInOrder ? _row : Enumerable.Reverse(_row).DistinctBy(cell => cell.Column).OrderBy(cell => cell.Column);
        foreach (Cell cell in cells)
        {
            _collector.SkipTo(cell.Column);
            Write(cell);
        }

        _collector.EndRow(_line);
        _row.Clear();
        _isInOrder = true;
    }

    /// <summary>
    /// The columns in which only some numbers are shown as percent, each with whether most are. Read as shown, such a column would jump
    /// by a factor of 100, so the sheet must be read again with one scale for it.
    /// </summary>
    public Dictionary<int, bool> MixedColumns() => _counts.Where(column => column.Value is { Percent: > 0, Plain: > 0 })
        .ToDictionary(column => column.Key, column => column.Value.Percent >= column.Value.Plain);

    /// <summary>The rows, with the notes and warnings that go with them.</summary>
    public List<Row> Accept()
    {
        if (uses1904)
        {
            context.Notes.Add("Date system: 1904.");
        }

        if (_counts.Any(column => percentColumns?.GetValueOrDefault(column.Key, column.Value.Percent > 0) ?? column.Value.Percent > 0))
        {
            context.Notes.Add("Percent: as shown, so that 1.5% is 1.5.");
        }

        if (percentColumns is not null)
        {
            string columns = string.Join(", ", percentColumns.Keys.Order().Take(5).Select(column => column + 1));
            context.Warnings.Add($"Only some numbers of column {columns} are shown as percent. All were read as most of them are shown.");
        }

        foreach (int column in _columnsWithTextNumbers.Where(column => _counts.GetValueOrDefault(column).Percent > 0).Order().Take(1))
        {
            context.Warnings.Add(
                $"Column {column + 1} has numbers that are shown as percent, and others that are text without a percent sign. "
                + "Those were read as written; if they are fractions, make them numbers.");
        }

        if (Uncomputed > 0)
        {
            const string Remedy = "Open the workbook in a spreadsheet program, and save it again.";
            context.Warnings.Add(_counts.Count > 0 || Uncomputed < Rows.Count / 2
                ? $"{Uncomputed} formulas were saved without their values, and were read as empty. {Remedy}"
                : throw context.Error($"its formulas were saved without their values. {Remedy}"));
        }

        return _collector.ToGrid();
    }

    private void Add(int line, Cell cell)
    {
        if (line != _line)
        {
            EndRow();
            _line = line;
        }

        Limits.Check(Math.Max(cell.Column, _row.Count) + 1L, Limits.Columns, "columns", context);
        _isInOrder &= _row.Count == 0 || _row[^1].Column < cell.Column;
        _row.Add(cell);
    }

    private void Write(Cell cell)
    {
        if (cell.Text is { } text)
        {
            _collector.Add(text.AsSpan(0, Math.Min(text.Length, LongestText)));
            if (uses1904 && Vocabulary.RoleOf(text) == Role.Date)
            {
                _dateColumns.Add(cell.Column);
            }

            if (!text.Contains('%') && text.AsSpan().ContainsAny('.', ',') && CellText.IsNumber(text) && !CellText.IsMissingMark(text))
            {
                _columnsWithTextNumbers.Add(cell.Column);
            }
        }
        else if (cell is { Shown: Shown.Time, Number: >= 0 and < 1 } || (cell is { Shown: Shown.Date, Number: > 0 and < 1 } && !uses1904))
        {
            _collector.Add(TimeOnly.FromDateTime(SerialDate.ToDate(cell.Number, uses1904)));
        }
        else if (cell is { Shown: Shown.Date or Shown.Time, Number: > SerialDate.Earliest and < SerialDate.Latest } || IsBareSerial(cell))
        {
            _collector.Add(SerialDate.ToDate(cell.Number, uses1904));
        }
        else
        {
            WriteNumber(cell);
        }
    }

    // The later stages count a date that has lost its format from 1900.
    private bool IsBareSerial(Cell cell) => cell.Number is >= 10_000 and < 100_000 && _dateColumns.Contains(cell.Column);

    private void WriteNumber(Cell cell)
    {
        // A whole number among percentages is a zero, a code for a missing value, or a heading.
        bool isPercent = cell.Shown == Shown.Percent;
        bool hasFraction = !double.IsInteger(cell.Number);
        ref (int Percent, int Plain) count = ref CollectionsMarshal.GetValueRefOrAddDefault(_counts, cell.Column, out _);
        count = (count.Percent + (isPercent ? 1 : 0), count.Plain + (!isPercent && hasFraction ? 1 : 0));
        if (percentColumns is not null && (isPercent || hasFraction) && percentColumns.TryGetValue(cell.Column, out bool mostAre))
        {
            isPercent = mostAre;
        }

        // Excel shows fifteen digits, which hides the error of the multiplication.
        if (isPercent)
        {
            _collector.Add(string.Create(CultureInfo.InvariantCulture, $"{100 * cell.Number:G15}%"));
            _collector.HasFractions = true;
        }
        else
        {
            _collector.Add(cell.Number);
        }
    }

    private readonly record struct Cell(int Column, string? Text, double Number, Shown Shown);
}
