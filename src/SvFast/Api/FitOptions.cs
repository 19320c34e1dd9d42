using SvFast.Parameters;
using SvFast.Simd;

namespace SvFast;

/// <summary>How a fit is run. Where a setting is null, the engine chooses; <see cref="SvFit.Diagnostics"/> says what it chose.</summary>
public sealed record FitOptions
{
    /// <summary>The seed that everything random in the library uses unless it is given another.</summary>
    public const long DefaultSeed = RandomStream.DefaultSeed;

    internal const int MaxTotalDraws = 10_000_000;

    /// <summary>
    /// The bulk effective sample size that every free parameter must reach, up to 1,000,000. The default is 1,000. The guided sampler
    /// waits for the tail ESS to reach it too.
    /// </summary>
    public int TargetEss { get; init => field = Guard.InRange(value, 1, 1_000_000, nameof(TargetEss)); } = 1000;

    /// <summary>Keep exactly this many draws per chain, rather than run until the target is met.</summary>
    public int? Draws { get; init => field = Guard.InRange(value, 1, MaxTotalDraws, nameof(Draws)); }

    /// <summary>
    /// The draws per chain at which a run gives up on its target, with a warning. By default, 300 per effective draw wanted.
    /// </summary>
    public int? MaxDraws { get; init => field = Guard.InRange(value, 1, MaxTotalDraws, nameof(MaxDraws)); }

    /// <summary>The number of chains, up to 1,024. By default 4 for a target under 1,000, 16 for one over 2,000, and otherwise 8.</summary>
    public int? Chains { get; init => field = Guard.InRange(value, 1, 1024, nameof(Chains)); }

    /// <summary>
    /// The sweeps that each chain discards while it tunes itself. By default 32 to 10,000, by the model and the sampler.
    /// </summary>
    public int? Warmup { get; init => field = Guard.InRange(value, 10, 10_000_000, nameof(Warmup)); }

    /// <summary>The sweeps per kept draw. By default 1; 4 for <c>-dp</c> errors, and 25 for the single-move sampler.</summary>
    public int? Thin { get; init => field = Guard.InRange(value, 1, 100_000, nameof(Thin)); }

    /// <summary>The seed of the chains' random numbers.</summary>
    public long Seed { get; init; } = DefaultSeed;

    /// <summary>The most threads to use; by default one per processor. It changes no result.</summary>
    public int? Threads { get; init => field = Guard.InRange(value, 1, 4096, nameof(Threads)); }

    /// <summary>
    /// The algorithm. By default the mixture sampler, or the block sampler for Box-Cox volatility; but <see cref="Sampler.Guided"/> is far
    /// faster.
    /// </summary>
    public Sampler? Sampler { get; init => field = value is { } sampler ? Guard.Defined(sampler, nameof(Sampler)) : null; }

    /// <summary>What the mixture sampler does about the error of its mixture.</summary>
    public Correction Correction { get; init => field = Guard.Defined(value, nameof(Correction)); }

    /// <summary>The mixture sampler's table.</summary>
    public MixtureTable Mixture { get; init => field = Guard.Defined(value, nameof(Mixture)); }
}

/// <summary>A way to deal with the difference between the model and the normal mixture that approximates it.</summary>
public enum Correction
{
    /// <summary>An accept-reject step, after which the draws come from the exact posterior.</summary>
    Exact,

    /// <summary>
    /// Importance weights, as in Omori, Chib, Shephard and Nakajima (2007). The summaries are exact; the draws need their weights.
    /// </summary>
    Reweight,

    /// <summary>None: the posterior is that of the approximation.</summary>
    None,
}

/// <summary>A table of normal components. Under <see cref="Correction.Exact"/> the choice affects speed alone.</summary>
public enum MixtureTable
{
    /// <summary>Chosen during the warm-up, from the error that each table makes on the series.</summary>
    Automatic,

    /// <summary>The seven components of Kim, Shephard and Chib (1998).</summary>
    Published7,

    /// <summary>The ten components of Omori, Chib, Shephard and Nakajima (2007).</summary>
    Published10,

    /// <summary>Ten components refitted for leverage.</summary>
    Refitted10,

    /// <summary>Sixteen refitted components: closer still, and slower to mix.</summary>
    Refitted16,

    /// <summary>The thirty components of Hiraki, Chib and Omori, for volatility in mean. The other tables are tilted to suit it.</summary>
    Published30,
}
