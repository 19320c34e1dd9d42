using SvFast.Data.Writing;

namespace SvFast.Data.Batches;

/// <summary>Fits what a shard still lacks, and saves each series as it finishes.</summary>
internal sealed class FolderRun(Layout layout, Manifest manifest, SeriesPanel panel, BatchOptions options)
{
    private const string WithoutMeasure = "Most or all of its returns have no measure, so it was fitted without one.";

    private readonly Lock _progressLock = new();
    private int _done;

    public void Execute(IProgress<BatchProgress>? progress, CancellationToken cancellation)
    {
        HashSet<string> mine = [.. options.Shard.Pick(manifest.Names)];
        SeriesPanel.Member[] wanted = Array.FindAll(
            panel.Members,
            member =>
                mine.Contains(member.Name) && RowFile.TryLoad(layout, manifest, manifest[member.Name], withFilter: false).Row is null);
        RemoveLeftovers([.. mine.Select(name => manifest[name].File)]);
        CheckWritable(wanted);
        progress?.Report(new() { Total = wanted.Length });

        SeriesPanel.Member[] readable =
            [.. wanted.Where(member => member.Problem is null).OrderByDescending(member => member.Returns.Length)];
        Array.ForEach([.. wanted.Except(readable)], member => Finish(member, null, member.Problem));
        foreach (IGrouping<SvModel, SeriesPanel.Member> group in readable.GroupBy(ModelOf))
        {
            SeriesPanel.Member[] members = [.. group];
            group.Key.FitBatch(
                members.Select(ToSeries), result => Finish(members[result.Index], result.Fit, result.Error), options.Fit, cancellation);
        }

        void Finish(SeriesPanel.Member member, SvFit? fit, string? error)
        {
            Save(member, fit, error, cancellation);
            lock (_progressLock)
            {
                _done++;
                progress?.Report(new() { Done = _done, Total = wanted.Length });
            }
        }
    }

    /// <summary>Finds out before the first fit whether the results can be written.</summary>
    private void CheckWritable(SeriesPanel.Member[] wanted)
    {
        if (wanted is [var first, ..])
        {
            AtomicFile.Check(layout.Fit(manifest[first.Name]));
            AtomicFile.Check(layout.Row(manifest[first.Name]));
        }

        if (options.Shard.Count == 1)
        {
            AtomicFile.Prepare(layout.SummaryCsv);
            AtomicFile.Prepare(layout.Report);
        }
    }

    private SvModel ModelOf(SeriesPanel.Member member) =>
        options.DropsMeasureOf(member) ? manifest.Model with { Measure = MeasureKind.None } : manifest.Model;

    private BatchSeries ToSeries(SeriesPanel.Member member) => new(member.Name, member.Returns)
    {
        Measures = ModelOf(member).Specification.HasMeasure ? member.Measures : [],
        Dates = member.Dates,
        LastPrice = member.LastPrice,
        VarianceRegressors = member.Regressors?.Get(),
        WarmStart = options.WarmStart is { } warm && warm.HasFit(member.Name) ? warm.LoadFit(member.Name) : null,
    };

    private void Save(SeriesPanel.Member member, SvFit? fit, string? error, CancellationToken cancellation)
    {
        Manifest.Entry entry = manifest[member.Name];
        BatchRow row = new() { Series = member.Name, Kind = member.Kind, LastDate = member.LastDate, Status = error ?? BatchRow.Ok };
        if (fit is null)
        {
            // A batch with other options may have left a fit of this series.
            File.Delete(layout.Fit(entry));
        }
        else
        {
            Forecast next = fit.Forecast(new() { Levels = manifest.Levels, Side = manifest.Side }, cancellation)[0];
            row = row with
            {
                Converged = fit.Diagnostics.Converged,
                Sampler = fit.Diagnostics.Sampler,
                Warnings =
                    [.. member.SetAside, .. fit.Warnings, .. fit.Model.Measure == manifest.Model.Measure ? [] : (string[])[WithoutMeasure]],
                Values = SummaryTable.ValuesOf(fit, next),
            };
            FitFile.Save(fit, layout.Fit(entry));
        }

        RowFile.Save(layout, manifest, entry, row, fit?.EndState.Value is null ? null : fit.CreateFilter());
    }

    /// <summary>Deletes the half-written files of a killed run.</summary>
    private void RemoveLeftovers(HashSet<string> files)
    {
        string[] folders = [layout.Fits, layout.Rows];
        foreach (string path in folders.SelectMany(folder => Directory.GetFiles(folder, TemporaryFile.Pattern)))
        {
            if (files.Contains(Path.GetFileName(TemporaryFile.TargetOf(path))))
            {
                TemporaryFile.DeleteIfAbandoned(path);
            }
        }
    }
}
