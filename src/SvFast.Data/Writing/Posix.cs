using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace SvFast.Data.Writing;

/// <summary>The system calls of Linux and macOS that .NET lacks, or whose failures it hides.</summary>
internal static class Posix
{
    // Error numbers that the two systems share.
    public const int Interrupted = 4, BadDescriptor = 9, AccessDenied = 13, InvalidArgument = 22, BrokenPipe = 32;

    public static int WouldBlock => OperatingSystem.IsLinux() ? 11 : 35;

    private static int NotSupported => OperatingSystem.IsLinux() ? 95 : 45;

    /// <summary>An error number as an exception with the system's own words.</summary>
    public static IOException Failure(int number) => new(Marshal.GetPInvokeErrorMessage(number), number);

    /// <summary>Waits until a file or a folder is on disk. A file system that has no such operation is no failure.</summary>
    public static void Sync(SafeFileHandle handle)
    {
        // The fsync of macOS leaves the data in the drive's cache. F_FULLFSYNC does not, but some file systems lack it.
        const int FullSync = 51;
        int descriptor = (int)handle.DangerousGetHandle();
        int error = OperatingSystem.IsMacOS() ? ErrorOf(static file => Control(file, FullSync), descriptor) : NotSupported;
        if (IsUnsupported(error))
        {
            error = ErrorOf(Fsync, descriptor);
        }

        GC.KeepAlive(handle);
        if (error != 0 && !IsUnsupported(error))
        {
            throw Failure(error);
        }
    }

    /// <summary>Opens a folder for <see cref="Sync"/>; null for one that the user may write to but not read.</summary>
    public static SafeFileHandle? OpenFolder(string path)
    {
        int closeOnExec = OperatingSystem.IsLinux() ? 0x8_0000 : 0x100_0000;
        int descriptor = Open(Terminated(path), closeOnExec);
        int error = Marshal.GetLastPInvokeError();
        return descriptor >= 0 ? new(descriptor, ownsHandle: true) : error == AccessDenied ? null : throw Failure(error);
    }

    /// <summary>The status of the file that a path leads to; null if there is none, or the system cannot tell.</summary>
    /// <exception cref="IOException">The user may not follow the path, such as a stranger's link in a public folder.</exception>
    public static FileStatus? StatusOf(string path)
    {
        const int CurrentFolder = -100, BasicFields = 0x7FF, TypeBits = 0xF000, RegularFile = 0x8000;
        byte[] name = Terminated(path);
        byte[] fields = new byte[256];
        try
        {
            // Linux's stat has another layout on each processor, and its statx has one.
            int result = OperatingSystem.IsLinux() ? Statx(CurrentFolder, name, 0, BasicFields, fields)
                : RuntimeInformation.ProcessArchitecture == Architecture.X64 ? StatOfIntelMac(name, fields)
                : Stat(name, fields);
            if (result != 0)
            {
                return Marshal.GetLastPInvokeError() == AccessDenied ? throw Failure(AccessDenied) : null;
            }
        }
        catch (EntryPointNotFoundException)
        {
            return null;
        }

        (int mode, int user, int group) = OperatingSystem.IsLinux() ? (28, 20, 24) : (4, 16, 20);
        return new(
            (BitConverter.ToUInt16(fields, mode) & TypeBits) == RegularFile,
            BitConverter.ToInt32(fields, user),
            BitConverter.ToInt32(fields, group));
    }

    /// <summary>Gives a file another's owner and group, as far as the user may: only root can change the owner.</summary>
    public static void CopyOwner(FileStatus source, SafeFileHandle target)
    {
        const int Unchanged = -1;
        int descriptor = (int)target.DangerousGetHandle();
        if (ChangeOwner(descriptor, source.User, source.Group) != 0)
        {
            _ = ChangeOwner(descriptor, Unchanged, source.Group);
        }

        GC.KeepAlive(target);
    }

    /// <summary>The fcntl commands that take no argument. One that does cannot be called this way on Apple's processors.</summary>
    [DllImport("libc", EntryPoint = "fcntl", SetLastError = true)]
    public static extern int Control(int descriptor, int command);

    private static bool IsUnsupported(int error)
    {
        const int NoSuchControl = 25;
        return error is InvalidArgument or NoSuchControl || error == NotSupported;
    }

    /// <summary>The error number of a call, or 0. The call is repeated if a signal interrupts it.</summary>
    private static int ErrorOf(Func<int, int> call, int descriptor)
    {
        int error;
        do
        {
            error = call(descriptor) < 0 ? Marshal.GetLastPInvokeError() : 0;
        }
        while (error == Interrupted);
        return error;
    }

    private static byte[] Terminated(string path) => Encoding.UTF8.GetBytes(path + '\0');

    [DllImport("libc", EntryPoint = "fsync", SetLastError = true)]
    private static extern int Fsync(int descriptor);

    [DllImport("libc", EntryPoint = "open", SetLastError = true)]
    private static extern int Open(byte[] path, int flags);

    [DllImport("libc", EntryPoint = "fchown")]
    private static extern int ChangeOwner(int descriptor, int user, int group);

    [DllImport("libc", EntryPoint = "statx", SetLastError = true)]
    private static extern int Statx(int folder, byte[] path, int flags, int wanted, [Out] byte[] fields);

    [DllImport("libc", EntryPoint = "stat", SetLastError = true)]
    private static extern int Stat(byte[] path, [Out] byte[] fields);

    [DllImport("libc", EntryPoint = "stat$INODE64", SetLastError = true)]
    private static extern int StatOfIntelMac(byte[] path, [Out] byte[] fields);

    /// <param name="IsRegular">False for a folder, a device, a pipe or a socket.</param>
    /// <param name="User">The number of its owner.</param>
    /// <param name="Group">The number of its group.</param>
    internal readonly record struct FileStatus(bool IsRegular, int User, int Group);
}
