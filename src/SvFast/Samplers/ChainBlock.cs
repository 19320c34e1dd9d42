using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SvFast.Diagnostics;
using SvFast.Simd;

namespace SvFast.Samplers;

/// <summary>
/// Up to a vector's worth of chains that sweep together, each on its own series. The caller owns the loop and the storage of draws.
/// Nothing that a chain does depends on its neighbours, its lane or the width, so it gives the same draws if it moves to another block.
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

    /// <summary>Copies the mean and the variance of each return, less any mean equation's, given the path and the errors' scales.</summary>
    public abstract void CopyMoments(int chain, Span<double> means, Span<double> variances);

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

/// <summary>The part of a block that every sampler shares: the data, the path, and the step that follows the path.</summary>
internal abstract class ChainBlock<V>(SamplerSettings settings, Chain[] chains) : ChainBlock(chains)
    where V : unmanaged, ILanes<V>
{
    private readonly MeasurementStep<V>? _measurement =
        SamplerSettings.NeedsMeasurementStep(settings.Model) ? new(settings, chains) : null;
    private readonly LaneMixture<V> _singleNormal = new(Mixtures.SingleNormal);
    private bool _hasNewData;

    public virtual PathView<V> View => new(DynamicsOf(proposed: false), Path.Span, Path.Span);

    protected ReturnLanes<V> Returns { get; } = new(settings.Capacity);

    /// <summary>
    /// h − μ, which keeps its precision however small σ is. It is one longer than the days, so that a kernel may always read ahead.
    /// </summary>
    protected AlignedBuffer<V> Path { get; } = new(settings.Capacity + 2);

    /// <summary>The buffers, the path among them, whose contents last from one sweep to the next.</summary>
    protected abstract AlignedBuffer<V>[] StateBuffers { get; }

    private AlignedBuffer<V>[] AllStateBuffers => _measurement is null ? StateBuffers : [.. StateBuffers, _measurement.LogScales];

    public sealed override void Load(int chain, ReadOnlySpan<double> returns, double scale)
    {
        Debug.Assert((uint)chain < (uint)Chains.Length, "The block has no such chain.");
        Returns.Load(chain, returns, scale);
        _measurement?.Load(chain, returns, scale);
        Chains[chain].LogScale = 2 * Math.Log(scale);
        Chains[chain].Length = returns.Length;
        Chains[chain].Observations = returns.Length - returns.Count(double.NaN, EqualityComparer<double>.Default);
        _hasNewData = true;
    }

    /// <summary>One day of a chain's h − μ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float State(int chain, int day) => Lanes.At(ref Path.Span[day], chain);

    /// <summary>Replaces a chain's h − μ, for a sampler whose path is its only state.</summary>
    public void SetStates(int chain, ReadOnlySpan<float> states) =>
        Lanes.WriteLane(Path.Span, chain, MemoryMarshal.Cast<float, int>(states));

    /// <summary>The days of series that have been loaded, for a larger model that is about to write every return anew.</summary>
    public Span<Day<V>> Rewrite()
    {
        _hasNewData = true;
        return Returns.Rewrite();
    }

    public sealed override void Sweep()
    {
        AssertLanesAgree();
        if (Chains[0].Sweeps == 0)
        {
            foreach (Chain chain in Chains)
            {
                chain.Current.Parameters = settings.Space.Fixed;
                chain.Current.Position = settings.Space.Start(chain.LogScale, chain.Guess, chain.Random, ref chain.Current.Parameters);
            }

            _measurement?.Start(View);
            _measurement?.Apply(Returns);
            Start();
        }

        SweepPlan plan = default;
        foreach (Chain chain in Chains)
        {
            plan = chain.BeginSweep();
        }

        _measurement?.Apply(Returns);
        Step(plan, _hasNewData || _measurement is not null);
        _measurement?.Take(View, plan);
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

    public sealed override void CopyMoments(int chain, Span<double> means, Span<double> variances)
    {
        PathView<V> view = View;
        double shockLoading = Lanes.Get(view.ShockLoading, chain);
        double precision = Lanes.Get(view.ShockPrecision, chain);
        CopyLogVariance(chain, variances);
        for (int t = 0; t < means.Length; t++)
        {
            double logScale = _measurement is null ? 0 : Lanes.Get(_measurement.LogScales.Span[t], chain);
            double deviation = Math.Exp((variances[t] + logScale) / 2);
            double shockMean = shockLoading * Lanes.Get(view.Shock(t), chain);
            means[t] = deviation * (Chains[chain].Current.Parameters.Beta + shockMean);
            variances[t] = deviation * deviation / precision;
        }
    }

    public sealed override void Record(VolatilityHistogram histogram, int first, ReadOnlySpan<float> weights) =>
        histogram.Add<V>(Path.Span, DynamicsOf(proposed: false).Level, first, weights);

    public override LaneContents Export(int chain) =>
        new(Array.ConvertAll(AllStateBuffers, buffer => Lanes.ReadLane<V>(buffer.Span[..(Returns.Length(chain) + 1)], chain)));

    public override void Import(int chain, LaneContents contents)
    {
        foreach ((AlignedBuffer<V> buffer, int[] bits) in AllStateBuffers.Zip(contents.Buffers))
        {
            Lanes.WriteLane(buffer.Span, chain, bits);
        }

        _hasNewData = false;
    }

    /// <summary>Makes a first path for the chains' starting parameters.</summary>
    protected abstract void Start();

    protected abstract void Step(in SweepPlan plan, bool hasNewData);

    protected Dynamics<V> DynamicsOf(bool proposed)
    {
        Dynamics<V> dynamics = Dynamics<V>.Idle;
        for (int lane = 0; lane < Chains.Length; lane++)
        {
            Chain chain = Chains[lane];
            ref readonly ChainState state = ref proposed ? ref chain.Proposed : ref chain.Current;
            dynamics.Set(lane, settings.Model.State, state.Parameters, chain.LogScale);
        }

        return dynamics;
    }

    protected LaneRandom<V> NextRandom() => Chain.NextRandom<V>(Chains);

    [Conditional("DEBUG")]
    private void AssertLanesAgree()
    {
        Debug.Assert(Chains.Length >= 1 && Chains.Length <= V.Count, "A block holds from one chain to a vector of them.");
        foreach (Chain chain in Chains)
        {
            Debug.Assert((chain.Sweeps == 0) == (Chains[0].Sweeps == 0), "The chains of a block start together.");
            Debug.Assert(chain.Length < Returns.Count, "At least one missing day pads every lane.");
        }
    }

    /// <summary>Draws a path from the linear model of a single normal, which needs no indicators.</summary>
    protected void DrawFirstPath(LinearModel<V> linear, Span<V> moves)
    {
        foreach (Chain chain in Chains)
        {
            chain.Proposed = chain.Current;
        }

        // A new path is all zeros, so it serves as the indicators.
        _singleNormal.Linearise(Returns.Days, 0f, Path.Span, linear.Rewrite());
        linear.DrawPath(Chains, DynamicsOf(proposed: true), Returns.Lengths, NextRandom(), Path.Span, moves);
    }
}
