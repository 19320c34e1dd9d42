using SvFast.Models;
using SvFast.Simd;

namespace SvFast.Fitting;

/// <summary>A fit's options with the defaults filled in and the limits checked, before any memory is taken.</summary>
internal sealed record RunPlan
{
    /// <summary>The most days that all chains together may hold. A day takes about 60 bytes.</summary>
    public const int MaxChainDays = 32_000_000;

    public const int DefaultWarmup = 150;

    // The part of the default warm-up that remains when the chains start in the posterior of an earlier fit.
    private const double WarmShare = 0.4;

    private const int DrawsPerEffectiveDraw = 300, LeastCap = 5000, LeastTrustedEss = 100;

    public RunPlan(FitOptions options, int length, bool isWarm = false)
    {
        bool singleMove = options.Sampler == Sampler.SingleMove;
        if (singleMove && (options.Correction != Correction.Exact || options.Mixture != MixtureTable.Automatic))
        {
            throw Errors.Argument(
                nameof(options), $"The single-move sampler has no mixture to choose or correct; leave both at their defaults.");
        }

        // R-hat compares half chains, so it needs about a hundred effective draws from each chain to fall to 1.01.
        Chains = options.Chains ?? (options.TargetEss < 1000 ? 4 : options.TargetEss <= 2000 ? 8 : 16);
        if ((long)Chains * length > MaxChainDays)
        {
            throw Errors.Argument(
                nameof(options), $"{Chains} chains of {length:N0} days exceed {MaxChainDays:N0} days in all; use fewer chains.");
        }

        int room = FitOptions.MaxTotalDraws / Chains;
        if ((options.Draws ?? options.MaxDraws) > room)
        {
            throw Errors.Argument(
                nameof(options), $"{Chains} chains can keep at most {room:N0} draws each; keep fewer, and thin if need be.");
        }

        Options = options;
        Warmup = options.Warmup ?? (int)((singleMove ? 10_000 : DefaultWarmup) * (isWarm ? WarmShare : 1));
        Thin = options.Thin ?? (singleMove ? 25 : 1);
        MaxDraws =
            options.Draws ?? options.MaxDraws ?? Math.Min(room, Math.Max(LeastCap, DrawsPerEffectiveDraw * options.TargetEss / Chains));
        Threads = Workers.Count(options.Threads);
        Width = LaneWidths.For(Chains, Threads);
    }

    public FitOptions Options { get; }

    public int Chains { get; }

    public int Warmup { get; }

    public int Thin { get; }

    public int MaxDraws { get; }

    public int Threads { get; }

    public LaneWidth Width { get; init; }

    public bool HasFixedLength => Options.Draws is not null;

    public bool IsWeighted => Options.Correction == Correction.Reweight;

    /// <summary>The ESS below which the run has not converged.</summary>
    public int WantedEss => HasFixedLength ? LeastTrustedEss : Options.TargetEss;
}
