using SvFast.Simd;

namespace SvFast.Samplers;

/// <summary>An observation model that is normal given a scale λ for each day, so that the samplers of the path can fit y / √λ.</summary>
internal interface ILatentScales
{
    IScaleStep<V> CreateStep<V>(SamplerSettings settings, Chain[] chains)
        where V : unmanaged, ILanes<V>;
}

/// <summary>Draws the scales and the parameters of their law, given the path.</summary>
internal interface IScaleStep<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>Gives each chain its first value of those parameters.</summary>
    void Start();

    /// <summary>Updates <paramref name="logScales"/>. Given the path, each day's ε has this <paramref name="precision"/>.</summary>
    void Take(ReadOnlySpan<StandardDay<V>> days, V precision, Span<V> logScales, in SweepPlan plan);
}
