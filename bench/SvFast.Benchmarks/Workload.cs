using BenchmarkDotNet.Jobs;
using Perfolizer.Horology;
using SvFast.Simd;

namespace SvFast.Benchmarks;

/// <summary>
/// What the suites share: a series like a stock index's, and short jobs, which keep rivals close together in time.
/// </summary>
internal static class Workload
{
    public static SvParameters Index { get; } = new(mu: -0.2, phi: 0.975, sigma: 0.22, rho: -0.7);

    public static Job Quick { get; } = Job.Default
        .WithWarmupCount(2)
        .WithIterationCount(7)
        .WithIterationTime(TimeInterval.FromMilliseconds(110));

    /// <summary>Both widths. Where AVX-512 is absent, <c>Vector512</c> measures only the runtime's emulation of it.</summary>
    public static string[] Widths => [nameof(LaneWidth.Vector), nameof(LaneWidth.Vector512)];

    public static double[] Returns(int length) => SvModel.Asv.Simulate(Index, length).Returns.ToArray();
}
