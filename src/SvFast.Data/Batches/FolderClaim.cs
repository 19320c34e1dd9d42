using SvFast.Data.Writing;

namespace SvFast.Data.Batches;

/// <summary>
/// The right to run one shard in a folder whose manifest is this batch's. Every run shares the folder's lock, and writing the manifest
/// takes it alone, so no run ever finds the batch changed beneath it. A run also has its shard's lock to itself.
/// </summary>
internal sealed class FolderClaim : IDisposable
{
    // The tasks of a job array start together, and wait their turn while the first writes the manifest.
    private const int Attempts = 100, LongestWaitMilliseconds = 200;

    private readonly IDisposable _folder, _shard;

    public FolderClaim(Layout layout, Manifest manifest, BatchOptions options)
    {
        if (options.WarmStart is { } warm && Path.GetRelativePath(warm.Layout.Root, layout.Root) == ".")
        {
            throw new DataFileException($"{layout.Root}: is also the --warm-start folder, whose fits would be lost; choose another --out.");
        }

        Array.ForEach([layout.Fits, layout.Rows, layout.Locks], AtomicFile.CreateFolder);
        _shard = FileLock.TryTake(layout.ShardLock(options.Shard), exclusive: true) ?? throw InUse(layout);
        try
        {
            _folder = Enter(layout, manifest, options.Replace);
            Manifest = Manifest.Load(layout.Manifest);
        }
        catch
        {
            _folder?.Dispose();
            _shard.Dispose();
            throw;
        }
    }

    /// <summary>The manifest as the folder has it, which may list the series in another order.</summary>
    public Manifest Manifest { get; }

    public void Dispose()
    {
        _folder.Dispose();
        _shard.Dispose();
    }

    private static IDisposable Enter(Layout layout, Manifest manifest, bool replace)
    {
        for (int attempt = 0; attempt < Attempts; attempt++)
        {
            using (IDisposable? shared = FileLock.TryTake(layout.FolderLock, exclusive: false))
            {
                if (shared is not null && Holds(layout, manifest, replace)
                    && FileLock.TryTake(layout.FolderLock, exclusive: false) is { } kept)
                {
                    return kept;
                }
            }

            if (!TryInstall(layout, manifest, replace))
            {
                Thread.Sleep(Random.Shared.Next(LongestWaitMilliseconds));
            }
        }

        throw InUse(layout);
    }

    private static bool Holds(Layout layout, Manifest manifest, bool replace)
    {
        string? difference = File.Exists(layout.Manifest) ? manifest.DifferenceFrom(Manifest.Load(layout.Manifest)) : "";
        return difference is null or "" || replace
            ? difference is null
            : throw new DataFileException(
                $"{layout.Root}: holds a batch with {difference}. Choose another --out, or add --replace to refit what differs.");
    }

    private static bool TryInstall(Layout layout, Manifest manifest, bool replace)
    {
        using IDisposable? alone = FileLock.TryTake(layout.FolderLock, exclusive: true);
        if (alone is not null && !Holds(layout, manifest, replace))
        {
            if (File.Exists(layout.Manifest))
            {
                IEnumerable<Manifest.Entry> outdated = Manifest.Load(layout.Manifest).Entries.Except(manifest.Entries);
                Array.ForEach([.. layout.Derived, .. outdated.Select(layout.Row), .. outdated.Select(layout.Fit)], File.Delete);
            }

            manifest.Save(layout.Manifest);
        }

        return alone is not null;
    }

    private static DataFileException InUse(Layout layout) =>
        new($"{layout.Root}: is in use by another run; wait for that to end, or choose another --out.");
}
