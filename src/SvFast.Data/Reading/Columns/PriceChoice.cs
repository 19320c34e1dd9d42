using SvFast.Data.Reading.Cells;
using SvFast.Data.Reading.Tables;

namespace SvFast.Data.Reading.Columns;

/// <summary>Chooses the columns that are series: the best closing price of each instrument, or else all of them.</summary>
internal static class PriceChoice
{
    private const double ShareOfSoundBars = 0.98;
    private const double WidestUsualBar = 1.2;
    private const int SampleRows = 50;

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

        return columns.Exists(column => column.Group.Length > 0) ? BestOfEachGroup(columns, rows) ?? columns
            : Best(columns, rows) is { } best ? [best]
            : BestOfEachGroup(columns.ConvertAll(SplitHeading), rows) ?? columns;
    }

    // A panel may hold the tickers LOW or OPEN, so one telling name is not enough unless its values keep beside the price.
    private static Column? Best(List<Column> columns, List<Row> rows)
    {
        List<Column> prices = columns.FindAll(column => column.Role.IsPrice() && column.Content == Content.Numbers);
        List<Column> others = columns.FindAll(column => column.Role is Role.Open or Role.High or Role.Low);
        if (prices.Count == 0)
        {
            // A close without numbers is still chosen, so that it is reported and the open does not take its place.
            bool hasOtherSeries = columns.Exists(column => column is { Content: Content.Numbers, Role: Role.None or Role.Return });
            prices = columns.FindAll(column => column.Role.IsPrice() && (others.Count > 0 || !hasOtherSeries));
        }

        bool isOneInstrument = others.Count >= 2 || columns.TrueForAll(column => column.Role != Role.None)
            || prices.Exists(price => price.Heading.Equals("PX_LAST", StringComparison.OrdinalIgnoreCase))
            || others.Exists(other => prices.Exists(price => KeepsBeside(other, price, rows)));
        Column? best = prices.MaxBy(column => column.Role);
        return isOneInstrument && best is not null && !HasRival(best, prices) ? best : null;
    }

    private static bool KeepsBeside(Column other, Column price, List<Row> rows)
    {
        double[] ratios = [.. rows.Where((_, i) => i % (1 + (rows.Count / SampleRows)) == 0)
            .Select(row => CellText.LooseNumber(row[other.Index]) / CellText.LooseNumber(row[price.Index])).Where(double.IsFinite)];
        return price.Content != Content.Numbers
            ? price.Role >= Role.Last
            : ratios.Length > 0 && ratios.Count(ratio => ratio is < WidestUsualBar and > 1 / WidestUsualBar) >= 0.9 * ratios.Length;
    }

    // "Close (AAPL)" and "Close (MSFT)" are two instruments.
    private static bool HasRival(Column best, List<Column> prices) => prices.Exists(column => column != best && column.Role == best.Role);

    private static List<Column>? BestOfEachGroup(List<Column> columns, List<Row> rows)
    {
        List<Column?> best = [.. columns.GroupBy(column => column.Group).Select(group => Best([.. group], rows))];
        return best.Contains(null) ? null : [.. best.OfType<Column>()];
    }

    // quantmod writes AAPL.Close, and flattened pandas frames Close_AAPL or ('Close', 'AAPL').
    public static Column SplitHeading(Column column)
    {
        string name = column.Heading is ['(', '\'', .. var pair, '\'', ')'] ? pair.Replace("', '", " ") : column.Heading;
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
