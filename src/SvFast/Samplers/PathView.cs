using System.Runtime.CompilerServices;
using SvFast.Simd;

namespace SvFast.Samplers;

/// <summary>
/// What the returns depend on in any model's state: each day's h, and the state's shock Moves[t + 1] − φ Path[t], with which ε is
/// correlated.
/// </summary>
internal readonly ref struct PathView<V>(Dynamics<V> dynamics, ReadOnlySpan<V> path, ReadOnlySpan<V> moves)
    where V : unmanaged, ILanes<V>
{
    public readonly Dynamics<V> Dynamics = dynamics;

    /// <summary>h less the level.</summary>
    public ReadOnlySpan<V> Path { get; } = path;

    /// <summary>One element longer than the days. For a single autoregression of h it is the path itself.</summary>
    public ReadOnlySpan<V> Moves { get; } = moves;

    /// <summary>ρ / σ. Given the path, a day's ε is normal with mean ShockLoading × <see cref="Shock"/>.</summary>
    public V ShockLoading => Dynamics.Leverage / Dynamics.NoiseVariance(V.Int(-1));

    /// <summary>The precision of that normal, 1 / (1 − ρ²).</summary>
    public V ShockPrecision => Dynamics.NoiseVariance(V.Int(-1)) / Dynamics.ResidualVariance;

    /// <summary>The state's shock ση between days t and t + 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public V Shock(int t) => Moves[t + 1] - (Dynamics.Phi * Path[t]);
}
