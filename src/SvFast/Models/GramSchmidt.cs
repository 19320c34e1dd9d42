using SvFast.Diagnostics;

namespace SvFast.Models;

/// <summary>Finds the terms of a regression that cannot be told from the others.</summary>
internal static class GramSchmidt
{
    /// <summary>Writes a day's value of each column.</summary>
    public delegate void RowWriter(int day, Span<double> row);

    /// <summary>Gathers so many columns over the days that have a return.</summary>
    public static double[][] Columns(double[] returns, int count, RowWriter write)
    {
        int[] days = [.. Enumerable.Range(0, returns.Length).Where(t => !double.IsNaN(returns[t]))];
        double[][] columns = [.. Enumerable.Range(0, count).Select(_ => new double[days.Length])];
        double[] row = new double[count];
        for (int i = 0; i < days.Length; i++)
        {
            write(days[i], row);
            for (int k = 0; k < count; k++)
            {
                columns[k][i] = row[k];
            }
        }

        return columns;
    }

    /// <summary>
    /// Replaces each column by its residuals on those before it. Stops at the first that has next to none, and returns its index; null if
    /// there is no such column.
    /// </summary>
    public static int? FirstDependent(double[][] columns)
    {
        const double Collinear = 1e-6;
        for (int k = 0; k < columns.Length; k++)
        {
            double[] column = columns[k];
            double before = Moments.Dot(column, column);
            foreach (double[] earlier in columns[..k])
            {
                double coefficient = Moments.Dot(earlier, column) / Moments.Dot(earlier, earlier);
                for (int i = 0; i < column.Length; i++)
                {
                    column[i] -= coefficient * earlier[i];
                }
            }

            if (Moments.Dot(column, column) <= Collinear * Collinear * before)
            {
                return k;
            }
        }

        return null;
    }
}
