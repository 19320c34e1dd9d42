namespace SvFast.Data.Writing;

/// <summary>A lock between processes, on a file that stays. The system frees it however its holder ends.</summary>
internal static class FileLock
{
    /// <summary>The lock that keeps a second stream from a state, under any of its names. The state must be writable.</summary>
    public static IDisposable TakeForState(string state)
    {
        AtomicFile.Check(state);
        string target = SymbolicLinks.Resolve(state);
        IDisposable held = TryTake(target + ".lock", exclusive: true)
            ?? throw new DataFileException($"{state}: is in use by another stream; stop that one, or give this one its own --state.");
        TemporaryFile.DeleteLeftoversOf(target);
        return held;
    }

    /// <summary>The lock, or null if another process holds it in a way that conflicts.</summary>
    public static IDisposable? TryTake(string path, bool exclusive)
    {
        try
        {
            return new FileStream(
                path, FileMode.OpenOrCreate, exclusive ? FileAccess.ReadWrite : FileAccess.Read,
                exclusive ? FileShare.None : FileShare.Read);
        }
        catch (Exception error) when (Disk.IsFailure(error))
        {
            return IsConflict(error) ? null : throw Disk.CannotWrite(path, error.Message);
        }
    }

    /// <summary>Whether a file could not be used because another process has it open.</summary>
    public static bool IsConflict(Exception error)
    {
        const int SharingViolation = unchecked((int)0x8007_0020), LockViolation = unchecked((int)0x8007_0021);
        return error is IOException
            && (OperatingSystem.IsWindows() ? error.HResult is SharingViolation or LockViolation : error.HResult == Posix.WouldBlock);
    }
}
