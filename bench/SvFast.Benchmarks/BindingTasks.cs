using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace SvFast.Benchmarks;

/// <summary>What the programs in bench/bindings time, through the library itself. Each figure is the fastest of several runs.</summary>
internal static class BindingBaseline
{
    private const int Days = 5030, Fits = 5, TickRounds = 100;

    public static void Report(TextWriter output)
    {
        double[] returns = Workload.Returns(Days);
        foreach (Sampler sampler in (Sampler[])[Sampler.Guided, Sampler.Mixture])
        {
            double seconds = Fastest(Fits, () => SvModel.Asv.Fit(returns, new() { Sampler = sampler, Threads = 1 }));
            output.WriteLine($"C# {sampler.ToString().ToLowerInvariant()} fit: {seconds:F3} s");
        }

        VolatilityFilter filter = SvModel.Asv.CreateFilter(Workload.Index);
        output.WriteLine($"C# tick: {1e6 * Fastest(TickRounds, () => Ticks(filter, returns)) / Days:F3} µs");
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

    private static double Fastest(int runs, Action work) => Enumerable.Range(0, runs).Min(_ =>
    {
        long started = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(started).TotalSeconds;
    });
}
