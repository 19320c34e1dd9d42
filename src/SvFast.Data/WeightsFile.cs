using SvFast.Data.Reading;
using SvFast.Data.Reading.Cells;
using SvFast.Data.Reading.Formats;

namespace SvFast.Data;

/// <summary>Reads a portfolio's weights, from any format that <see cref="SeriesFile"/> reads.</summary>
public static class WeightsFile
{
    /// <summary>
    /// A weight for each series, in their order. The file has a row of name and weight for each holding, or a row of names over a row of
    /// weights, or just a number for every series. A series that it leaves out gets zero. Weights are not rescaled, but 25% is 0.25.
    /// </summary>
    /// <exception cref="DataFileException">The file cannot be read, names an unknown series or one twice, or has no weight.</exception>
    public static double[] Read(string path, IReadOnlyList<string> series)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(series);
        ReadContext context = new(path, new(), CancellationToken.None);
        using FileStream stream = FileContent.Open(path);
        double?[] weights = new double?[series.Count];
        foreach ((int line, string name, string cell) in Holdings([.. FileContent.ReadRows(stream, context)], series, context))
        {
            int index = NameLookup.IndexOf(name, series) ?? throw context.Error(
                line, $"{Wording.Quote(name)} is not a series of the model. Remove it; the model has {Wording.List(series)}.");
            weights[index] = weights[index] is null
                ? Parse(cell, line, context)
                : throw context.Error(line, $"{Wording.Quote(name)} has a second weight. Add the two up.");
        }

        return weights.Any(weight => weight is not (null or 0))
            ? Array.ConvertAll(weights, weight => weight ?? 0)
            : throw context.Error($"there is no weight other than zero. Write a line such as '{series[0]},0.5' for each holding.");
    }

    private static IEnumerable<(int Line, string Name, string Cell)> Holdings(Row[] all, IReadOnlyList<string> series, ReadContext context)
    {
        int Known(Row row) => row.Cells.ToArray().Count(cell => NameLookup.IndexOf(cell, series) is not null);
        Row[] rows = [.. all.Where(row => !row.IsBlank).SkipWhile(row => Known(row) == 0 && !CellText.HasNumber(row))];
        if (rows is [var names, var numbers] && Known(names) > 0 && Known(numbers) == 0 && (Known(names) > 1 || !CellText.HasNumber(names)))
        {
            return Enumerable.Range(0, Math.Max(names.Width, numbers.Width)).Where(i => names[i] != "" || CellText.IsNumber(numbers[i]))
                .Select(i => (numbers.Line, names[i], numbers[i]));
        }

        int weightColumn = all.TakeWhile(row => row != rows.FirstOrDefault()).Select(WeightColumn).LastOrDefault(column => column >= 0, -1);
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
                : throw context.Error($"there are {cells.Length} weights for {series.Count} series. Give one each, or name them.");
        }

        return rows.Select(row => row.Cells.ToArray().SkipWhile(cell => cell == "").ToArray() is [var name, var weight]
            ? (row.Line, name, weight)
            : throw context.Error(row.Line, "this is not a name and a weight. Write just those, or head a column 'weight'."));
    }

    private static int WeightColumn(Row header) =>
        Array.FindIndex(header.Cells.ToArray(), cell => cell.ToUpperInvariant() is "WEIGHT" or "WEIGHTS");

    private static double Parse(string cell, int line, ReadContext context)
    {
        double point = NumberText.Parse(cell, '.');
        double comma = NumberText.Parse(cell, ',');
        bool isAmbiguous = !double.IsNaN(point + comma) && point != comma && (cell.Contains(',') || context.Separator == ';');
        return isAmbiguous
            ? throw context.Error(line, $"{Wording.Quote(cell)} may have decimals or thousands. Add a digit, or drop the mark.")
            : !CellText.IsNumber(cell) ? throw context.Error(line, $"{Wording.Quote(cell)} is not a weight. Write a number such as 0.25.")
            : (double.IsNaN(point) ? comma : point) / (cell.Contains('%') ? 100 : 1);
    }
}
