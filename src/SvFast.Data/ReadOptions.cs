using SvFast.Parameters;

namespace SvFast.Data;

/// <summary>What to take from a file. Where a setting is null, the reader decides; <see cref="SeriesFile.Notes"/> says how.</summary>
/// <remarks>A column is given by its name or, failing that, its position from 1.</remarks>
public sealed record ReadOptions
{
    /// <summary>The one series to read: a column, or a ticker.</summary>
    public string? Column { get; init; }

    /// <summary>Whether the values are prices or returns.</summary>
    public SeriesKind? Kind { get; init; }

    /// <summary>Whether the values are natural logarithms of prices, so that a return is 100 times their difference.</summary>
    public bool LogPrices { get; init; }

    /// <summary>The date of the first return to keep. The price before it is still used.</summary>
    public DateTime? From { get; init; }

    /// <summary>The date of the last return to keep. Midnight stands for that whole day.</summary>
    public DateTime? To { get; init; }

    /// <summary>The name or code page of a text file's encoding, such as utf-16, windows-1250 or 932.</summary>
    public string? Encoding { get; init; }

    /// <summary>The character between a text file's cells. A space stands for any run of spaces and tabs.</summary>
    public char? Separator { get; init; }

    /// <summary>The decimal mark: a point or a comma.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>How to read a date such as 01/02/03.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>The line or row, from 1, that holds the columns' names; 0 if there is none.</summary>
    public int? HeaderLine { get; init; }

    /// <summary>The column of dates, or those of its parts as in "year,month,day", or "none" to read the file without dates.</summary>
    public string? DateColumn { get; init; }

    /// <summary>The column that says which series a row of a long table belongs to, or "none".</summary>
    public string? TickerColumn { get; init; }

    /// <summary>The column of a long table, or the field under each ticker of a two-row header, that holds the values.</summary>
    public string? ValueColumn { get; init; }

    /// <summary>
    /// The measure to read beside each return: "range" for the day's range, in every series of prices that has highs and lows, or the
    /// column that holds a variance. By default, and with "none", there is none.
    /// </summary>
    public string? Measure { get; init; }

    /// <summary>Whether the returns that <see cref="Screening"/> flags become missing, each with a warning. By default they stay.</summary>
    public bool FlaggedAsMissing { get; init; }

    /// <summary>The name of a workbook's sheet, of a file in a zip archive, or of a table in a JSON document.</summary>
    public string? Sheet { get; init; }

    /// <summary>The order of the rows. When it is given, dates neither sort the rows nor have to differ.</summary>
    public RowOrder? RowOrder { get; init; }

    /// <summary>Cells to read as missing, besides the usual marks.</summary>
    public IReadOnlyList<string>? Missing { get; init => field = value?.ToValueList(); }

    /// <summary>Whether every column of numbers is a series, even if headings such as open and close suggest one instrument.</summary>
    internal bool TakesEveryColumn { get; init; }

    /// <summary>Whether the columns are regressors, among which true and false are numbers and no value is set aside.</summary>
    internal bool HoldsRegressors { get; init; }
}

/// <summary>What a series' values are.</summary>
public enum SeriesKind
{
    /// <summary>Levels, which become log returns in percent.</summary>
    Prices,

    /// <summary>Returns, which are used as they are.</summary>
    Returns,
}

/// <summary>The order of the parts of a date that is written in numbers.</summary>
public enum DateOrder
{
    /// <summary>Day, month, year.</summary>
    DayFirst,

    /// <summary>Month, day, year.</summary>
    MonthFirst,

    /// <summary>Year, month, day. A date that starts with a year of four digits is always read so.</summary>
    YearFirst,
}

/// <summary>The direction of time in a file.</summary>
public enum RowOrder
{
    /// <summary>The first row is the oldest.</summary>
    OldestFirst,

    /// <summary>The first row is the newest.</summary>
    NewestFirst,
}
