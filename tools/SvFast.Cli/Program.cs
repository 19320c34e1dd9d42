using System.Runtime.InteropServices;
using System.Text;
using SvFast.Cli;

using CancellationTokenSource cancellation = new();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
{
    // Work stops when it next checks the token. A read that is waiting for input never does, so exit anyway after half a second.
    signal.Cancel = true;
    cancellation.Cancel();
    Task.Delay(TimeSpan.FromSeconds(0.5)).ContinueWith(_ => Environment.Exit(App.Interrupted), TaskScheduler.Default);
});

// Not disposed: App.Run flushes the output itself, so that it can report a failure to write.
StreamWriter output = new(Console.OpenStandardOutput(), new UTF8Encoding(false), bufferSize: 1 << 16) { NewLine = "\n" };
StreamWriter error = new(Console.OpenStandardError(), new UTF8Encoding(false)) { NewLine = "\n", AutoFlush = true };
return App.Run(args, new(Console.OpenStandardInput(), output, error, !Console.IsErrorRedirected, cancellation.Token));
