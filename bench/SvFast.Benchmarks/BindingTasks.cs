using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace SvFast.Benchmarks;

/// <summary>The tasks of bench/bindings/compare.py, through the library itself.</summary>
internal static class BindingTasks
{
    private const int Days = 5030;

    public static void Answer(TextWriter output)
    {
        double[] returns = Workload.Returns(Days);
        VolatilityFilter filter = SvModel.Asv.CreateFilter(Workload.Index);
        while (Console.ReadLine() is { } task)
        {
            long started = Stopwatch.GetTimestamp();
            if (task == "ticks")
            {
                Ticks(filter, returns);
            }
            else
            {
                SvModel.Asv.Fit(returns, new() { Sampler = Enum.Parse<Sampler>(task, ignoreCase: true), Threads = 1 });
            }

            output.WriteLine(FormattableString.Invariant($"{Stopwatch.GetElapsedTime(started).TotalSeconds}"));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Ticks(VolatilityFilter filter, double[] returns)
    {
        foreach (double value in returns)
        {
            filter.Update(value);
            filter.GetRisk(0.01);
        }
    }
}
