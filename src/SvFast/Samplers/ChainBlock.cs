using SvFast.Diagnostics;
using SvFast.Kernels;
using SvFast.Simd;

namespace SvFast.Samplers;

/// <summary>
/// Up to a vector's worth of chains that sweep together, each on its own series. The caller owns the loop and the storage of draws.
/// Nothing that a chain does depends on its neighbours, its lane or the width.
/// </summary>
internal abstract class ChainBlock(Chain[] chains)
{
    public Chain[] Chains { get; } = chains;

    public long Sweeps { get; protected set; }

    /// <summary>The sweeps over which the chains' accepted moves have been counted.</summary>
    public abstract long SweepsInStage { get; }

    /// <summary>Gives a chain its returns, before the first sweep or between two. NaN is a missing day.</summary>
    public abstract void Load(int chain, ReadOnlySpan<double> returns, double scale);

    /// <summary>Advances every chain by one sweep. Allocates nothing.</summary>
    public abstract void Sweep();

    /// <summary>Copies the first days of a chain's log variance h, which runs one day past its returns.</summary>
    public abstract void CopyLogVariance(int chain, Span<double> destination);

    /// <summary>Adds every chain's path to <paramref name="histogram"/>, each with its weight.</summary>
    public abstract void Record(VolatilityHistogram histogram, ReadOnlySpan<float> weights);
}

/// <summary>The part of a block that every sampler shares: the data, the path, the random lanes and the warm-up's calendar.</summary>
internal abstract class ChainBlock<V>(SamplerSettings settings, Chain[] chains) : ChainBlock(chains)
    where V : unmanaged, ILanes<V>
{
    private bool _hasNewData;
    private Stage _stage;
    private long _stageStart;

    public sealed override long SweepsInStage => Sweeps - _stageStart;

    protected ReturnLanes<V> Returns { get; } = new(settings.Capacity);

    /// <summary>
    /// h − μ, which keeps its precision however small σ is. It is one longer than the days, so that a kernel may always read ahead.
    /// </summary>
    protected AlignedBuffer<V> Path { get; } = new(settings.Capacity + 2);

    public sealed override void Load(int chain, ReadOnlySpan<double> returns, double scale)
    {
        Returns.Load(chain, returns, scale);
        Chains[chain].LogScale = 2 * Math.Log(scale);
        _hasNewData = true;
    }

    public sealed override void Sweep()
    {
        if (Sweeps == 0)
        {
            foreach (Chain chain in Chains)
            {
                chain.Current = new(settings.Space.Start(chain.LogScale, chain.Random, out SvParameters parameters), parameters);
            }

            Start();
        }

        var plan = SweepPlan.For(Sweeps, settings.Warmup);
        if (plan.Stage != _stage)
        {
            Enter(plan.Stage);
        }

        Step(plan, _hasNewData);
        _hasNewData = false;
        Sweeps++;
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

    public sealed override void Record(VolatilityHistogram histogram, ReadOnlySpan<float> weights) =>
        histogram.Add<V>(Path.Span, DynamicsOf(static chain => chain.Current).Level, weights);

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

    private void Enter(Stage stage)
    {
        foreach (Chain chain in Chains)
        {
            chain.Leaps = stage == Stage.Rehearsing ? ParameterStep.LeapsFor(chain.ParameterMoves / SweepsInStage) : chain.Leaps;
            chain.ParameterMoves = chain.PathMoves = 0;
        }

        (_stage, _stageStart) = (stage, Sweeps);
    }
}
