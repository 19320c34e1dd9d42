using SvFast.Data.Reading.Cells;
using SvFast.Data.Reading.Tables;
using static System.FormattableString;

namespace SvFast.Data.Reading.Columns;

/// <summary>
/// A column of returns beside the prices of the same instrument. Vendors adjust those for splits and dividends, so a day on which the two
/// part shows that the prices are not adjusted.
/// </summary>
/// <param name="Columns">The columns that may hold such returns.</param>
/// <param name="Option">The option that reads one of them instead of the prices.</param>
internal sealed record VendorReturns(List<Column> Columns, string Option)
{
    // As differences of logarithms. The first allows for rounding, and the second for any ordinary dividend.
    private const double Agreement = 0.002, Disagreement = 0.04;
    private const double LeastAgreeing = 0.7;

    private static readonly string[] Changes = "ret return returns retx change chg pct pctchg var 涨跌幅".Split(' ');

    /// <summary>The returns that may go with a column of prices; null if there are none.</summary>
    public static VendorReturns? Beside(Column prices, Table table, string option)
    {
        // In a panel, AAPL_ret follows AAPL.
        IEnumerable<Column> near = prices.Role.IsPrice()
            ? table.Columns.Where(column => column.Group == prices.Group)
            : table.Columns.Skip(prices.Index - table.Columns[0].Index + 1).Take(1);
        return near.Where(MayBeReturns).ToList() is [_, ..] columns ? new(columns, option) : null;
    }

    /// <summary>The words that follow the series' name in a warning; null if its log returns agree with the vendor's.</summary>
    public string? Check(List<double> returns, List<int> positions, Timeline timeline, char decimalMark)
    {
        // After a missing price a return spans several rows, and the vendor's may not.
        int[] days = [.. Enumerable.Range(0, returns.Count).Where(t => positions[t] == (t == 0 ? 1 : positions[t - 1] + 1))];
        foreach (Column column in Columns)
        {
            string CellOn(int t) => timeline.RowAt(positions[t])[column.Index];
            foreach (double unit in (ReadOnlySpan<double>)[1, 100])
            {
                (int Day, double Gap)[] gaps = [.. days.Where(t => !CellText.IsMissingMark(CellOn(t)))
                    .Select(t => (Day: t, Gap: Gap(returns[t] / 100, NumberText.Parse(CellOn(t), decimalMark) / unit)))
                    .Where(day => !double.IsNaN(day.Gap))];
                int[] apart = [.. gaps.Where(day => day.Gap > Disagreement).Select(day => day.Day)];
                if (gaps.Count(day => day.Gap < Agreement) < LeastAgreeing * gaps.Length)
                {
                    continue;
                }

                if (apart is not [var first, ..])
                {
                    return null;
                }

                double percent = 100 * double.ExpM1(returns[first] / 100);
                return Invariant($"changes by {percent:+0.#;-0.#;0}% on {timeline.NameAt(positions[first])}, ")
                    + $"where {Wording.Quote(column.Name)} has {Wording.Quote(CellOn(first))}"
                    + (apart.Length > 1 ? $", and they part on {Wording.Count(apart.Length - 1, "later day")}" : "")
                    + $". If the prices are not adjusted for splits and dividends, give {Option} {Wording.Quote(column.Name)}.";
            }
        }

        return null;
    }

    private static bool MayBeReturns(Column column) =>
        column.Content == Content.Numbers && (column.Role == Role.Return || Vocabulary.Words(column.Heading).Exists(Changes.Contains));

    // The vendor's may be a simple or a log return. A loss of more than everything is a code for a missing value.
    private static double Gap(double logReturn, double given) =>
        Math.Min(Math.Abs(logReturn - given), Math.Abs(logReturn - double.LogP1(given)));
}
