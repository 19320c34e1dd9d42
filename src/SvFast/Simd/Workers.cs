using System.Runtime.ExceptionServices;

namespace SvFast.Simd;

internal static class Workers
{
    public static int Count(int? threads) => threads ?? Environment.ProcessorCount;

    /// <summary>Runs independent jobs on up to so many threads. A failure or a cancellation surfaces as it would on one.</summary>
    public static void For(int jobs, int? threads, Action<int> job, CancellationToken cancellation)
    {
        if (jobs > 1 && Count(threads) > 1)
        {
            try
            {
                Parallel.For(0, jobs, new() { MaxDegreeOfParallelism = Count(threads), CancellationToken = cancellation }, job);
            }
            catch (AggregateException error)
            {
                ExceptionDispatchInfo.Throw(error.InnerExceptions[0]);
            }
        }
        else
        {
            for (int index = 0; index < jobs && !cancellation.IsCancellationRequested; index++)
            {
                job(index);
            }
        }

        cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>The results of independent jobs, in order.</summary>
    public static T[] Map<T>(int jobs, int? threads, Func<int, T> job, CancellationToken cancellation = default)
    {
        var results = new T[jobs];
        For(jobs, threads, index => results[index] = job(index), cancellation);
        return results;
    }

    /// <summary>
    /// Runs long-lived <paramref name="work"/> on so many threads, the caller's among them. The first failure stops them all.
    /// </summary>
    public static void ForEachThread(int threads, Action<CancellationToken> work, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        ExceptionDispatchInfo? failure = null;
        Thread[] others = [.. Enumerable.Range(1, threads - 1).Select(_ => new Thread(Run) { IsBackground = true })];
        Array.ForEach(others, thread => thread.Start());
        Run();
        Array.ForEach(others, thread => thread.Join());
        cancellation.ThrowIfCancellationRequested();
        failure?.Throw();

        void Run()
        {
            try
            {
                work(stop.Token);
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
                stop.Cancel();
            }
        }
    }
}
