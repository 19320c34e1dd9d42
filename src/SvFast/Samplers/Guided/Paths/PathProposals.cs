using SvFast.Diagnostics;
using SvFast.Observations;
using SvFast.Simd;
using SvFast.States;

namespace SvFast.Samplers;

/// <summary>
/// A workspace that proposes a path for each of several sets of parameters, one in each lane. A proposal's results depend on its own
/// parameters and seed alone, and not on its place, its neighbours or the width. Each thread needs its own.
/// </summary>
internal abstract class PathProposals
{
    /// <summary>The bytes that a proposal takes for a day: its message and its log variance.</summary>
    public const int BytesPerDay = 24;

    /// <summary>The most proposals that one pass can hold.</summary>
    public abstract int Capacity { get; }

    /// <summary>The streams of normals that each proposal has. The tiles of days take theirs from the streams in turn.</summary>
    public int Blocks { get; set; } = 1;

    /// <summary>The limit of <see cref="Blocks"/>.</summary>
    public abstract int MostBlocks { get; }

    public static PathProposals Create(GuidedSeries series, LaneWidth width, int capacity) => width.Create(new Factory(series, capacity));

    public static PathProposals Create<V>(GuidedSeries series, int capacity)
        where V : unmanaged, ILanes<V> => new Factory(series, capacity).Create<V>();

    /// <summary>Gives a proposal its parameters.</summary>
    public abstract void Set(int index, in SvParameters parameters);

    /// <summary>Gives a proposal the random numbers of one block of its next path.</summary>
    public abstract void Seed(int index, RandomStream random, int block = 0);

    /// <summary>
    /// The backward pass. It fits every day's message for as many proposals as there is room for results, and gives each a
    /// deterministic log likelihood that is close to the exact one.
    /// </summary>
    public abstract void Backward(Span<double> logLikelihoods, in Differences rule);

    /// <summary>
    /// The forward pass, after a backward one. It draws each proposal's path, and gives the log of the exact density of the returns and
    /// the path over the density with which the path was drawn. The exponential of that has the exact likelihood as its mean.
    /// </summary>
    public abstract void Forward(Span<double> logWeights, bool keepPaths);

    /// <summary>Adds the kept paths, one for each weight.</summary>
    public abstract void Record(VolatilityHistogram histogram, ReadOnlySpan<float> weights);

    /// <summary>
    /// After a backward pass, moves the series' anchors towards the mean and deviation of one proposal's states.
    /// </summary>
    /// <returns>The longest move, which is NaN if the messages are not finite.</returns>
    public abstract double MoveAnchors(int index);

    private sealed class Factory(GuidedSeries series, int capacity) : ILaneFactory<PathProposals>
    {
        public PathProposals Create<V>()
            where V : unmanaged, ILanes<V> => series.Model.Observation.WithDayDensity(new Factory<V>(series, capacity));
    }

    private sealed class Factory<V>(GuidedSeries series, int capacity) : IDayDensityFactory<V, PathProposals>
        where V : unmanaged, ILanes<V>
    {
        public PathProposals Create<TDensity>()
            where TDensity : unmanaged, IDayDensity<V> => series.Model.HasMeasure
            ? series.Model.State.WithLink(new Factory<V, MeasuredDay<V, TDensity>>(series, capacity))
            : series.Model.State.WithLink(new Factory<V, TDensity>(series, capacity));
    }

    private sealed class Factory<V, TDensity>(GuidedSeries series, int capacity) : ILinkFactory<V, PathProposals>
        where V : unmanaged, ILanes<V>
        where TDensity : unmanaged, IDayDensity<V>
    {
        public PathProposals Create<TLink>()
            where TLink : unmanaged, ILink<V> => new LanePathProposals<V, TDensity, TLink>(series, capacity);
    }
}
