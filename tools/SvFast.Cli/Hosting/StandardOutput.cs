using System.Runtime.InteropServices;

namespace SvFast.Cli.Hosting;

/// <summary>
/// Standard output or standard error, unbuffered. The streams of <see cref="Console"/> take a write to a closed pipe for a success; this
/// one throws <see cref="OutputClosedException"/>.
/// </summary>
internal abstract class StandardOutput : Stream
{
    /// <summary>Whether what cannot be written is dropped. A warning that is lost is no reason to lose the result too.</summary>
    public bool IgnoresFailures { get; init; }

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            while (!buffer.IsEmpty)
            {
                buffer = buffer[WriteSome(buffer)..];
            }
        }
        catch (Exception error) when (IgnoresFailures && error is (IOException or OperationCanceledException))
        {
            // There is nowhere left to report it.
        }
    }

    public override void Flush()
    {
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected static IOException Failure(int number, bool isClosedPipe) => isClosedPipe
        ? new OutputClosedException()
        : new IOException(
            $"Standard output cannot be written ({Marshal.GetPInvokeErrorMessage(number).TrimEnd('.')})");

    /// <summary>Writes the first of the bytes, and returns how many. That may be none.</summary>
    protected abstract int WriteSome(ReadOnlySpan<byte> bytes);
}

/// <summary>The reader of standard output has gone, as <c>head</c> does when it has its lines.</summary>
internal sealed class OutputClosedException : IOException;
