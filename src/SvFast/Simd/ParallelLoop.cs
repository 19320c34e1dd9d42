namespace SvFast.Simd;

/// <summary>
/// A loop over a fixed number of jobs that can be run again and again on the thread pool without allocating. The caller works too, and
/// waits only for jobs that have begun, so a busy pool slows it down but cannot hold it up. A job must not throw.
/// </summary>
internal sealed class ParallelLoop(int jobs, int threads, Action<int> job) : IThreadPoolWorkItem
{
    private const int JobsPerTurn = 32;

    // A helper that starts late finds no job left, or joins the next run.
    private int _next, _unfinished;

    public void Run()
    {
        _unfinished = jobs;
        Volatile.Write(ref _next, 0);
        for (int helper = 1; helper < threads && helper * JobsPerTurn < jobs; helper++)
        {
            ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
        }

        Execute();
        SpinWait spinner = default;
        while (Volatile.Read(ref _unfinished) > 0)
        {
            spinner.SpinOnce(sleep1Threshold: -1);
        }
    }

    public void Execute()
    {
        for (int first; (first = Interlocked.Add(ref _next, JobsPerTurn) - JobsPerTurn) < jobs;)
        {
            int end = Math.Min(jobs, first + JobsPerTurn);
            for (int index = first; index < end; index++)
            {
                job(index);
            }

            Interlocked.Add(ref _unfinished, first - end);
        }
    }
}
