using System.Text.Json;
using SvFast.Data;
using SvFast.Data.Batches;
using SvFast.Data.Writing;
using SvFast.Native.Interop;
using SvFast.Native.Options;
using SvFast.Native.Results;
using SvFast.Parameters;

namespace SvFast.Native.Univariate;

/// <summary>A fit of each column, or the reason why there is none, and a summary with the columns of the command line's.</summary>
internal sealed class BatchFits : Result
{
    private readonly BatchResult[] _results;
    private readonly IReadOnlyList<string> _warnings;

    private BatchFits(BatchResult[] results, Table summary, IReadOnlyList<string> warnings)
        : base("batch")
    {
        _results = results;
        _warnings = warnings;
        Tables["summary"] = _ => summary;
    }

    public override IEnumerable<string> Warnings => _warnings;

    public static BatchFits Run(Input input, OptionReader options, Job job)
    {
        SvModel model = ModelOptions.ReadUnivariate(options, input);
        (string[] names, FitOptions run, ForecastOptions risk) = (input.ReadNames(options), options.ReadFit(), options.ReadRisk());
        options.Finish();
        BatchSeries[] series = [.. names.Select((name, i) =>
            new BatchSeries(name, input.Returns[i]) { Dates = input.Dates, Measures = input.Measures?[i] })];
        string[] columns = [.. SummaryTable.NumberNames(model, risk.Levels)];
        var results = new BatchResult[names.Length];
        double[] summary = new double[names.Length * columns.Length];
        int done = 0;
        model.FitBatch(series, Keep, run, job.Cancellation);
        return new(results, new(columns, summary), DateWarnings.Of(model, SeriesPanel.FromSeries(series)));

        void Keep(BatchResult result)
        {
            Dictionary<string, double> values =
                result.Fit is { } fit ? SummaryTable.ValuesOf(fit, fit.Forecast(risk, job.Cancellation)[0]) : [];
            Array.ConvertAll(columns, name => values.GetValueOrDefault(name, double.NaN)).CopyTo(summary, result.Index * columns.Length);
            results[result.Index] = result;
            job.Report((double)Interlocked.Increment(ref done) / names.Length);
        }
    }

    public SeriesFit FitAt(int index)
    {
        BatchResult result = _results[Guard.InRange(index, 0, _results.Length - 1, nameof(index))];
        return new(result.Fit ?? throw new SeriesException($"{result.Name} has no fit. {result.Error}"), []);
    }

    protected override void WriteMembers(Utf8JsonWriter json) => json.WriteObjects("series", _results, result =>
    {
        json.WriteString("name", result.Name);
        json.WriteString("error", result.Error);
        json.WriteBoolean("converged", result.Fit?.Diagnostics.Converged ?? false);
        json.WriteStrings("warnings", result.Fit?.Warnings ?? []);
    });
}
