using System.Text.RegularExpressions;

namespace SvFast.Data.Writing;

/// <summary>A file that is written beside its target, and then either renamed to it or deleted.</summary>
internal sealed partial class TemporaryFile : IDisposable
{
    /// <summary>Matches the temporary files that a killed process leaves.</summary>
    public const string Pattern = "*.tmp";

    private static readonly HashSet<string> InUse = [];
    private static readonly Lock InUseLock = new();
    private static bool IsProcessEnding;

    private readonly string _target, _path;

    public TemporaryFile(string target, FilePermissions? permissions)
    {
        _target = target;
        _path = $"{target}.{Guid.NewGuid():N}.tmp";
        lock (InUseLock)
        {
            Stream = IsProcessEnding ? throw new OperationCanceledException() : FilePermissions.CreateFile(_path, permissions);
            InUse.Add(_path);
        }
    }

    public FileStream Stream { get; }

    /// <summary>The file that a temporary file was to become.</summary>
    public static string TargetOf(string temporary) => Path.ChangeExtension(Path.ChangeExtension(temporary, null), null);

    /// <summary>A message with the names of temporary files changed to those of their targets.</summary>
    public static string WithoutSuffixes(string message) => Suffix().Replace(message, "");

    /// <summary>Deletes this process's temporary files and allows no more, before it exits in the middle of its work.</summary>
    public static void DeleteAllInUse()
    {
        lock (InUseLock)
        {
            IsProcessEnding = true;
            foreach (string path in InUse)
            {
                TryDelete(path);
            }
        }
    }

    /// <summary>Deletes what killed processes left of their attempts to write <paramref name="target"/>.</summary>
    public static void DeleteLeftoversOf(string target)
    {
        EnumerationOptions withHidden = new() { AttributesToSkip = FileAttributes.None };
        foreach (string path in Directory.GetFiles(Path.GetDirectoryName(target)!, Pattern, withHidden))
        {
            if (path != target && WithoutSuffixes(path) == target)
            {
                DeleteIfAbandoned(path);
            }
        }
    }

    /// <summary>Deletes a temporary file, unless it is locked and so belongs to a live process.</summary>
    public static void DeleteIfAbandoned(string path)
    {
        try
        {
            new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.None, bufferSize: 0, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception error) when (Disk.IsFailure(error))
        {
            // It is in use, gone already, or another user's.
        }
    }

    /// <summary>Puts the content on disk, and then gives it the target's name in one step.</summary>
    public void ReplaceTarget()
    {
        // Windows cannot replace a file while a reader, such as a virus scanner, has it open.
        const int Attempts = 40, WaitMilliseconds = 50;
        Disk.Sync(Stream);
        Stream.Dispose();
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                File.Move(_path, _target, overwrite: true);
                return;
            }
            catch (Exception error) when (
                OperatingSystem.IsWindows() && attempt < Attempts && (error is UnauthorizedAccessException || FileLock.IsConflict(error)))
            {
                Thread.Sleep(WaitMilliseconds);
            }
        }
    }

    public void Dispose()
    {
        try
        {
            Stream.Dispose();
        }
        catch (Exception error) when (Disk.IsFailure(error))
        {
            // Closing writes what is still buffered, which is no longer wanted.
        }

        TryDelete(_path);
        lock (InUseLock)
        {
            InUse.Remove(_path);
        }
    }

    private static void TryDelete(string path)
    {
        try
        {
            File.Delete(path);
        }
        catch (Exception error) when (Disk.IsFailure(error))
        {
            // The failure that led here is the one to report, and the next run deletes the file.
        }
    }

    [GeneratedRegex(@"\.[0-9a-f]{32}\.tmp\b")]
    private static partial Regex Suffix();
}
