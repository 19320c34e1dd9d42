namespace SvFast.Data;

/// <summary>One series of a file, within the range of dates asked for. It can be described even when it cannot be fitted.</summary>
public sealed class Series
{
    private readonly ReturnSeries _returns;

    internal Series(ReturnSeries returns)
    {
        _returns = returns;
        foreach (double value in returns.Values)
        {
            Zeros += value == 0 ? 1 : 0;
            Observations += value == 0 || double.IsNaN(value) ? 0 : 1;
        }
    }

    /// <summary>The column's name or the ticker; "column 5" in a file without a header.</summary>
    public string Name => _returns.Name;

    /// <summary>Whether the values are prices or returns.</summary>
    public SeriesKind Kind { get; internal init; }

    /// <summary>Whether the reader decided <see cref="Kind"/>, rather than being told.</summary>
    public bool KindWasDetected { get; internal init; }

    /// <summary>The number of cells with a number.</summary>
    public int ValueCount { get; internal init; }

    /// <summary>The oldest number, in the file's units.</summary>
    public double? FirstValue { get; internal init; }

    /// <summary>The newest number, in the file's units.</summary>
    public double? LastValue { get; internal init; }

    /// <summary>The ISO date of <see cref="FirstValue"/>, with a time for intraday data; null in a file without dates.</summary>
    public string? FirstDate { get; internal init; }

    /// <summary>The ISO date of <see cref="LastValue"/>, with a time for intraday data; null in a file without dates.</summary>
    public string? LastDate { get; internal init; }

    /// <summary>The number of returns that are neither missing nor zero.</summary>
    public int Observations { get; }

    /// <summary>The number of cells that are empty or marked as missing.</summary>
    public int Missing { get; internal init; }

    /// <summary>The number of returns of exactly zero.</summary>
    public int Zeros { get; }

    /// <summary>The message with which <see cref="ToReturns"/> would fail, or null.</summary>
    public string? Problem { get; internal init; }

    /// <summary>The returns in spite of any <see cref="Problem"/>, for a caller that checks the rows that it uses.</summary>
    internal ReturnSeries Unchecked => _returns;

    /// <summary>The returns, oldest first.</summary>
    /// <exception cref="DataFileException">The series has a <see cref="Problem"/>.</exception>
    public ReturnSeries ToReturns() => Problem is null ? _returns : throw new DataFileException(Problem);
}
