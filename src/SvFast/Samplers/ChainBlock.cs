using SvFast.Diagnostics;
using SvFast.Kernels;
using SvFast.Simd;

namespace SvFast.Samplers;

/// <summary>
/// Up to a vector's worth of chains that sweep together, each on its own series. The caller owns the loop and the storage of draws.
/// Nothing that a chain does depends on its neighbours, its lane or the width, so it can move to another block and never know.
/// </summary>
/// <remarks>The chains of a block are either all new, with the same warm-up, or all past their warm-up.</remarks>
internal abstract class ChainBlock(Chain[] chains)
{
    public Chain[] Chains { get; } = chains;

    /// <summary>Gives a chain its returns, before the first sweep or between two. NaN is a missing day.</summary>
    public abstract void Load(int chain, ReadOnlySpan<double> returns, double scale);

    /// <summary>Advances every chain by one sweep. Allocates nothing.</summary>
    public abstract void Sweep();

    /// <summary>Copies the first days of a chain's log variance h, which runs one day past its returns.</summary>
    public abstract void CopyLogVariance(int chain, Span<double> destination);

    /// <summary>Adds the paths of some chains, from <paramref name="first"/> on, to <paramref name="histogram"/>, one per weight.</summary>
    public abstract void Record(VolatilityHistogram histogram, int first, ReadOnlySpan<float> weights);

    /// <summary>What a warmed-up chain has in its lane, apart from its returns.</summary>
    public abstract LaneContents Export(int chain);

    /// <summary>Resumes a chain from what another block exported, after its returns have been loaded here.</summary>
    public abstract void Import(int chain, LaneContents contents);
}

/// <summary>The bits of one lane of each buffer that a sampler carries from sweep to sweep, and the chain's outlier days.</summary>
internal sealed record LaneContents(int[][] Buffers)
{
    public Outlier[] Outliers { get; init; } = [];
}

/// <summary>The part of a block that every sampler shares: the data, the path and the random lanes.</summary>
internal abstract class ChainBlock<V>(SamplerSettings settings, Chain[] chains) : ChainBlock(chains)
    where V : unmanaged, ILanes<V>
{
    private bool _hasNewData;

    protected ReturnLanes<V> Returns { get; } = new(settings.Capacity);

    /// <summary>
    /// h − μ, which keeps its precision however small σ is. It is one longer than the days, so that a kernel may always read ahead.
    /// </summary>
    protected AlignedBuffer<V> Path { get; } = new(settings.Capacity + 2);

    /// <summary>The buffers, the path among them, whose contents last from one sweep to the next.</summary>
    protected abstract AlignedBuffer<V>[] Carried { get; }

    public sealed override void Load(int chain, ReadOnlySpan<double> returns, double scale)
    {
        Returns.Load(chain, returns, scale);
        Chains[chain].LogScale = 2 * Math.Log(scale);
        _hasNewData = true;
    }

    public sealed override void Sweep()
    {
        if (Chains[0].Sweeps == 0)
        {
            foreach (Chain chain in Chains)
            {
                chain.Current =
                    new(settings.Space.Start(chain.LogScale, chain.Guess, chain.Random, out SvParameters parameters), parameters);
            }

            Start();
        }

        SweepPlan plan = default;
        foreach (Chain chain in Chains)
        {
            plan = chain.BeginSweep();
        }

        Step(plan, _hasNewData);
        _hasNewData = false;
    }

    public sealed override void CopyLogVariance(int chain, Span<double> destination)
    {
        ReadOnlySpan<V> path = Path.Span;
        double mu = Chains[chain].Current.Parameters.Mu;
        for (int t = 0; t < destination.Length; t++)
        {
            destination[t] = mu + Lanes.Get(path[t], chain);
        }
    }

    public sealed override void Record(VolatilityHistogram histogram, int first, ReadOnlySpan<float> weights) =>
        histogram.Add<V>(Path.Span, DynamicsOf(static chain => chain.Current).Level, first, weights);

    public override LaneContents Export(int chain) =>
        new(Array.ConvertAll(Carried, buffer => Lanes.ReadLane<V>(buffer.Span[..(Returns.Length(chain) + 1)], chain)));

    public override void Import(int chain, LaneContents contents)
    {
        foreach ((AlignedBuffer<V> buffer, int[] bits) in Carried.Zip(contents.Buffers))
        {
            Lanes.WriteLane(buffer.Span, chain, bits);
        }

        _hasNewData = false;
    }

    /// <summary>Makes a first path for the chains' starting parameters.</summary>
    protected abstract void Start();

    protected abstract void Step(in SweepPlan plan, bool hasNewData);

    protected Dynamics<V> DynamicsOf(Func<Chain, ChainState> state)
    {
        Dynamics<V> dynamics = Dynamics<V>.Idle;
        for (int lane = 0; lane < Chains.Length; lane++)
        {
            (double mu, double phi, double sigma, double rho) = state(Chains[lane]).Parameters;
            dynamics.Set(lane, mu - Chains[lane].LogScale, phi, sigma, rho);
        }

        return dynamics;
    }

    protected LaneRandom<V> NextRandom()
    {
        LaneRandom<V> random = default;
        for (int lane = 0; lane < Chains.Length; lane++)
        {
            random.Seed(lane, Chains[lane].Random);
        }

        return random;
    }
}
