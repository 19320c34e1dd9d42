using System.Diagnostics;
using System.Runtime.CompilerServices;
using SvFast.Samplers;
using SvFast.Simd;

namespace SvFast.Benchmarks;

/// <summary>Each kernel's vector operations per second, beside those of a loop that keeps every arithmetic port busy.</summary>
internal static class ArithmeticLimit
{
    private const int Days = 1000, Rounds = 300, PeakSteps = 2000, PeakOperations = 48 * PeakSteps;

    public static void Report(TextWriter output)
    {
        KernelFactory factory = new(Workload.Returns(Days));
        KernelCalls timed = LaneWidths.Widest.Create(factory);
        KernelCalls counted = factory.Create<CountingLane>();
        Action peak = LaneWidths.Widest.Create(new PeakFactory());
        output.WriteLine($"{LaneWidths.Widest}, {Days} days\nkernel            operations/day  ns/day  operations/ns  limit  share");
        foreach (System.Reflection.PropertyInfo kernel in typeof(KernelCalls).GetProperties())
        {
            Row(kernel.Name, (Action)kernel.GetValue(counted)!, (Action)kernel.GetValue(timed)!, vectors: 1);
        }

        foreach (string model in (string[])["asv", "asv-t", "asv-su"])
        {
            PassCalls timedPasses = new(model, Days, series => PathProposals.Create(series, LaneWidths.Widest, PassCalls.Proposals));
            PassCalls countedPasses = new(model, Days, series => PathProposals.Create<CountingLane>(series, PassCalls.Proposals));
            int vectors = PassCalls.Proposals / LaneWidths.Widest.Count();
            Row($"{model} backward", countedPasses.Backward, timedPasses.Backward, vectors, PassCalls.Proposals);
            Row($"{model} forward", countedPasses.Forward, timedPasses.Forward, vectors, PassCalls.Proposals);
        }

        // The figures are for one vector, so a call's are divided by the vectors that it advances.
        void Row(string name, Action count, Action time, int vectors, int countedVectors = 1)
        {
            CountingLane.Operations = 0;
            count();
            long operations = CountingLane.Operations / countedVectors;
            double nanoseconds = Fastest(time) / vectors;
            double limit = PeakOperations / Fastest(peak);
            double rate = operations / nanoseconds;
            output.WriteLine($"{name,-18}{operations / Days,14}{nanoseconds / Days,8:F1}{rate,15:F1}{limit,7:F1}{rate / limit,7:P0}");
        }
    }

    private static double Fastest(Action call) => Enumerable.Range(0, Rounds).Min(_ =>
    {
        long started = Stopwatch.GetTimestamp();
        call();
        return (Stopwatch.GetTimestamp() - started) * 1e9 / Stopwatch.Frequency;
    });

    /// <summary>
    /// As many multiply-adds as additions, in enough independent chains to cover their latency and few enough for sixteen registers.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static V Peak<V>(V x)
        where V : unmanaged, ILanes<V>
    {
        V a = 1f, b = 2f, c = 3f, d = 4f, e = 5f, f = 6f, g = 7f, h = 8f;
        V j = 1f, k = 2f, l = 3f, m = 4f, n = 5f, o = 6f;
        for (int step = 0; step < PeakSteps; step++)
        {
            for (int turn = 0; turn < 3; turn++)
            {
                a = V.MultiplyAdd(x, x, a);
                b = V.MultiplyAdd(x, x, b);
                c = V.MultiplyAdd(x, x, c);
                d = V.MultiplyAdd(x, x, d);
                e = V.MultiplyAdd(x, x, e);
                f = V.MultiplyAdd(x, x, f);
                g = V.MultiplyAdd(x, x, g);
                h = V.MultiplyAdd(x, x, h);
                j += x;
                k += x;
                l += x;
                m += x;
                n += x;
                o += x;
            }

            j += x;
            k += x;
            l += x;
            m += x;
            n += x;
            o += x;
        }

        return a + b + c + d + e + f + g + h + j + k + l + m + n + o;
    }

    private sealed class PeakFactory : ILaneFactory<Action>
    {
        public Action Create<V>()
            where V : unmanaged, ILanes<V> => () => Peak<V>(0.5f);
    }
}
