using SvFast.Data.Reading.Cells;
using SvFast.Data.Reading.Tables;

namespace SvFast.Data.Reading.Columns;

/// <summary>The high and the low that go with a column of closes.</summary>
/// <param name="High">The highs.</param>
/// <param name="Low">The lows.</param>
/// <param name="Close">The closes on the same basis as those two: the unadjusted ones, where the series is an adjusted close.</param>
internal sealed record BarColumns(Column High, Column Low, Column Close)
{
    /// <summary>The bars of every column of closes, by its index, whose instrument has one column of highs and one of lows.</summary>
    public static Dictionary<int, BarColumns> FindAll(List<Column> values, List<Row> rows, char decimalMark)
    {
        if (values.TrueForAll(column => column.Heading.Length == 0))
        {
            return PriceChoice.CloseOfUnnamedBars(values, rows, decimalMark) is { } close
                ? new() { [close.Index] = new(values[1], values[2], close) }
                : [];
        }

        Dictionary<int, BarColumns> bars = [];
        foreach (IGrouping<string, Column> instrument in values.Select(WithRole).GroupBy(column => column.Group))
        {
            Column? Only(Role role) =>
                instrument.Where(column => column.Role == role && column.Content == Content.Numbers).ToArray() is [var only] ? only : null;
            if (Only(Role.High) is { } high && Only(Role.Low) is { } low)
            {
                Column? unadjusted = Only(Role.Close) ?? Only(Role.Last) ?? Only(Role.Price);
                foreach (Column close in instrument.Where(column => column.Role.IsPrice()))
                {
                    bars[close.Index] = new(high, low, close.Role == Role.AdjustedClose ? unadjusted ?? close : close);
                }
            }
        }

        return bars;
    }

    private static Column WithRole(Column column) =>
        column.Role == Role.None && column.Group.Length == 0 ? PriceChoice.SplitHeading(column) : column;
}
