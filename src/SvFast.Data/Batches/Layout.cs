using System.Globalization;

namespace SvFast.Data.Batches;

/// <summary>Where things are in a batch's folder.</summary>
internal sealed class Layout(string root)
{
    public const string FitsName = "fits";

    public string Root => root;

    public string Manifest => Path.Combine(root, "batch.json");

    public string SummaryCsv => Path.Combine(root, "summary.csv");

    public string SummaryParquet => Path.Combine(root, "summary.parquet");

    public string Report => Path.Combine(root, "report.html");

    /// <summary>The files that are made from the rows, and go stale with them.</summary>
    public string[] Derived => [SummaryCsv, SummaryParquet, Report];

    public string Fits => Path.Combine(root, FitsName);

    public string Rows => Path.Combine(root, "rows");

    public string Locks => Path.Combine(root, "locks");

    public string FolderLock => Path.Combine(Locks, "folder");

    public string Fit(Manifest.Entry entry) => Path.Combine(Fits, entry.File);

    public string Row(Manifest.Entry entry) => Path.Combine(Rows, entry.File);

    public string ShardLock(Shard shard) => Path.Combine(Locks, FormattableString.Invariant($"shard-{shard.Number}-of-{shard.Count}"));

    /// <summary>All the shards of the split that was started last, as its lock files tell.</summary>
    public IEnumerable<Shard> LastShards()
    {
        string? last = Directory.Exists(Locks) ? Directory.GetFiles(Locks, "shard-*-of-*").MaxBy(File.GetLastWriteTimeUtc) : null;
        int count = int.TryParse(last?.Split('-')[^1], CultureInfo.InvariantCulture, out int parsed) ? parsed : 0;
        return Enumerable.Range(1, count).Select(number => new Shard(number, count));
    }
}
