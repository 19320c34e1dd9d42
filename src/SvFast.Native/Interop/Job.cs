namespace SvFast.Native.Interop;

/// <summary>An svfast_progress function, or zero for none, and its context.</summary>
internal readonly unsafe record struct Callback(nint Function, nint Context)
{
    public bool Cancels(double fraction) => ((delegate* unmanaged<nint, double, int>)Function)(Context, fraction) != 0;
}

/// <summary>A long call's progress and cancellation.</summary>
/// <remarks>
/// Hosts such as R can be entered on their own thread alone, and the engine reports from any. So the work goes to another thread, while
/// the caller's waits and calls back.
/// </remarks>
internal sealed class Job(CancellationToken cancellation) : IProgress<double>, IProgress<FitProgress>
{
    private const int MillisecondsPerCall = 50;

    private double _fraction;

    public CancellationToken Cancellation => cancellation;

    public static T Run<T>(Callback callback, Func<Job, T> work)
    {
        using CancellationTokenSource source = new();
        Job job = new(source.Token);
        if (callback.Function == 0)
        {
            return work(job);
        }

        Task<T> task =
            Task.Factory.StartNew(() => work(job), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        while (Task.WaitAny([task], MillisecondsPerCall) < 0)
        {
            if (!source.IsCancellationRequested && callback.Cancels(Volatile.Read(ref job._fraction)))
            {
                source.Cancel();
            }
        }

        // A host that has asked to stop is about to raise its own error, and would never close a result that came just too late.
        T result = task.GetAwaiter().GetResult();
        source.Token.ThrowIfCancellationRequested();
        return result;
    }

    public void Report(double value) => Volatile.Write(ref _fraction, value);

    public void Report(FitProgress value) => Report(value.Fraction);
}
