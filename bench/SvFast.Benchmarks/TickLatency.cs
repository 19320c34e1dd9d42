using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace SvFast.Benchmarks;

/// <summary>
/// Times each of a million ticks on its own, from the very first. BenchmarkDotNet averages over batches, which hides the tail.
/// </summary>
internal static class TickLatency
{
    private const int Ticks = 1_000_000;

    public static void Report(TextWriter output)
    {
        double[] returns = Workload.Returns(Ticks);
        VolatilityFilter filter = SvModel.Asv.CreateFilter(Workload.Index);
        output.WriteLine($"{"µs",-8}{"p50",9}{"p99",9}{"p99.9",9}{"first",9}{"worst",9}{"bytes",9}");
        long median = Measure(output, returns, filter, 0);

        // Waiting as long, and doing nothing else, shows how much of the tail is the machine's own interruptions.
        Measure(output, returns, null, median);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long Measure(TextWriter output, double[] returns, VolatilityFilter? filter, long wait)
    {
        long[] times = new long[Ticks];
        long allocated = GC.GetAllocatedBytesForCurrentThread();
        for (int i = 0; i < Ticks; i++)
        {
            long start = Stopwatch.GetTimestamp();
            filter?.Update(returns[i]);
            filter?.GetRisk(0.01);
            do
            {
                times[i] = Stopwatch.GetTimestamp() - start;
            }
            while (times[i] < wait);
        }

        allocated = GC.GetAllocatedBytesForCurrentThread() - allocated;
        long first = times[0];
        Array.Sort(times);
        long[] shown = [times[Ticks / 2], times[Ticks - (Ticks / 100)], times[Ticks - (Ticks / 1000)], first, times[^1]];
        string figures = string.Concat(shown.Select(time => $"{1e6 * time / Stopwatch.Frequency,9:F2}"));
        output.WriteLine($"{(filter is null ? "idle" : "tick"),-8}{figures}{allocated,9}");
        return shown[0];
    }
}
