using System.Runtime.CompilerServices;
using SvFast.Samplers;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Multivariate.Full;

/// <summary>
/// What the full model's moves share: the data, the state of a chain in each lane, and room for a proposal. The letters are those of
/// <see cref="FullCoordinates{V}"/>, and a name such as ByZ is the log density's derivative by z.
/// </summary>
internal sealed class FullChains<V>(Chain[] chains, Priors priors, MultivariateData data)
    where V : unmanaged, ILanes<V>
{
    private readonly AlignedBuffer<V> _returns = new(data.Rows.Length), _day = new(6 * data.Scales.Length);
    private readonly AlignedBuffer<V> _path = new(data.Rows.Length + data.Scales.Length);
    private readonly AlignedBuffer<V> _proposedPath = new(data.Rows.Length + data.Scales.Length);

    public Chain[] Chains => chains;

    public int Series { get; } = data.Scales.Length;

    public int Days { get; } = data.Days;

    public FullPrior<V> Prior { get; } = new(priors, data.Scales, chains.Length);

    public FullPoint<V> Current { get; } = new(data.Scales.Length);

    public FullPoint<V> Proposed { get; } = new(data.Scales.Length);

    public bool[] Observed { get; } = Array.ConvertAll(data.Rows, y => !double.IsNaN(y));

    /// <summary>
    /// The returns, day after day. A missing cell holds a draw of its e instead, which a move of the path leaves as it is.
    /// </summary>
    public Span<V> Returns => _returns.Span;

    /// <summary>The states, up to the day after the last.</summary>
    public Span<V> Path => _path.Span;

    public Span<V> ProposedPath => _proposedPath.Span;

    /// <summary>The standardised returns e of the day last evaluated.</summary>
    public Span<V> E => Row(_day.Span, 0);

    /// <summary>That day's independent shocks: z, and then u.</summary>
    public Span<V> Shocks => _day.Span.Slice(Series, 2 * Series);

    /// <summary>The derivative by that day's prediction of the next states, φ x + G z.</summary>
    public Span<V> ByPrediction => Row(_day.Span, 3);

    public Span<V> ByZ => Row(_day.Span, 4);

    public Span<V> ByE => Row(_day.Span, 5);

    [MethodImpl(AggressiveInlining)]
    public Span<T> Row<T>(Span<T> values, int day) => values.Slice(day * Series, Series);

    /// <summary>Fills in the spans above for one day of a path at the current point, and returns the day's deviance.</summary>
    [MethodImpl(AggressiveOptimization)]
    public V EvaluateDay(Span<V> path, int day, bool withGradient = true)
    {
        Span<V> z = Shocks[..Series];
        Span<V> u = Shocks[Series..];
        Span<V> byPrediction = ByPrediction;
        V deviance = Current.Standardise(Row(Returns, day), Row<bool>(Observed, day), Row(path, day), E, z);
        Current.WriteInnovations(Row(path, day), z, Row(path, day + 1), u);
        if (withGradient)
        {
            byPrediction.Clear();
            LaneAlgebra.AddTransposedProduct<V>(Current.InverseNoise.Span, u, byPrediction, isLower: true);
            Current.Backpropagate(byPrediction, z, ByZ, ByE);
        }

        return deviance + LaneAlgebra.Dot<V>(u, u);
    }

    /// <summary>Makes the proposal a copy of the current point and first states, and returns it.</summary>
    public FullPoint<V> ResetProposal()
    {
        Row(Path, 0).CopyTo(Current.At.Start);
        Proposed.CopyWhere(V.Int(-1), Current);
        return Proposed;
    }

    public LaneRandom<V> NextRandom() => Chain.NextRandom<V>(chains);

    public V Accepts(V logRatio)
    {
        V uniform = 0f;
        NextRandom().FillUniform(new(ref uniform));
        return LaneMath.Accepts(logRatio, uniform);
    }
}
