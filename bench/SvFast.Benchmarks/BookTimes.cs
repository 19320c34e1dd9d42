using System.Diagnostics;
using SvFast.Data;

namespace SvFast.Benchmarks;

/// <summary>
/// A book of 5,000 risk filters: the time and memory to open it in a fresh process, and a day's update on each number of threads.
/// </summary>
internal static class BookTimes
{
    private const int Series = 5000, Days = 250, Rounds = 40;
    private const string FolderVariable = "SVFAST_BOOK";

    private static readonly DateTime LastDate = new(2024, 1, 1);

    public static void Report(TextWriter output)
    {
        if (Environment.GetEnvironmentVariable(FolderVariable) is { } existing)
        {
            Measure(existing, output);
            return;
        }

        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        try
        {
            BatchFolder.Run(folder.FullName, SvModel.Risk, Panel(), new() { Fit = new() { Draws = 25 } });
            ProcessStartInfo start = new(Environment.ProcessPath!, "book") { Environment = { [FolderVariable] = folder.FullName } };
            using Process process = Process.Start(start)!;
            process.WaitForExit();
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static void Measure(string folder, TextWriter output)
    {
        for (int threads = 1; threads <= Environment.ProcessorCount; threads *= 2)
        {
            long start = Stopwatch.GetTimestamp();
            using var book = RiskBook.Open(folder, new() { StatePath = Path.Combine(folder, $"state-{threads}"), Threads = threads });
            double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
            (double milliseconds, long bytes) = Update(book);
            string memory = threads == 1 ? $", peak {Process.GetCurrentProcess().PeakWorkingSet64 >> 20} MB" : "";
            output.WriteLine(
                $"{book.Names.Count} filters, {threads} thread(s): opened in {seconds:F2} s{memory}; "
                + $"all updated with their risk in {milliseconds:F1} ms and {bytes} bytes");
        }
    }

    /// <summary>The medians of the time, and of the bytes that all threads allocate.</summary>
    private static (double Milliseconds, long Bytes) Update(RiskBook book)
    {
        var ticks = new Tick[book.Names.Count];
        var results = new BookResult[ticks.Length];
        double[] returns = Workload.Returns(ticks.Length + Rounds);
        double[] times = new double[Rounds];
        long[] bytes = new long[Rounds];
        for (int round = 0; round < Rounds; round++)
        {
            for (int i = 0; i < ticks.Length; i++)
            {
                ticks[i] = new() { Date = LastDate.AddDays(round + 1), Return = returns[i + round] };
            }

            long allocated = GC.GetTotalAllocatedBytes(precise: true);
            long start = Stopwatch.GetTimestamp();
            book.TakeAll(ticks, results);
            times[round] = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
            bytes[round] = GC.GetTotalAllocatedBytes(precise: true) - allocated;
            book.Save();
        }

        return (times.Order().ElementAt(Rounds / 2), bytes.Order().ElementAt(Rounds / 2));
    }

    private static SeriesPanel Panel()
    {
        SvParameters at = Workload.ParametersOf(SvModel.Risk);
        DateTime[] dates = [.. Enumerable.Range(1, Days).Select(day => LastDate.AddDays(day - Days))];
        return SeriesPanel.FromSeries(Enumerable.Range(1, Series)
            .Select(seed => new BatchSeries($"S{seed}", SvModel.Risk.Simulate(at, Days, seed).Returns.ToArray()) { Dates = dates }));
    }
}
