using System.Runtime.CompilerServices;
using SvFast.Simd;

namespace SvFast.Multivariate.Common;

/// <summary>A day of the common-volatility model. Each return over its scale is y(i) = exp(x/2) (β(i) + z(i)).</summary>
internal sealed class CommonLaw<V>(CommonStructure structure) : MultivariateLaw<V>(structure)
    where V : unmanaged, ILanes<V>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Project(ReadOnlySpan<V> states, V scale, Span<V> exposures)
    {
        exposures.Clear();
        LaneAlgebra.AddScaled(LaneMath.Volatility(states[0]), Weights, exposures);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddHoldings(ReadOnlySpan<V> states, V scale, ReadOnlySpan<V> errors, Span<V> holdings)
    {
        V volatility = LaneMath.Volatility(states[0]);
        for (int i = 0; i < holdings.Length; i++)
        {
            holdings[i] = V.MultiplyAdd(Weights[i] * volatility, errors[i], holdings[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override V Deviance(ReadOnlySpan<V> states, V scale, Span<V> shocks)
    {
        ReadOnlySpan<V> returns = Returns, beta = Beta;
        V inverseVolatility = LaneMath.InverseVolatility(states[0]);
        V deviance = states[0] * Observed.Length;
        foreach (int i in Observed)
        {
            V shock = (returns[i] * inverseVolatility) - beta[i];
            shocks[i] = shock;
            deviance = V.MultiplyAdd(shock, shock, deviance);
        }

        return deviance;
    }

    protected override void Unpack(double[] values)
    {
        for (int i = 0; i < Scales.Length; i++)
        {
            Beta[i] = (float)values[structure.Beta + i];
        }
    }
}
