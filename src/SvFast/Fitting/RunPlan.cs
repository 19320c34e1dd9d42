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

    public RunPlan(Specification model, FitOptions options, int length, bool isWarm = false)
    {
        Sampler = options.Sampler ?? model.Supported().Samplers[0];
        if (Clash(model.Supported(), options) is { } clash)
        {
            throw new ArgumentException(clash, nameof(options));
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
        Warmup = options.Warmup ?? (int)(WarmupFor(model, Sampler) * (isWarm && !model.IsDirichlet ? WarmShare : 1));
        Thin = options.Thin ?? (Sampler == Sampler.SingleMove ? 25 : model.IsDirichlet ? 4 : 1);
        MaxDraws =
            options.Draws ?? options.MaxDraws ?? Math.Min(room, Math.Max(LeastCap, DrawsPerEffectiveDraw * options.TargetEss / Chains));
        Threads = Workers.Count(options.Threads);
        Width = LaneWidths.For(Chains, Threads);
    }

    public FitOptions Options { get; }

    public Sampler Sampler { get; }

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

    public static int WarmupFor(Specification model, Sampler sampler) =>
        sampler == Sampler.SingleMove ? 10_000 : model.IsDirichlet ? 1500 : model.Components > 1 ? 600 : model.HasScales ? 240 : DefaultWarmup;

    /// <summary>Why the options do not suit the model, if they do not.</summary>
    private string? Clash(Specification model, FitOptions options) => options switch
    {
        _ when !model.Samplers.Contains(Sampler) =>
            $"The {Describe(Sampler)} sampler cannot fit {model.Name}; leave the sampler at its default, {Describe(model.Samplers[0])}.",
        not { Correction: Correction.Exact, Mixture: MixtureTable.Automatic } when Sampler != Sampler.Mixture || model.IsDirichlet =>
            $"The {(model.IsDirichlet ? model.Name : Describe(Sampler))} sampler has no mixture to choose or correct; leave both at their defaults.",
        { Mixture: MixtureTable.Published30 } when !model.InMean => $"The thirty components are for svm and svml, not {model.Name}; choose another table.",
        { Correction: Correction.Reweight } when model.HasMeasurementStep =>
            "Reweighting cannot correct a model with heavy tails or a mean; use the exact correction.",
        _ when model.IsDirichlet && model.IsFixed(Parameter.Mu) =>
            $"The level of {model.Name} belongs to its errors' law, so mu cannot be fixed in a fit; give it a narrow prior instead.",
        _ => null,
    };

    private static string Describe(Sampler sampler) => sampler == Sampler.SingleMove ? "single-move" : sampler.ToString().ToLowerInvariant();
}
