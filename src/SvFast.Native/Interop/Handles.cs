using System.Collections.Concurrent;

namespace SvFast.Native.Interop;

/// <summary>The objects that the caller holds. A handle is a serial number and not an address, so a stale one harms nothing.</summary>
internal static class Handles
{
    private const string Closed = "The object has been closed, or belongs to another process; make it again, or load a saved one.";

    private static readonly ConcurrentDictionary<long, object> Open = new();
    private static long LastHandle;

    public static long Add(object item)
    {
        long handle = Interlocked.Increment(ref LastHandle);
        Open[handle] = item;
        return handle;
    }

    /// <summary><paramref name="wanted"/> names the type in the error, as in "a filter".</summary>
    public static T Get<T>(long handle, string wanted)
        where T : class => Open.TryGetValue(handle, out object? item)
        ? item as T ?? throw new HandleException($"The object is of another kind; give {wanted}.")
        : throw new HandleException(Closed);

    public static void Close(long handle)
    {
        if (!Open.TryRemove(handle, out _))
        {
            throw new HandleException(Closed);
        }
    }
}

internal sealed class HandleException(string message) : Exception(message);
