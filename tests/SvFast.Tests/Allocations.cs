namespace SvFast.Tests;

internal static class Allocations
{
    /// <summary>The bytes that this thread allocates in some calls of <paramref name="action"/>.</summary>
    public static long During(Action action, int calls)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int call = 0; call < calls; call++)
        {
            action();
        }

        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
