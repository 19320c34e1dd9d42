using SvFast.Data.Reading.Cells;
using SvFast.Data.Reading.Tables;

namespace SvFast.Data.Reading.Columns;

/// <summary>Chooses the columns that are series: the best closing price of each instrument, or else all of them.</summary>
internal static class PriceChoice
{
    private const double ShareOfSoundBars = 0.98;
    private const double WidestUsualBar = 1.2;

    public static List<Column> Choose(List<Column> columns, List<Row> rows, char decimalMark)
    {
        if (columns.Count == 1)
        {
            return columns;
        }

        // The simulator writes the latent log variance beside the returns, and then any measure.
        if (columns is [{ Heading: "return" }, { Heading: "h" }] or [{ Heading: "return" }, { Heading: "h" }, { Heading: "measure" }])
        {
            return [columns[0]];
        }

        if (columns.TrueForAll(column => column.Heading.Length == 0))
        {
            return CloseOfUnnamedBars(columns, rows, decimalMark) is { } close ? [close] : columns;
        }

        return columns.Exists(column => column.Group.Length > 0) ? BestOfEachGroup(columns) ?? columns
            : Best(columns) is { } best ? [best]
            : BestOfEachGroup(columns.ConvertAll(SplitHeading)) ?? columns;
    }

    // A panel may hold the tickers LOW or OPEN, so one telling name is not enough.
    private static Column? Best(List<Column> columns)
    {
        List<Column> prices = columns.FindAll(column => column.Role.IsPrice() && column.Content == Content.Numbers);
        bool isOneInstrument = columns.Count(column => column.Role is Role.Open or Role.High or Role.Low) >= 2
            || columns.TrueForAll(column => column.Role != Role.None);
        Column? best = prices.MaxBy(column => column.Role);
        return isOneInstrument && best is not null && !HasRival(best, prices) ? best : null;
    }

    // "Close (AAPL)" and "Close (MSFT)" are two instruments.
    private static bool HasRival(Column best, List<Column> prices) => prices.Exists(column => column != best && column.Role == best.Role);

    private static List<Column>? BestOfEachGroup(List<Column> columns)
    {
        List<Column?> best = [.. columns.GroupBy(column => column.Group).Select(group => Best([.. group]))];
        return best.Contains(null) ? null : [.. best.OfType<Column>()];
    }

    // quantmod writes AAPL.Close, and flattened pandas frames Close_AAPL.
    public static Column SplitHeading(Column column)
    {
        string name = column.Heading;
        for (int i = 1; i < name.Length - 1; i++)
        {
            if (name[i] is '.' or '_' or ' ')
            {
                string before = name[..i];
                string after = name[(i + 1)..].Trim();
                if (Vocabulary.RoleOf(after) >= Role.Auxiliary)
                {
                    return column with { Group = before, Heading = after };
                }

                if (Vocabulary.RoleOf(before) >= Role.Auxiliary)
                {
                    return column with { Group = after, Heading = before };
                }
            }
        }

        return column;
    }

    // In bars the second value is the highest of four and the third the lowest. Unlike four assets' prices, all four lie close.
    public static Column? CloseOfUnnamedBars(List<Column> columns, List<Row> rows, char decimalMark)
    {
        if (columns.Count < 4)
        {
            return null;
        }

        double[][] bars = [.. rows
            .Select(row => columns.Take(4).Select(column => NumberText.Parse(row[column.Index], decimalMark)).ToArray())
            .Where(bar => bar.All(double.IsFinite))];
        int sound = bars.Count(bar => bar[1] == bar.Max() && bar[2] == bar.Min() && bar[2] > 0);
        int narrow = bars.Count(bar => bar[1] < WidestUsualBar * bar[2]);
        return bars.Length > 1 && sound >= ShareOfSoundBars * bars.Length && 2 * narrow >= bars.Length ? columns[3] : null;
    }
}
