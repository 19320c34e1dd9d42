using System.Runtime.CompilerServices;
using SvFast.Simd;

namespace SvFast.Samplers;

/// <summary>
/// All that the returns have to do with any model's state: each day's h, and the shock Moves[t + 1] − φ Path[t] that ε is tied to.
/// </summary>
internal readonly ref struct PathView<V>(Dynamics<V> dynamics, ReadOnlySpan<V> path, ReadOnlySpan<V> moves)
    where V : unmanaged, ILanes<V>
{
    public readonly Dynamics<V> Dynamics = dynamics;

    /// <summary>h less the level.</summary>
    public ReadOnlySpan<V> Path { get; } = path;

    /// <summary>One element longer than the days. For a single autoregression of h it is the path itself.</summary>
    public ReadOnlySpan<V> Moves { get; } = moves;

    /// <summary>Given the path, a day's ε is normal, with a mean of this times <see cref="Shock"/>: its lean.</summary>
    public V ShockLoading => Dynamics.Leverage / Dynamics.NoiseVariance(V.Int(-1));

    /// <summary>The precision of that normal, 1 / (1 − ρ²).</summary>
    public V ShockPrecision => Dynamics.NoiseVariance(V.Int(-1)) / Dynamics.ResidualVariance;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public V Shock(int t) => Moves[t + 1] - (Dynamics.Phi * Path[t]);
}
