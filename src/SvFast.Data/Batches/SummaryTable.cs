using System.Globalization;
using Parquet.Schema;
using Parquet.Serialization;
using SvFast.Data.Writing;
using static System.FormattableString;

namespace SvFast.Data.Batches;

/// <summary>The columns of a batch's summary, for CSV and Parquet alike.</summary>
internal sealed class SummaryTable(Manifest manifest, IReadOnlyList<BatchRow> rows)
{
    private const string LastDateName = "last_date";

    private static readonly string[] CountNames = ["observations", "missing", "zeros"];

    private (string Name, Type Type, Func<BatchRow, object?> Get)[] Columns { get; } =
    [
        ("series", typeof(string), row => row.Series),
        ("status", typeof(string), row => row.Status),
        ("converged", typeof(bool), row => row.Converged),
        ("kind", typeof(string), row => row.Kind.ToName()),
        (LastDateName, typeof(string), row => row.LastDate),
        .. NumberNames(manifest.Model, manifest.Levels).Select(
            name =>
                (name, typeof(double), (Func<BatchRow, object?>)(row => row.Values.TryGetValue(name, out double value) ? value : null))),
        ("fit", typeof(string), row => row.IsOk ? $"{Layout.FitsName}/{manifest[row.Series].File}" : null),
        ("warnings", typeof(string), row => string.Join(' ', row.Warnings)),

        // A long position's summary keeps the columns that it has in every release.
        .. manifest.Side == PositionSide.Long
            ? []
            : new (string, Type, Func<BatchRow, object?>)[] { ("side", typeof(string), _ => manifest.Side.ToName()) },
    ];

    public static Dictionary<string, double> ValuesOf(SvFit fit, Forecast next)
    {
        double?[] values =
        [
            fit.Series.Observations, fit.Series.Missing, fit.Series.Zeros,
            .. fit.Parameters.SelectMany(parameter => (double?[])[parameter.Mean, parameter.StandardDeviation]),
            fit.Parameters.Min(parameter => parameter.Ess), fit.Parameters.Max(parameter => parameter.RHat),
            next.Volatility, .. RiskValues(next.Risk),
        ];
        return NumberNames(fit.Model, next.Risk.Select(risk => risk.Level)).Zip(values)
            .Where(pair => pair.Second is not null)
            .ToDictionary(pair => pair.First, pair => pair.Second!.Value);
    }

    /// <summary>The names of the columns for the risk at each level, in every file that has them.</summary>
    public static IEnumerable<string> RiskNames(IEnumerable<double> levels) =>
        levels.SelectMany(level => (string[])[Invariant($"var_{level}"), Invariant($"es_{level}")]);

    /// <summary>The numbers under <see cref="RiskNames"/>.</summary>
    public static IEnumerable<double> RiskValues(IEnumerable<RiskMeasure> risks) =>
        risks.SelectMany(risk => (double[])[risk.ValueAtRisk, risk.ExpectedShortfall]);

    public void SaveCsv(string path) => CsvOutput.Save(path, csv =>
    {
        csv.Header(Columns.Select(column => column.Name));
        foreach (BatchRow row in rows)
        {
            foreach (object? cell in Columns.Select(column => column.Get(row)))
            {
                if (cell is double number)
                {
                    csv.Numbers(number);
                }
                else
                {
                    csv.Text(cell is bool flag ? (flag ? "true" : "false") : (string?)cell ?? "");
                }
            }

            csv.EndRow();
        }
    });

    public void SaveParquet(string path) => AtomicFile.Write(path, stream =>
    {
        Dictionary<string, object?>[] records = [.. rows.Select(row => Columns.ToDictionary(
            column => column.Name, column => ForParquet(column.Name, column.Get(row))))];

        // Dates become timestamps, without a zone, only if some series ends at a time of day.
        bool hasTimes = records.Any(record => record[LastDateName] is DateTime { TimeOfDay.Ticks: > 0 });
        ParquetSchema schema = new([.. Columns.Select(column => column.Name switch
        {
            LastDateName when hasTimes => new DateTimeDataField(
                LastDateName, DateTimeFormat.Timestamp, isAdjustedToUTC: false, DateTimeTimeUnit.Micros, isNullable: true),
            LastDateName => new DateTimeDataField(LastDateName, DateTimeFormat.Date, isNullable: true),
            _ => new DataField(column.Name, CountNames.Contains(column.Name) ? typeof(int) : column.Type, isNullable: true),
        })]);

        // The library is asynchronous only. On the pool, it cannot wait for a synchronisation context that this thread blocks.
        Task.Run(() => ParquetSerializer.SerializeUntypedAsync(records, schema, stream)).GetAwaiter().GetResult();
    });

    // A row keeps its date as text and its counts as doubles. The library leaves a time as it is only if it is marked as UTC.
    private static object? ForParquet(string name, object? cell) => cell switch
    {
        string date when name == LastDateName =>
            DateTime.Parse(date, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal),
        double count when CountNames.Contains(name) => (int)count,
        _ => cell,
    };

    public static IEnumerable<string> NumberNames(SvModel model, IEnumerable<double> levels) =>
    [
        .. CountNames, .. model.ParameterNames.SelectMany(name => (string[])[$"{name}_mean", $"{name}_sd"]),
        "min_ess", "max_rhat", "volatility", .. RiskNames(levels),
    ];
}
