using System.Runtime.CompilerServices;
using SvFast.Simd;

namespace SvFast.Multivariate.Common;

internal sealed class CommonLaw<V>(CommonStructure structure) : MultivariateLaw<V>(structure)
    where V : unmanaged, ILanes<V>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Expose(ReadOnlySpan<V> states, V scale, Span<V> exposures)
    {
        exposures.Clear();
        LaneAlgebra.AddScaled(LaneMath.Volatility(states[0]), Weights, exposures);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override V Weigh(ReadOnlySpan<V> states, V scale, Span<V> shocks)
    {
        ReadOnlySpan<V> returns = Returns, beta = Beta;
        V shrink = LaneMath.InverseVolatility(states[0]);
        V deviance = states[0] * Observed.Length;
        foreach (int i in Observed)
        {
            V shock = shocks[i] = (returns[i] * shrink) - beta[i];
            deviance = V.MultiplyAdd(shock, shock, deviance);
        }

        return deviance;
    }

    protected override void Set(double[] values)
    {
        for (int i = 0; i < Scales.Length; i++)
        {
            Beta[i] = (float)values[structure.Beta + i];
        }
    }
}
