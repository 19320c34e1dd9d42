using System.Runtime.InteropServices;
using SvFast.Data.Writing;

namespace SvFast.Cli.Hosting;

/// <summary>A standard stream on Linux or macOS. A write that waits for a slow reader can be cancelled.</summary>
internal sealed class PosixOutput(int descriptor, CancellationToken cancellation) : StandardOutput
{
    private const int GetFlags = 1, CloseOnExec = 1, GetPipeSize = 1032;
    private const int WaitMilliseconds = 100;

    // A pipe that has room at all takes PIPE_BUF bytes without blocking.
    private static readonly int MostAtOnce = OperatingSystem.IsLinux() ? 4096 : 512;

    // If the program was started with the stream closed, the runtime has since used its number for a file of its own.
    private readonly bool _isInherited = (Posix.Control(descriptor, GetFlags) & CloseOnExec) == 0;

    /// <summary>The bytes that wait in a pipe for its reader; 0 if it is no pipe, or outside Linux, which alone tells the writer.</summary>
    public static int CountUnreadBytes(int descriptor)
    {
        const nuint Unread = 0x541B;
        return OperatingSystem.IsLinux() && Posix.Control(descriptor, GetPipeSize) > 0 && Ioctl(descriptor, Unread, out int count) == 0
            ? count
            : 0;
    }

    protected override int WriteSome(ReadOnlySpan<byte> bytes)
    {
        if (!_isInherited)
        {
            throw Failure(Posix.BadDescriptor, isClosedPipe: false);
        }

        const short Writable = 4;
        PollRequest request = new(descriptor, Writable, 0);
        int ready = Poll(ref request, 1, WaitMilliseconds);
        if (ready == 0 || (ready < 0 && Marshal.GetLastPInvokeError() == Posix.Interrupted))
        {
            cancellation.ThrowIfCancellationRequested();
            return 0;
        }

        int written = (int)Write(descriptor, in bytes[0], (nuint)Math.Min(bytes.Length, MostAtOnce));
        int error = Marshal.GetLastPInvokeError();
        return written >= 0 ? written
            : error == Posix.Interrupted || error == Posix.WouldBlock ? 0
            : throw Failure(error, error == Posix.BrokenPipe);
    }

    [DllImport("libc", EntryPoint = "write", SetLastError = true)]
    private static extern nint Write(int descriptor, in byte bytes, nuint count);

    [DllImport("libc", EntryPoint = "poll", SetLastError = true)]
    private static extern int Poll(ref PollRequest request, nuint count, int milliseconds);

    [DllImport("libc", EntryPoint = "ioctl")]
    private static extern int Ioctl(int descriptor, nuint request, out int value);

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct PollRequest(int Descriptor, short Wanted, short Found);
}
