using System.Runtime.InteropServices;
using SvFast.Data.Writing;

namespace SvFast.Cli.Hosting;

/// <summary>
/// Stops the program on Ctrl-C, SIGTERM and their like. Each needs a handler, because process 1 of a container ignores a signal without
/// one.
/// </summary>
internal static class Signals
{
    private static readonly TimeSpan TimeToStop = TimeSpan.FromSeconds(0.5), TimeToSaveState = TimeSpan.FromSeconds(5);
    private static readonly CancellationTokenSource Source = new();

    // A handler lasts only as long as its registration is referenced.
    private static readonly List<PosixSignalRegistration> Registrations = [];
    private static int FirstNumber;

    public static CancellationToken Cancellation => Source.Token;

    /// <summary>The code that a shell gives a program which the first signal has ended.</summary>
    public static int ExitCode => FirstNumber == 0 ? App.Interrupted : 128 + FirstNumber;

    public static void Listen(Lock stateLock)
    {
        (PosixSignal, int)[] stopping =
            [(PosixSignal.SIGHUP, 1), (PosixSignal.SIGINT, 2), (PosixSignal.SIGQUIT, 3), (PosixSignal.SIGTERM, 15)];
        foreach ((PosixSignal signal, int number) in stopping)
        {
            Registrations.Add(PosixSignalRegistration.Create(signal, context =>
            {
                context.Cancel = true;
                Interlocked.CompareExchange(ref FirstNumber, number, 0);
                Stop(stateLock);
            }));
        }

        if (!OperatingSystem.IsWindows())
        {
            // SIGXFSZ would kill a process whose file passes the limit of "ulimit -f". Without it the write fails, and is reported.
            const PosixSignal FileTooLarge = (PosixSignal)25;
            Registrations.Add(PosixSignalRegistration.Create(FileTooLarge, context => context.Cancel = true));
        }
    }

    /// <summary>Work stops when it next checks the token. A read that is waiting for input never does, so this then exits anyway.</summary>
    private static void Stop(Lock stateLock)
    {
        Source.Cancel();
        Thread.Sleep(TimeToStop);
        _ = stateLock.TryEnter(TimeToSaveState);
        TemporaryFile.DeleteAllInUse();
        Environment.Exit(ExitCode);
    }
}
