using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Observations;

/// <summary>z = β + ε with a standard normal ε. It lies beside the contract because forecasts and other laws are mixtures of it.</summary>
internal struct NormalDensity<V> : IErrorDensity<V>
    where V : unmanaged, ILanes<V>
{
    private V _beta;

    public void Set(int lane, in SvParameters parameters) => Lanes.At(ref _beta, lane) = (float)parameters.Beta;

    [MethodImpl(AggressiveInlining)]
    public readonly V Deviance(V z, V logVariance, out V shock)
    {
        V epsilon = z - _beta;
        shock = epsilon;
        return V.MultiplyAdd(epsilon, epsilon, logVariance);
    }

    [MethodImpl(AggressiveInlining)]
    public readonly V Tail(V loss, V inverseScale, float sign, out V density, out V excess)
    {
        V x = V.MultiplyAdd(loss, inverseScale, _beta * sign);
        V tail = LaneMath.NormalTail(x, out density);
        excess = density - (x * tail);
        return tail;
    }
}
