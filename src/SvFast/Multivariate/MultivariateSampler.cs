using SvFast.Fitting;
using SvFast.Simd;

namespace SvFast.Multivariate;

/// <summary>Some chains of a multivariate model that sweep together. No chain's bits depend on the others or on the width.</summary>
internal abstract class MultivariateSampler(int chains)
{
    public int Chains => chains;

    /// <summary>A reason to doubt where the chains started, if there is one.</summary>
    public string? Warning { get; set; }

    /// <summary>Gives a chain its <see cref="MultivariateData.Rows"/>. Every chain must have the same cells missing.</summary>
    public abstract void Load(int chain, ReadOnlySpan<double> rows);

    /// <summary>Advances every chain by one sweep. Allocates nothing.</summary>
    public abstract void Sweep();

    /// <summary>Sweeps so many times. A cancellation throws, so that no caller reads chains that have not started.</summary>
    public void Sweep(int sweeps, CancellationToken cancellation)
    {
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            cancellation.ThrowIfCancellationRequested();
            Sweep();
        }
    }

    /// <summary>Copies a chain's parameters, in its structure's order and the user's units.</summary>
    public abstract void CopyValues(int chain, Span<double> values);

    /// <summary>Copies a chain's states on one day, which may be the day after the last.</summary>
    public abstract void CopyStates(int chain, int day, Span<double> states);

    /// <summary>The shares of a chain's moves that were accepted since the warm-up.</summary>
    public abstract (double Parameters, double Path) Acceptance(int chain);

    /// <summary>Divides a plan's chains among samplers with a chain in each lane. The factory is given each one's chain numbers.</summary>
    public static MultivariateSampler[] InLanes(RunPlan plan, Func<int[], ILaneFactory<MultivariateSampler>> factory) =>
        [.. Enumerable.Range(0, plan.Chains).Chunk(plan.Width.Count()).Select(some => plan.Width.Create(factory(some)))];
}
