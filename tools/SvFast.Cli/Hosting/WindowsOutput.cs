using System.Runtime.InteropServices;

namespace SvFast.Cli.Hosting;

/// <summary>A standard stream on Windows that goes to a file or a pipe.</summary>
internal sealed class WindowsOutput(int descriptor) : StandardOutput
{
    private const int BrokenPipe = 109, PipeIsClosing = 232, PipeNotConnected = 233;

    // Windows numbers the standard streams downwards from -10.
    private readonly nint _handle = GetStdHandle(-10 - descriptor);

    protected override int WriteSome(ReadOnlySpan<byte> bytes)
    {
        if (WriteFile(_handle, in bytes[0], bytes.Length, out int written, 0))
        {
            return written;
        }

        int error = Marshal.GetLastPInvokeError();
        throw Failure(error, error is BrokenPipe or PipeIsClosing or PipeNotConnected);
    }

    [DllImport("kernel32.dll")]
    private static extern nint GetStdHandle(int number);

    [DllImport("kernel32.dll", SetLastError = true)]
    private static extern bool WriteFile(nint handle, in byte bytes, int count, out int written, nint overlapped);
}
