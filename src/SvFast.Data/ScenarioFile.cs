using Parquet;
using Parquet.Schema;
using SvFast.Data.Writing;
using SvFast.Parameters;

namespace SvFast.Data;

/// <summary>
/// Simulated paths of the coming returns as a table: a row for each <c>path</c>, and <c>day_1</c>, <c>day_2</c> and so on.
/// </summary>
public static class ScenarioFile
{
    private const int MostNumbers = 200_000_000, NumbersAtOnce = 1 << 20;

    /// <summary>Saves the paths of <see cref="VolatilityFilter.SimulatePaths"/>, in memory that does not grow with their number.</summary>
    /// <param name="filter">The filter from which the paths start.</param>
    /// <param name="path">The file: Parquet if its name ends in <c>.parquet</c>, and otherwise CSV.</param>
    /// <param name="options">The horizon, the number of paths and the seed.</param>
    /// <param name="cancellationToken">Checked between pieces. A cancelled call leaves no file.</param>
    /// <exception cref="ArgumentException">The paths have more than 200,000,000 days in all.</exception>
    /// <exception cref="DataFileException">The file cannot be written.</exception>
    public static void Save(VolatilityFilter filter, string path, ForecastOptions options, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(filter);
        ArgumentException.ThrowIfNullOrEmpty(path);
        ArgumentNullException.ThrowIfNull(options);
        if ((long)options.Paths * options.Horizon > MostNumbers)
        {
            throw Guard.Argument(nameof(options), $"The scenarios would have over {MostNumbers:N0} days in all; ask for fewer paths.");
        }

        string[] days = [.. Enumerable.Range(1, options.Horizon).Select(day => FormattableString.Invariant($"day_{day}"))];
        IEnumerable<Piece> pieces = Simulate(filter, options, cancellationToken);
        if (path.EndsWith(".parquet", StringComparison.OrdinalIgnoreCase))
        {
            // The library is asynchronous only. On the pool, it cannot wait for a synchronisation context that this thread blocks.
            AtomicFile.Write(path, stream => Task.Run(() => WriteParquet(stream, days, pieces), default).GetAwaiter().GetResult());
        }
        else
        {
            CsvOutput.Save(path, csv => WriteCsv(csv, days, pieces));
        }
    }

    private static IEnumerable<Piece> Simulate(VolatilityFilter filter, ForecastOptions options, CancellationToken cancellation)
    {
        int pathsAtOnce = NumbersAtOnce / options.Horizon;
        for (int first = 0; first < options.Paths; first += pathsAtOnce)
        {
            cancellation.ThrowIfCancellationRequested();
            int count = Math.Min(pathsAtOnce, options.Paths - first);
            double[] returns = new double[count * options.Horizon];
            filter.SimulatePaths(options.Horizon, returns, seed: options.Seed, firstPath: first);
            yield return new([.. Enumerable.Range(first + 1, count)], returns);
        }
    }

    private static void WriteCsv(CsvOutput csv, string[] days, IEnumerable<Piece> pieces)
    {
        csv.Header(["path", .. days]);
        foreach (Piece piece in pieces)
        {
            for (int i = 0; i < piece.Numbers.Length; i++)
            {
                csv.Numbers(piece.Numbers[i]).Numbers(piece.Returns.AsSpan(i * days.Length, days.Length)).EndRow();
            }
        }
    }

    private static async Task WriteParquet(Stream stream, string[] days, IEnumerable<Piece> pieces)
    {
        DataField[] fields = [new DataField<int>("path"), .. days.Select(day => new DataField<double>(day))];
        await using ParquetWriter writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), stream);
        foreach (Piece piece in pieces)
        {
            using ParquetRowGroupWriter group = writer.CreateRowGroup();
            await group.WriteAsync<int>(fields[0], piece.Numbers.AsMemory());
            for (int day = 0; day < days.Length; day++)
            {
                double[] column = [.. piece.Numbers.Select((_, i) => piece.Returns[(i * days.Length) + day])];
                await group.WriteAsync<double>(fields[day + 1], column.AsMemory());
            }
        }
    }

    /// <summary>Some paths' numbers, from 1, and their returns, path after path.</summary>
    private sealed record Piece(int[] Numbers, double[] Returns);
}
