using Microsoft.Win32.SafeHandles;

namespace SvFast.Data.Writing;

/// <summary>Waits until what was written would survive a power cut, and throws an <see cref="IOException"/> if it would not.</summary>
internal static class Disk
{
    public static void Sync(FileStream file)
    {
        // Outside Windows, .NET ignores a failure of fsync, which is where a network or copy-on-write file system reports a full disk.
        file.Flush(flushToDisk: OperatingSystem.IsWindows());
        if (!OperatingSystem.IsWindows())
        {
            Posix.Sync(file.SafeFileHandle);
        }
    }

    /// <summary>Syncs the folder that holds <paramref name="path"/>, so that its name lasts. Windows has no such call.</summary>
    public static void SyncFolderOf(string path)
    {
        if (!OperatingSystem.IsWindows())
        {
            using SafeFileHandle? folder = Posix.OpenFolder(Path.GetDirectoryName(path)!);
            if (folder is not null)
            {
                Posix.Sync(folder);
            }
        }
    }

    /// <summary>Whether a write failed for the disk's sake. .NET reports a file that is too large as a bad argument of its own.</summary>
    public static bool IsFailure(Exception error) =>
        error is IOException or UnauthorizedAccessException
        || (error is ArgumentOutOfRangeException && error.Message.Contains("too large for the file system", StringComparison.Ordinal));

    public static DataFileException CannotWrite(string path, string reason) =>
        new($"{path}: cannot be written ({reason.TrimEnd('.')}). Check the folder, its permissions and its free space.");
}
