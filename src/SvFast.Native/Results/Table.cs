using SvFast.Data;

namespace SvFast.Native.Results;

/// <summary>Named columns of numbers, row after row. NaN is a value that is missing or undefined.</summary>
internal sealed record Table(IReadOnlyList<string> Names, double[] Values)
{
    public int Rows => Values.Length / Names.Count;

    public static Table Of(PosteriorDraws draws) =>
        new(FitFile.ColumnsOf(draws), [.. Enumerable.Range(0, draws.Count).SelectMany(draw => FitFile.RowOf(draws, draw))]);

    public static Table Of(IReadOnlyList<string> names, double[,] matrix) => new(names, [.. matrix.Cast<double>()]);

    public byte[] NamesAsJson() => Result.Json(json =>
    {
        json.WriteStartArray();
        foreach (string name in Names)
        {
            json.WriteStringValue(name);
        }

        json.WriteEndArray();
    });
}
