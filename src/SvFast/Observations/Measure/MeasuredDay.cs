using System.Diagnostics;
using System.Runtime.CompilerServices;
using SvFast.Parameters;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Observations;

/// <summary>
/// The guided sampler's day for a return and its measure, over any law in closed form. A measure adds u² + 2 log m_noise to the deviance.
/// </summary>
internal struct MeasuredDay<V, TDay> : IDayDensity<V>
    where V : unmanaged, ILanes<V>
    where TDay : unmanaged, IDayDensity<V>
{
    private TDay _return;
    private MeasureTerms<V> _terms;
    private V _level, _logNoiseVariance;

    // The day's log measure less the level, and a mask that is clear if the day has none.
    private V _excess, _isPresent;

    public static bool HasMeasure
    {
        [MethodImpl(AggressiveInlining)]
        get => true;
    }

    [MethodImpl(AggressiveInlining)]
    public static bool NeedsLatent(bool hasLeverage) => false;

    public void Set(int lane, in SvParameters parameters)
    {
        Debug.Assert(!TDay.NeedsLatent(hasLeverage: true), "The return and h must determine the shock.");
        TDay day = _return;
        day.Set(lane, parameters);
        _return = day;
        _terms.Set(lane, parameters);
        Lanes.At(ref _level, lane) = (float)MeasureTerms<V>.Level(parameters);
        Lanes.At(ref _logNoiseVariance, lane) = (float)(2 * Math.Log(parameters[Parameter.MeasureNoise]));
    }

    [MethodImpl(AggressiveInlining)]
    public void LoadMeasure(float logMeasure, V offset)
    {
        _excess = logMeasure - _level - offset;
        _isPresent = V.Int(float.IsNaN(logMeasure) ? 0 : -1);
    }

    [MethodImpl(AggressiveInlining)]
    public V Marginal(V z, V logVariance, out Shock<V> shock)
    {
        V deviance = _return.Marginal(z, logVariance, out shock);
        V noise = _terms.Noise(_excess - logVariance, z, shock.Mean);
        return deviance + (V.MultiplyAdd(noise, noise, _logNoiseVariance) & _isPresent);
    }

    public readonly V Joint(V z, V logVariance, V latent, out V shock, out V factor) => throw new UnreachableException();
}
