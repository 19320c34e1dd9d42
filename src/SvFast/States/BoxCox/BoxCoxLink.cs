using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.States;

/// <summary>h = log(1 + δα) / δ in each lane. The transform is not free of scale, so the series' scale is put back first.</summary>
internal struct BoxCoxLink<V> : ILink<V>
    where V : unmanaged, ILanes<V>
{
    private V _delta, _logScale;

    public static bool IsLinear => false;

    public readonly V Curvature
    {
        [MethodImpl(AggressiveInlining)]
        get => LaneMath.Abs(_delta);
    }

    public void Set(int lane, in SvParameters parameters, double logScale)
    {
        Lanes.At(ref _delta, lane) = (float)parameters.Delta;
        Lanes.At(ref _logScale, lane) = (float)logScale;
    }

    [MethodImpl(AggressiveInlining)]
    public readonly V LogVariance(V state, out V valid) => LaneMath.InverseBoxCox(state + _logScale, _delta, out valid) - _logScale;

    [MethodImpl(AggressiveInlining)]
    public readonly V State(V logVariance, out V slope)
    {
        V state = LaneMath.BoxCox(logVariance + _logScale, _delta, out V power) - _logScale;
        slope = 1f / power;
        return state;
    }
}
