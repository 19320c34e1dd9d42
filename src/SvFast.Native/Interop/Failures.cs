using System.Text;
using SvFast.Data;
using SvFast.Models;
using SvFast.Parameters;

namespace SvFast.Native.Interop;

/// <summary>svfast_status.</summary>
internal enum Status
{
    Ok,
    BadArgument,
    BadData,
    BadFile,
    BadHandle,
    Cancelled,
    OutOfMemory,
    Unavailable,
    Fault,
}

/// <summary>Turns exceptions into a status and a message for the thread, since none may cross into C.</summary>
internal static unsafe class Failures
{
    [ThreadStatic]
    private static byte[]? PinnedMessage;

    /// <summary>The message of the failure that this thread has just noted.</summary>
    public static byte* LastMessage => Pointers.AddressOf(PinnedMessage is null ? NoMemory : PinnedMessage);

    // A literal lies in the library's image, so it needs no memory and never moves.
    private static ReadOnlySpan<byte> NoMemory => "There is not enough memory; use fewer draws, chains, particles or threads.\0"u8;

    public static Status Catch(Action work)
    {
        try
        {
            work();
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Note(error);
        }
    }

    public static Status Note(Exception error)
    {
        PinnedMessage = null;
        if (error is OutOfMemoryException)
        {
            return Status.OutOfMemory;
        }

        try
        {
            (Status status, string message) = Explain(error);
            Pointers.Pin<byte>(Encoding.UTF8.GetBytes(message), out PinnedMessage);
            return status;
        }
        catch (OutOfMemoryException)
        {
            return Status.OutOfMemory;
        }
    }

    private static (Status Status, string Message) Explain(Exception error) => error switch
    {
        HandleException => (Status.BadHandle, error.Message),
        SeriesException or RegressorsException => (Status.BadData, Guard.Describe(error)),
        DataFileException or IOException or UnauthorizedAccessException => (Status.BadFile, error.Message),
        ArgumentException or FormatException => (Status.BadArgument, Guard.Describe(error)),
        OperationCanceledException => (Status.Cancelled, "The work was cancelled."),
        _ => (Status.Fault, $"This is a fault in SvFast; please report it with the call. {error.GetType().Name}: {error.Message}"),
    };
}
