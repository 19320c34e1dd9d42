using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Observations;

/// <summary>The filters' kernel for any law that has an <see cref="IErrorDensity{V}"/>.</summary>
internal sealed class ClosedFormKernel<V, TDensity> : ErrorKernel<V>
    where V : unmanaged, ILanes<V>
    where TDensity : struct, IErrorDensity<V>
{
    private readonly TDensity _density;

    public ClosedFormKernel(in SvParameters parameters, int capacity)
        : base(capacity)
    {
        TDensity density = default;
        for (int lane = 0; lane < V.Count; lane++)
        {
            density.Set(lane, parameters);
        }

        _density = density;
    }

    [MethodImpl(AggressiveOptimization)]
    public override float AddLikelihood(ReadOnlySpan<V> points, double logSize, float sign, Span<V> logWeights)
    {
        AssertFits(points, logWeights);
        Span<V> shocks = Shocks;
        TDensity density = _density;
        V largest = float.MinValue;
        for (int i = 0; i < points.Length; i++)
        {
            V deviance = density.Deviance(StandardisedSize(points[i], logSize) * sign, points[i], out shocks[i]);
            logWeights[i] = V.MultiplyAdd(deviance, -LaneMath.Log2E / 2, logWeights[i]);
            largest = V.Max(largest, logWeights[i]);
        }

        return Lanes.Max(largest);
    }

    [MethodImpl(AggressiveOptimization)]
    public override LossTail Tail(double loss, float sign, in ScaledPoints<V> points) => LossTail.Of(_density, loss, sign, points, []);
}
