using SvFast.Data.Reading;
using SvFast.Data.Reading.Cells;
using SvFast.Data.Reading.Formats;

namespace SvFast.Data;

/// <summary>Reads a portfolio's weights or amounts, from any format that <see cref="SeriesFile"/> reads.</summary>
public static class WeightsFile
{
    private static readonly Quantity Weight = new("weight", "a weight", "0.25", ["WEIGHT", "WEIGHTS"], MayBePercent: true);

    private static readonly Quantity Amount =
        new("amount", "an amount", "2500000", ["AMOUNT", "AMOUNTS", "VALUE", "MARKET VALUE"], MayBePercent: false);

    /// <summary>
    /// A weight for each series, in their order. The file has a row of name and weight for each holding, or a row of names over a row of
    /// weights, or just a number for every series. A series that it leaves out gets zero. Weights are not rescaled, but 25% is 0.25.
    /// </summary>
    /// <exception cref="DataFileException">The file cannot be read, names an unknown series or one twice, or has no weight.</exception>
    public static double[] Read(string path, IReadOnlyList<string> series) => Read(path, series, Weight);

    /// <summary>
    /// The same for the amounts of money that <see cref="SvFast.Holdings"/> takes. Among several columns they are in the one headed
    /// amount, value or market value.
    /// </summary>
    /// <exception cref="DataFileException">The file cannot be read, names an unknown series or one twice, or has no amount.</exception>
    public static double[] ReadAmounts(string path, IReadOnlyList<string> series) => Read(path, series, Amount);

    private static double[] Read(string path, IReadOnlyList<string> series, Quantity quantity)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(series);
        ReadContext context = new(path, new(), CancellationToken.None);
        using FileStream stream = FileContent.Open(path);
        double?[] weights = new double?[series.Count];
        Row[] rows = [.. FileContent.ReadRows(stream, context)];
        foreach ((int line, string name, string cell) in Holdings(rows, series, quantity, context))
        {
            int index = NameLookup.IndexOf(name, series) ?? throw context.Error(
                line, $"{Wording.Quote(name)} is not a series of the model. Remove it; the model has {Wording.List(series)}.");
            weights[index] = weights[index] is null
                ? Parse(cell, line, quantity, context)
                : throw context.Error(line, $"{Wording.Quote(name)} has a second {quantity.Name}. Add the two up.");
        }

        return weights.Any(weight => weight is not (null or 0))
            ? Array.ConvertAll(weights, weight => weight ?? 0)
            : throw context.Error(
                $"there is no {quantity.Name} other than zero. Write a line such as '{series[0]},{quantity.Example}' for each holding.");
    }

    private static IEnumerable<(int Line, string Name, string Cell)> Holdings(
        Row[] all, IReadOnlyList<string> series, Quantity quantity, ReadContext context)
    {
        int Known(Row row) => row.Cells.ToArray().Count(cell => NameLookup.IndexOf(cell, series) is not null);
        Row[] rows = [.. all.Where(row => !row.IsBlank).SkipWhile(row => Known(row) == 0 && !CellText.HasNumber(row))];
        if (rows is [var names, var numbers] && Known(names) > 0 && Known(numbers) == 0 && (Known(names) > 1 || !CellText.HasNumber(names)))
        {
            return Enumerable.Range(0, Math.Max(names.Width, numbers.Width)).Where(i => names[i] != "" || CellText.IsNumber(numbers[i]))
                .Select(i => (numbers.Line, names[i], numbers[i]));
        }

        int weightColumn =
            all.TakeWhile(row => row != rows.FirstOrDefault()).Select(quantity.ColumnIn).LastOrDefault(column => column >= 0, -1);
        if (weightColumn >= 0 && rows.Any(row => row.Width > 1))
        {
            int nameColumn = Enumerable.Range(0, rows.Max(row => row.Width)).Where(column => column != weightColumn)
                .MaxBy(column => rows.Count(row => NameLookup.IndexOf(row[column], series) is not null));
            return rows.Select(row => (row.Line, row[nameColumn], row[weightColumn]));
        }

        (int Line, string Cell)[] cells = [.. rows.SelectMany(row => row.Cells.ToArray().Select(cell => (row.Line, cell)))];
        if (cells.Length > 0 && cells.All(one => CellText.IsNumber(one.Cell)) && (rows.Length == 1 || rows.Length == cells.Length))
        {
            return cells.Length == series.Count
                ? cells.Select((one, i) => (one.Line, series[i], one.Cell))
                : throw context.Error($"there are {cells.Length} {quantity.Name}s for {series.Count} series. Give one each, or name them.");
        }

        return rows.Select(row => row.Cells.ToArray().SkipWhile(cell => cell == "").ToArray() is [var name, var weight]
            ? (row.Line, name, weight)
            : throw context.Error(
                row.Line, $"this is not a name and {quantity.WithArticle}. Write just those, or head a column '{quantity.Name}'."));
    }

    private static double Parse(string cell, int line, Quantity quantity, ReadContext context)
    {
        double point = NumberText.Parse(cell, '.');
        double comma = NumberText.Parse(cell, ',');
        bool isAmbiguous = !double.IsNaN(point + comma) && point != comma && (cell.Contains(',') || context.Separator == ';');
        return isAmbiguous
            ? throw context.Error(line, $"{Wording.Quote(cell)} may have decimals or thousands. Add a digit, or drop the mark.")
            : !CellText.IsNumber(cell) || (cell.Contains('%') && !quantity.MayBePercent)
            ? throw context.Error(line, $"{Wording.Quote(cell)} is not {quantity.WithArticle}. Write a number such as {quantity.Example}.")
            : (double.IsNaN(point) ? comma : point) / (cell.Contains('%') ? 100 : 1);
    }

    /// <summary>What a file's numbers are: their name in messages, and the headings of their column.</summary>
    private sealed record Quantity(string Name, string WithArticle, string Example, string[] Headings, bool MayBePercent)
    {
        public int ColumnIn(Row header) => Array.FindIndex(header.Cells.ToArray(), cell => Headings.Contains(cell.ToUpperInvariant()));
    }
}
