using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace SvFast.Benchmarks;

/// <summary>
/// A tick of every preset, beside that of asv. The models take turns over the same short run of days, and each is given its fastest
/// run, so other work on the machine hardly shows.
/// </summary>
internal static class ModelTicks
{
    private const int Rounds = 200, Ticks = 200;

    public static void Report(TextWriter output)
    {
        double[] returns = Workload.Returns(Ticks);
        string[] names = ModelRegistry.Presets;
        VolatilityFilter[] filters =
            [.. names.Select(SvModel.FromName).Select(model => model.CreateFilter(Workload.ParametersOf(model), returns))];
        double[] fastest = Array.ConvertAll(names, _ => double.PositiveInfinity);
        long[] bytes = new long[names.Length];
        for (int round = 0; round < Rounds; round++)
        {
            for (int i = 0; i < names.Length; i++)
            {
                long allocated = GC.GetAllocatedBytesForCurrentThread();
                fastest[i] = Math.Min(fastest[i], Microseconds(filters[i], returns));
                bytes[i] += GC.GetAllocatedBytesForCurrentThread() - allocated;
            }
        }

        double baseline = fastest[Array.IndexOf(names, SvModel.Asv.Name)];
        output.WriteLine($"{"model",-15}{"µs",9}{"over asv",10}{"bytes",9}");
        for (int i = 0; i < names.Length; i++)
        {
            output.WriteLine($"{names[i],-15}{fastest[i],9:F2}{fastest[i] / baseline,10:F2}{bytes[i],9}");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Microseconds(VolatilityFilter filter, double[] returns)
    {
        long start = Stopwatch.GetTimestamp();
        foreach (double y in returns)
        {
            filter.Update(y);
            filter.GetRisk(0.01);
        }

        return Stopwatch.GetElapsedTime(start).TotalMicroseconds / returns.Length;
    }
}
