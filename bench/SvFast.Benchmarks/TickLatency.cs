using System.Diagnostics;

namespace SvFast.Benchmarks;

/// <summary>Times each of a million ticks on its own, from the very first. BenchmarkDotNet averages over batches, which hides the tail.</summary>
internal static class TickLatency
{
    private const int Ticks = 1_000_000;

    public static void Report(TextWriter output)
    {
        (double[] returns, long[] times) = (Workload.Returns(Ticks), new long[Ticks]);
        VolatilityFilter filter = SvModel.Asv.CreateFilter(Workload.Index);
        long allocated = GC.GetAllocatedBytesForCurrentThread();
        for (int tick = 0; tick < Ticks; tick++)
        {
            long start = Stopwatch.GetTimestamp();
            filter.Update(returns[tick]);
            filter.GetRisk(0.01);
            times[tick] = Stopwatch.GetTimestamp() - start;
        }

        allocated = GC.GetAllocatedBytesForCurrentThread() - allocated;
        long first = times[0];
        Array.Sort(times);
        (string Name, long Time)[] rows =
            [("p50", times[Ticks / 2]), ("p99", times[Ticks - (Ticks / 100)]), ("p99.9", times[Ticks - (Ticks / 1000)]), ("first", first), ("worst", times[^1])];
        foreach ((string name, long time) in rows)
        {
            output.WriteLine(FormattableString.Invariant($"{name,-6}{1e6 * time / Stopwatch.Frequency,10:F2} µs"));
        }

        output.WriteLine($"{allocated} bytes allocated in {Ticks} ticks");
    }
}
