using System.Text;

namespace SvFast.Cli.Hosting;

/// <summary>Connects a <see cref="Terminal"/> to the process's standard input, output and error.</summary>
internal static class StandardStreams
{
    private const int Output = 1, Error = 2;

    public static Terminal Open(CancellationToken cancellation)
    {
        if (OperatingSystem.IsWindows() && !(Console.IsOutputRedirected && Console.IsErrorRedirected))
        {
            // A console would show UTF-8 in its own code page. It takes UTF-16 whatever that is, and stays as it was.
            Console.OutputEncoding = Encoding.Unicode;
        }

        // The writers are never disposed: App.Run flushes the output itself, so that it can report a failure to write.
        TextWriter output = Writer(Output, cancellation);
        TextWriter error = Writer(Error, cancellation);
        return new(Console.OpenStandardInput(), output, error, !Console.IsErrorRedirected, cancellation)
        {
            CountUnreadBytes = () => PosixOutput.CountUnreadBytes(Output),
        };
    }

    private static TextWriter Writer(int descriptor, CancellationToken cancellation)
    {
        bool isError = descriptor == Error;
        if (OperatingSystem.IsWindows() && !(isError ? Console.IsErrorRedirected : Console.IsOutputRedirected))
        {
            return isError ? Console.Error : Console.Out;
        }

        StandardOutput stream = OperatingSystem.IsWindows()
            ? new WindowsOutput(descriptor) { IgnoresFailures = isError }
            : new PosixOutput(descriptor, cancellation) { IgnoresFailures = isError };
        return new StreamWriter(stream, new UTF8Encoding(false), bufferSize: 1 << 16) { NewLine = "\n", AutoFlush = isError };
    }
}
