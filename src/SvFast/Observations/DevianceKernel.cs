using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Observations;

/// <summary>The filters' kernel, but for its tail, for any law that has an <see cref="IErrorDeviance{V}"/>.</summary>
internal abstract class DevianceKernel<V, TDensity> : ErrorKernel<V>
    where V : unmanaged, ILanes<V>
    where TDensity : struct, IErrorDeviance<V>
{
    /// <summary>A field, so that its vectors are never copied to be read.</summary>
    protected readonly TDensity Density;

    protected DevianceKernel(in SvParameters parameters, int capacity)
        : base(capacity)
    {
        TDensity density = default;
        for (int lane = 0; lane < V.Count; lane++)
        {
            density.Set(lane, parameters);
        }

        Density = density;
    }

    [MethodImpl(AggressiveOptimization)]
    public sealed override float AddLikelihood(ReadOnlySpan<V> points, double logSize, float sign, Span<V> logWeights)
    {
        AssertFits(points, logWeights);
        Span<V> shocks = Shocks;
        TDensity density = Density;
        V largest = float.MinValue;
        for (int i = 0; i < points.Length; i++)
        {
            V deviance = density.Deviance(StandardisedSize(points[i], logSize) * sign, points[i], out shocks[i]);
            logWeights[i] = V.MultiplyAdd(deviance, -LaneMath.Log2E / 2, logWeights[i]);
            largest = V.Max(largest, logWeights[i]);
        }

        return Lanes.Max(largest);
    }
}
