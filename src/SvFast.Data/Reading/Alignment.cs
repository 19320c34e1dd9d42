using SvFast.Parameters;

namespace SvFast.Data.Reading;

internal static class Alignment
{
    /// <summary>Sets series side by side, on every day that any of them has.</summary>
    public static ReturnMatrix Join(string file, Series[] series)
    {
        ReturnSeries[] columns = Array.ConvertAll(series, one => one.ToReturns());
        long[][] keys = Array.ConvertAll(columns, column => Enumerable.Range(0, column.Values.Length).Select(column.KeyOf).ToArray());
        if (keys.Any(own => own.Zip(own.Skip(1)).Any(pair => pair.First >= pair.Second)))
        {
            throw new DataFileException(
                $"{file}: in the order that --row-order gives the dates do not rise, so series cannot be matched by them. Drop it.");
        }

        long[] days = [.. keys.SelectMany(own => own).Distinct().Order()];
        double[] values = (long)days.Length * columns.Length <= Limits.Cells
            ? [.. Enumerable.Repeat(double.NaN, days.Length * columns.Length)]
            : throw new DataFileException(
                $"{file}: side by side the series make over {Limits.Cells:N0} cells. Choose fewer with --column.");
        foreach ((int i, ReturnSeries column) in columns.Index())
        {
            for (int t = 0; t < keys[i].Length; t++)
            {
                values[(Array.BinarySearch(days, keys[i][t]) * columns.Length) + i] = column.Values[t];
            }
        }

        DateTime[] dates = columns.Any(column => column.Dates.Count > 0) ? Array.ConvertAll(days, ticks => new DateTime(ticks)) : [];
        try
        {
            return new(columns.Select(column => column.Name), values)
            {
                Dates = dates,
                ReadingWarnings = MixedSeries.Warnings(series),
            };
        }
        catch (ArgumentException error)
        {
            throw new DataFileException($"{file}: {Guard.Describe(error)}");
        }
    }
}
