using System.CommandLine;
using SvFast.Cli.Options;
using SvFast.Cli.Reports;
using SvFast.Data;
using SvFast.Data.Writing;

namespace SvFast.Cli.Output;

/// <summary>The result of <c>batch</c> and <c>merge</c>: counts of the series and, for a whole batch, its summary and report.</summary>
internal sealed class BatchOutput(Command command)
{
    private const int FailuresShown = 10;

    private readonly Option<bool> _parquet = command.Flag("--parquet", "Write summary.parquet too.");
    private readonly Option<bool> _json = command.JsonFlag();

    public void Write(ParseResult parsed, BatchFolder folder, Shard shard, int fitted, Terminal terminal)
    {
        string root = folder.Layout.Root;
        if (shard.Count == 1)
        {
            folder.SaveSummary(parsed.GetValue(_parquet));
            BatchReport.Create(folder).Save(Path.Combine(root, Page.FileName));
        }

        HashSet<string> inShard = [.. shard.Pick(folder.Manifest.Names)];
        BatchRow[] rows = [.. folder.Rows.Where(row => inShard.Contains(row.Series))];
        BatchRow[] failed = Array.FindAll(rows, row => !row.IsOk);
        int unconverged = rows.Count(row => row.IsOk && !row.Converged);
        int warned = rows.Count(row => row.Warnings.Count > 0);
        (string Name, double Count)[] samplers =
            [.. rows.Select(row => row.Sampler?.ToName()).OfType<string>().CountBy(name => name).Select(one => (one.Key, one.Value))];
        terminal.Warn(failed.Take(FailuresShown).Select(row => $"{row.Series} failed: {row.Status}"));
        terminal.Warn(unconverged == 0 ? [] : [$"{unconverged} series did not converge; the summary's converged column says which."]);
        terminal.ExitCode = failed.Length > 0 ? App.PartialFailure : App.Success;
        if (parsed.GetValue(_json))
        {
            terminal.PrintJson(json =>
            {
                json.WriteString("model", folder.Model.Name);
                ModelJson.WriteMeasure(json, folder.Model);
                json.WriteSide(folder.Side);
                json.WriteString("shard", shard.ToString());
                json.WriteNumber("series", rows.Length);
                json.WriteNumber("ok", rows.Length - failed.Length);
                json.WriteNumber("notConverged", unconverged);
                json.WriteNamedNumbers("samplers", samplers);
                json.WriteNumber("doneInThisRun", fitted);
                json.WriteObjects("failed", failed, row =>
                {
                    json.WriteString("series", row.Series);
                    json.WriteString("status", row.Status);
                });
            });
            return;
        }

        string kinds = string.Join(
            " and ", rows.Where(row => row.IsOk).CountBy(row => row.Kind).Select(kind => $"{kind.Value} read as {kind.Key.ToName()}"));
        terminal.Output.WriteLine($"{(shard.Count == 1 ? "" : $"Shard {shard}: ")}{rows.Length} series, model {folder.Model}; {kinds}");
        terminal.Output.WriteLine(
            $"{rows.Length - failed.Length} ok ({unconverged} not converged, {warned} with warnings), {failed.Length} failed");
        if (samplers.Length > 1)
        {
            terminal.Output.WriteLine($"Samplers: {string.Join(", ", samplers.Select(one => $"{one.Count} {one.Name}"))}");
        }

        terminal.Output.WriteLine($"VaR and ES are the losses of {RiskOutput.Position(folder.Side)}");
        terminal.Output.WriteLine($"{fitted} done in this run, in {terminal.Seconds:F1} s");
        terminal.Output.WriteLine(
            shard.Count == 1
                ? $"See {folder.Layout.SummaryCsv} and {Page.FileName}"
                : $"When every shard is done, run: svfast merge {root}");
    }
}
