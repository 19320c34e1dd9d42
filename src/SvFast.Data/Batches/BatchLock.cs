using SvFast.Data.Writing;

namespace SvFast.Data.Batches;

/// <summary>
/// The locks that a run holds on a batch's folder: an exclusive one on its shard, and a shared one on the folder. Writing the manifest
/// needs the folder's lock exclusively, so the manifest cannot change while any run is going.
/// </summary>
internal sealed class BatchLock : IDisposable
{
    // The tasks of a job array start together, and wait their turn while the first writes the manifest.
    private const int Attempts = 100, LongestWaitMilliseconds = 200;

    private readonly IDisposable _folder, _shard;

    public BatchLock(Layout layout, Manifest manifest, BatchOptions options)
    {
        if (options.WarmStart is { } warm && SymbolicLinks.AreSame(warm.Layout.Root, layout.Root))
        {
            throw new DataFileException($"{layout.Root}: is also the --warm-start folder, whose fits would be lost; choose another --out.");
        }

        Array.ForEach([layout.Fits, layout.Rows, layout.Locks], AtomicFile.CreateFolder);
        _shard = FileLock.TryTake(layout.ShardLock(options.Shard), exclusive: true) ?? throw InUse(layout);
        try
        {
            _folder = TakeFolderLock(layout, manifest, options.Replace);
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

    private static IDisposable TakeFolderLock(Layout layout, Manifest manifest, bool replace)
    {
        for (int attempt = 0; attempt < Attempts; attempt++)
        {
            using (IDisposable? shared = FileLock.TryTake(layout.FolderLock, exclusive: false))
            {
                if (shared is not null && HasManifest(layout, manifest, replace)
                    && FileLock.TryTake(layout.FolderLock, exclusive: false) is { } kept)
                {
                    return kept;
                }
            }

            if (!TryWriteManifest(layout, manifest, replace))
            {
                Thread.Sleep(Random.Shared.Next(LongestWaitMilliseconds));
            }
        }

        throw InUse(layout);
    }

    /// <summary>Whether the folder has this manifest. Throws if it has another that may not be replaced.</summary>
    private static bool HasManifest(Layout layout, Manifest manifest, bool replace)
    {
        if (!File.Exists(layout.Manifest))
        {
            return false;
        }

        string? difference = manifest.DifferenceFrom(Manifest.Load(layout.Manifest));
        if (difference is not null && !replace)
        {
            throw new DataFileException(
                $"{layout.Root}: holds a batch with {difference}. Choose another --out, or add --replace to refit what differs.");
        }

        return difference is null;
    }

    /// <summary>Writes the manifest and deletes the results that it outdates; false if another run holds the folder.</summary>
    private static bool TryWriteManifest(Layout layout, Manifest manifest, bool replace)
    {
        using IDisposable? exclusive = FileLock.TryTake(layout.FolderLock, exclusive: true);
        if (exclusive is not null && !HasManifest(layout, manifest, replace))
        {
            AtomicFile.Prepare(layout.Manifest);
            if (File.Exists(layout.Manifest))
            {
                DeleteOutdated(layout, manifest);
            }

            manifest.Save(layout.Manifest);
        }

        return exclusive is not null;
    }

    private static void DeleteOutdated(Layout layout, Manifest manifest)
    {
        Array.ForEach(layout.Derived, AtomicFile.DeleteOutdated);
        HashSet<string> refitted = [.. manifest.Entries.Select(entry => entry.File)];
        foreach (Manifest.Entry entry in Manifest.Load(layout.Manifest).Entries.Except(manifest.Entries))
        {
            Action<string> delete = refitted.Contains(entry.File) ? AtomicFile.DeleteOutdated : File.Delete;
            delete(layout.Row(entry));
            delete(layout.Fit(entry));
        }
    }

    private static DataFileException InUse(Layout layout) =>
        new($"{layout.Root}: is in use by another run; wait for that to end, or choose another --out.");
}
