using System.Collections.Concurrent;
using SvFast.Parameters;

namespace SvFast.Data.Writing;

/// <summary>Saves files so that each is either the old one or the whole new one. docs/file-formats.md lists what that keeps.</summary>
internal static class AtomicFile
{
    // The permissions of files that were deleted as outdated, until they are written again.
    private static readonly ConcurrentDictionary<string, FilePermissions> OfDeletedFiles = new();

    public static void CreateFolder(string path)
    {
        try
        {
            List<string> missing = [];
            string full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
            for (string? folder = full; folder is not null && !Directory.Exists(folder); folder = Path.GetDirectoryName(folder))
            {
                missing.Add(folder);
            }

            Directory.CreateDirectory(path);
            missing.ForEach(Disk.SyncFolderOf);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new DataFileException(
                $"The folder '{path}' cannot be made ({Guard.Describe(error).TrimEnd('.')}); choose another --out.");
        }
    }

    /// <summary>Throws now what <see cref="Write"/> would throw after the work, as far as that can be known. It changes nothing.</summary>
    public static void Check(string path) => WithTarget(path, target =>
    {
        using TemporaryFile trial = new(target, permissions: null);
        trial.Stream.WriteByte(0);
        trial.Stream.Flush();
    });

    /// <summary>Deletes what a killed run left of the file, which may be what fills the disk, and then does <see cref="Check"/>.</summary>
    public static void Prepare(string path)
    {
        WithTarget(path, TemporaryFile.DeleteLeftoversOf);
        Check(path);
    }

    /// <summary>Writes under a temporary name and then renames, so that a crash or a full disk leaves the old file whole.</summary>
    public static void Write(string path, Action<Stream> write) => WithTarget(path, target =>
    {
        using (TemporaryFile temporary = new(target, FilePermissions.Of(target) ?? OfDeletedFiles.GetValueOrDefault(target)))
        {
            write(temporary.Stream);
            temporary.ReplaceTarget();
        }

        OfDeletedFiles.TryRemove(target, out _);
        try
        {
            Disk.SyncFolderOf(target);
        }
        catch (IOException error)
        {
            throw new DataFileException(
                $"{path}: was written, but may not survive a power cut, since its folder cannot be synced ({error.Message}). "
                + "Check the disk and its free space.");
        }
    });

    /// <summary>Deletes a file that is to be written again. A link to it stays, and this process gives it its permissions back.</summary>
    public static void DeleteOutdated(string path) => WithTarget(path, target =>
    {
        if (FilePermissions.Of(target) is { } permissions)
        {
            OfDeletedFiles[target] = permissions;
        }

        File.Delete(target);
    });

    /// <summary>Acts on the file that a path leads to, if that may be replaced, and reports a failure under the path as given.</summary>
    private static void WithTarget(string path, Action<string> act)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        try
        {
            string target = SymbolicLinks.Resolve(path);
            if (WhyNotReplaceable(path, target) is { } reason)
            {
                throw new DataFileException($"{path}: {reason}.");
            }

            act(target);
        }
        catch (Exception error) when (Disk.IsFailure(error))
        {
            throw Disk.CannotWrite(path, TemporaryFile.WithoutSuffixes(Guard.Describe(error)));
        }
    }

    private static string? WhyNotReplaceable(string path, string target)
    {
        string full = Path.GetFullPath(path);
        bool isDevice = OperatingSystem.IsWindows()
            ? full.StartsWith(@"\\.\", StringComparison.Ordinal)
            : Path.GetDirectoryName(full) is "/dev" or "/dev/fd" || Posix.StatusOf(full) is { IsRegular: false };
        return Path.EndsInDirectorySeparator(path) || Directory.Exists(target) ? "is a folder; give the path of a file"
            : isDevice ? "is a device or a pipe, which the rename would replace; give the path of a file"
            : FilePermissions.IsReadOnly(target) ? "is read-only; make it writable, or choose another name"
            : null;
    }
}
