using SvFast.Data.Batches;
using SvFast.Data.Writing;

namespace SvFast.Data;

/// <summary>
/// The results of a batch on disk: a saved fit and a summary row per series. Each is complete or absent, so a run that was killed loses
/// only the series that it was fitting. A folder opens in every later release.
/// </summary>
public sealed class BatchFolder
{
    private readonly HashSet<string> _fitted;

    private BatchFolder(Layout layout, Manifest manifest)
    {
        Layout = layout;
        Manifest = manifest;
        Rows =
            [.. manifest.Entries.Select(entry => RowFile.TryLoad(layout, manifest, entry, withFilter: false).Row).OfType<BatchRow>()];
        Missing = [.. manifest.Names.Except(Rows.Select(row => row.Series))];
        _fitted = [.. Rows.Where(row => row.IsOk).Select(row => row.Series)];
    }

    /// <summary>The model of every series.</summary>
    public SvModel Model => Manifest.Model;

    /// <summary>Whose losses the rows' risk measures describe.</summary>
    public PositionSide Side => Manifest.Side;

    /// <summary>The series that were finished when the folder was opened, with or without a fit, in the panel's order.</summary>
    public IReadOnlyList<BatchRow> Rows { get; }

    /// <summary>The names of the series that were not.</summary>
    public IReadOnlyList<string> Missing { get; }

    internal Layout Layout { get; }

    internal Manifest Manifest { get; }

    /// <summary>Opens the folder of a batch, finished or not.</summary>
    /// <exception cref="DataFileException">It holds no batch, a damaged one, or one from a newer release.</exception>
    public static BatchFolder Open(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        Layout layout = new(path);
        return new(layout, Manifest.Open(layout));
    }

    /// <summary>
    /// Fits the series of a panel, or of one shard of it, that the folder does not have yet. Different shards may run at once, on
    /// different machines. The numbers do not depend on the shards, the threads, the order of the series or any interruption.
    /// </summary>
    /// <param name="path">The folder, which is made if need be.</param>
    /// <param name="model">The model of every series.</param>
    /// <param name="panel">The whole panel, also for a shard.</param>
    /// <param name="options">How to run.</param>
    /// <param name="progress">Told at the start and after each series, from one thread at a time.</param>
    /// <param name="cancellationToken">Checked before every sweep.</param>
    /// <exception cref="DataFileException">The folder holds another batch, is in use, or cannot be written.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled. What it finished is kept.</exception>
    public static BatchFolder Run(
        string path,
        SvModel model,
        SeriesPanel panel,
        BatchOptions? options = null,
        IProgress<BatchProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(panel);
        Layout layout = new(path);
        options ??= new();

        int regressors = model.VarianceRegressors.Count;
        if (Array.Find(panel.Members, member => member.Problem is null && (member.Regressors?.Count ?? 0) != regressors) is { } odd)
        {
            throw new ArgumentException(
                $"The model has {regressors} variance regressors, and '{odd.Name}' has {odd.Regressors?.Count ?? 0}; "
                + "give every series as many as the model, with the panel's WithVarianceRegressors.",
                nameof(panel));
        }

        // An empty batch checks the model and the options before the folder is touched.
        model.FitBatch([], _ => { }, options.Fit, cancellationToken);
        using BatchLock batchLock = new(layout, new(model, panel, options), options);
        new FolderRun(layout, batchLock.Manifest, panel, options).Execute(progress, cancellationToken);
        return new(layout, batchLock.Manifest);
    }

    /// <summary>The saved fit of one series.</summary>
    /// <exception cref="ArgumentException">The batch has no fit of that name.</exception>
    /// <exception cref="DataFileException">The fit's file is damaged.</exception>
    public SvFit LoadFit(string series) => HasFit(series)
        ? FitFile.Load(Layout.Fit(Manifest[series]))
        : throw new ArgumentException($"The batch has no fit of '{series}'; see its rows for those that it has.", nameof(series));

    /// <summary>Joins the rows into <c>summary.csv</c> and, if asked, <c>summary.parquet</c>.</summary>
    /// <exception cref="DataFileException">Some shards are missing, which the message names; or a file cannot be written.</exception>
    public void SaveSummary(bool parquet = false)
    {
        if (Missing.Count > 0)
        {
            Shard[] shards = [.. Layout.LastShards().Where(shard => shard.Pick(Manifest.Names).Intersect(Missing).Any())];
            string cause = shards is [] or [{ Count: 1 }]
                ? "the batch has not finished. Run it"
                : $"missing shards: {string.Join<Shard>(", ", shards)}. Run them";
            throw new DataFileException(
                $"{Layout.Root}: {Missing.Count} of {Manifest.Entries.Length} series have no result yet; {cause} again.");
        }

        Array.ForEach<string>(parquet ? [Layout.SummaryCsv, Layout.SummaryParquet] : [Layout.SummaryCsv], AtomicFile.Prepare);
        SummaryTable table = new(Manifest, Rows);
        table.SaveCsv(Layout.SummaryCsv);
        if (parquet)
        {
            table.SaveParquet(Layout.SummaryParquet);
        }
    }

    internal bool HasFit(string series) => _fitted.Contains(series);
}
