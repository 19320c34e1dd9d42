using System.Runtime.CompilerServices;
using SvFast.Parameters;

namespace SvFast.Models;

/// <summary>The coming days' rows of the mean's regressors, or of the variance's.</summary>
/// <param name="name">What messages call the regressors.</param>
/// <param name="coefficients">The parameter that multiplies each column.</param>
/// <param name="rows">The values, row after row.</param>
internal sealed class RegressorTracker(string name, Parameter[] coefficients, ReadOnlyMemory<double> rows)
{
    /// <summary>Row after row. They are never written to, so trackers may share them.</summary>
    public ReadOnlyMemory<double> Rows { get; set; } = rows;

    public int Columns
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => coefficients.Length;
    }

    /// <summary>The number of coming days for which there are regressors.</summary>
    public int DaysCovered => Columns == 0 ? int.MaxValue : Rows.Length / Columns;

    public static ReadOnlySpan<double> CheckRows(ReadOnlySpan<double> rows, int columns)
    {
        if (columns == 0 || rows.Length % columns != 0)
        {
            throw Guard.Argument(nameof(rows), $"{rows.Length} values do not make whole rows of {columns} regressors.");
        }

        for (int i = 0; i < rows.Length; i++)
        {
            if (!(Math.Abs(rows[i]) <= 1e100))
            {
                throw Guard.Argument(
                    nameof(rows), $"Regressor {(i % columns) + 1} is {rows[i]} in row {(i / columns) + 1}; give a number for every day.");
            }
        }

        return rows;
    }

    /// <summary>Checks a user's rows, and puts them in place of the coming days'.</summary>
    public void Replace(ReadOnlyMemory<double> given)
    {
        CheckRows(given.Span, Columns);
        Rows = given;
    }

    /// <summary>Adds each regressor times its coefficient to <paramref name="sum"/>, so many days after the coming one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double AddTo(double sum, in SvParameters parameters, int daysAhead)
    {
        for (int i = 0; i < coefficients.Length; i++)
        {
            sum += parameters[coefficients[i]] * Rows.Span[(daysAhead * coefficients.Length) + i];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Advance(int days)
    {
        if (Columns > 0)
        {
            Rows = Rows[(days * Columns)..];
        }
    }

    /// <summary>Refuses a series that has more days than there are rows.</summary>
    public void CheckCovers(int days)
    {
        if (DaysCovered < days)
        {
            throw new SeriesException($"The series has {days} days and the {name} {DaysCovered} rows; give a row for each day.");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Require(int days)
    {
        if (Columns > 0 && DaysCovered < days)
        {
            throw RunOut(days);
        }
    }

    private RegressorsException RunOut(int days) => new(FormattableString.Invariant(
        $"The {name} cover {DaysCovered} coming days, and {days} are needed; give a row of them for each coming day."));
}

/// <summary>The regressors have run out.</summary>
internal sealed class RegressorsException(string message) : InvalidOperationException(message);
