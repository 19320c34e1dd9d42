namespace SvFast.Data.Writing;

/// <summary>A lock between processes, on a file that stays. The system frees it however its holder ends.</summary>
internal static class FileLock
{
    /// <summary>The lock that keeps a second stream from a state.</summary>
    public static IDisposable TakeForState(string state) => TryTake(state + ".lock", exclusive: true)
        ?? throw new DataFileException($"{state}: is in use by another stream; stop that one, or give this one its own --state.");

    /// <summary>The lock, or null if another process holds it in a way that conflicts.</summary>
    public static IDisposable? TryTake(string path, bool exclusive)
    {
        try
        {
            return new FileStream(
                path, FileMode.OpenOrCreate, exclusive ? FileAccess.ReadWrite : FileAccess.Read,
                exclusive ? FileShare.None : FileShare.Read);
        }
        catch (IOException) when (File.Exists(path))
        {
            return null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new DataFileException(
                $"{path}: cannot be written ({error.Message.TrimEnd('.')}). Check the folder, its permissions and its free space.");
        }
    }
}
