using System.Diagnostics;
using SvFast.Diagnostics;
using SvFast.Models;
using SvFast.Parameters;
using SvFast.Samplers;
using SvFast.Simd;

namespace SvFast.Fitting;

/// <summary>A fit's options with the defaults filled in and the limits checked, before any memory is taken.</summary>
internal sealed record RunPlan
{
    /// <summary>The most days that all chains together may hold. A day takes about 60 bytes.</summary>
    public const int MaxChainDays = 32_000_000;

    public const int DefaultWarmup = 150;

    // The part of the default warm-up that remains when the chains start in the posterior of an earlier fit.
    private const double WarmStartFraction = 0.4;

    // The most numbers in all the draws together.
    private const int MaxNumbers = 60_000_000;

    // The fewest chains by default, and the fewest proposals in the guided sampler's default warm-up, over all chains.
    private const int LeastChains = 4, PilotSize = 128;

    private const int DrawsPerEffectiveDraw = 300, LeastCap = 5000, LeastTrustedEss = 100;

    public RunPlan(Specification model, FitOptions options, int length, bool isWarm = false)
        : this(options, length, DefaultsFor(model.Supported(), options, isWarm))
    {
    }

    /// <summary>A plan for chains that each hold so many days, of all their series together.</summary>
    public RunPlan(FitOptions options, long days, RunDefaults defaults)
    {
        // R-hat compares half chains, so it needs about a hundred effective draws from each chain to fall to 1.01.
        int usualChains = options.TargetEss < 1000 ? LeastChains : options.TargetEss <= 2000 ? 8 : 16;
        Chains = options.Chains ?? Math.Min(defaults.MostChains, usualChains);
        if (Chains * days > MaxChainDays)
        {
            throw Guard.Argument(
                nameof(options), $"{Chains} chains of {days:N0} days exceed {MaxChainDays:N0} days in all; use fewer chains or days.");
        }

        int drawLimit = Math.Min(FitOptions.MaxTotalDraws, MaxNumbers / defaults.Columns) / Chains;
        if ((options.Draws ?? options.MaxDraws) > drawLimit)
        {
            throw Guard.Argument(
                nameof(options), $"{Chains} chains can keep at most {drawLimit:N0} draws each; keep fewer, and thin if need be.");
        }

        Options = options;
        Sampler = defaults.Sampler;
        Warmup = options.Warmup ?? defaults.Warmup;
        Thin = options.Thin ?? defaults.Thin;
        MostThin = options is { Thin: null, Draws: null } ? Math.Max(Thin, defaults.MostThin) : Thin;
        int cap = Math.Max(LeastCap, DrawsPerEffectiveDraw * options.TargetEss / Chains);
        MaxDraws = options.Draws ?? options.MaxDraws ?? Math.Min(drawLimit, Math.Min(cap, defaults.MostDraws / Chains));
        Threads = Workers.Count(options.Threads);

        // The guided sampler's lanes hold proposals rather than chains, so it fills any width.
        Width = Sampler == Sampler.Guided ? LaneWidths.Widest : LaneWidths.For(Chains, Threads);
    }

    /// <summary>When the plan was made, which counts as the start of its run.</summary>
    public long Started { get; private init; } = Stopwatch.GetTimestamp();

    public FitOptions Options { get; private init; }

    public Sampler Sampler { get; }

    public int Chains { get; }

    public int Warmup { get; }

    public int Thin { get; init; }

    /// <summary>While <see cref="Thin"/> is under this, a run that has filled its store drops every other draw and goes on.</summary>
    public int MostThin { get; }

    /// <summary>The largest R-hat of a run that has converged.</summary>
    public double RHatLimit { get; init; } = Convergence.RHatLimit;

    public int MaxDraws { get; }

    public int Threads { get; init; }

    public LaneWidth Width { get; init; }

    public bool HasFixedLength => Options.Draws is not null;

    public bool IsWeighted => Options.Correction == Correction.Reweight;

    /// <summary>The ESS below which the run has not converged.</summary>
    public int WantedEss => HasFixedLength ? LeastTrustedEss : Options.TargetEss;

    /// <summary>Whether the tail ESS must reach it too. Chains on independent proposals stick, if anywhere, in the tails.</summary>
    public bool WaitsForTails => Sampler.IsGuided();

    /// <summary>The figures of a parameter that decide whether the run has converged.</summary>
    public Convergence ConvergenceOf(ParameterSummary parameter) =>
        new(WaitsForTails && !(parameter.TailEss > parameter.Ess) ? parameter.TailEss : parameter.Ess, parameter.RHat);

    /// <summary>The plan for the model's first other sampler, for a series that the guided one or its block form does not suit.</summary>
    public RunPlan Fallback(Specification model, int length, bool isWarm = false)
    {
        FitOptions other = Options with { Sampler = model.Samplers.First(sampler => sampler != Sampler.Guided && sampler != Sampler) };
        return new RunPlan(model, other, length, isWarm) { Options = Options, Started = Started };
    }

    /// <summary>The sampler that the options choose among those that can fit a model, of which the first is the default.</summary>
    public static Sampler Choose(string model, Sampler[] samplers, FitOptions options)
    {
        static string Name(Sampler sampler) => sampler switch
        {
            Sampler.SingleMove => "single-move",
            Sampler.GuidedBlock => "guided-block",
            _ => sampler.ToString().ToLowerInvariant(),
        };
        Sampler chosen = options.Sampler ?? samplers[0];
        return !samplers.Contains(chosen)
            ? throw Guard.Argument(
                nameof(options), $"The {Name(chosen)} sampler cannot fit {model}; leave the sampler at its default, {Name(samplers[0])}.")
            : chosen != Sampler.Mixture && options is not { Correction: Correction.Exact, Mixture: MixtureTable.Automatic }
            ? throw Guard.Argument(
                nameof(options), $"The {Name(chosen)} sampler has no mixture to choose or correct; leave both at their defaults.")
            : chosen;
    }

    private static RunDefaults DefaultsFor(Specification model, FitOptions options, bool isWarm)
    {
        Sampler sampler = Choose(model.Name + (model.HasVarianceRegressors ? " with variance regressors" : ""), model.Samplers, options);
        if (Conflict(model, options) is { } conflict)
        {
            throw new ArgumentException(conflict, nameof(options));
        }

        if (sampler == Sampler.Guided)
        {
            return new(sampler, PilotSize / Math.Min(options.Chains ?? LeastChains, LeastChains), 1, model.Parameters.Length);
        }

        if (sampler == Sampler.GuidedBlock)
        {
            return new(sampler, 2 * DefaultWarmup, 1, model.Parameters.Length);
        }

        int warmup = sampler == Sampler.SingleMove
            ? 10_000
            : Math.Max(DefaultWarmup, Math.Max(model.Observation.Warmup, model.State.Warmup));
        if (model.Observation is IEstimatedLaw law)
        {
            // An earlier fit's draws do not hold the law, so they shorten nothing.
            return new(sampler, warmup, law.Thin, model.Parameters.Length);
        }

        int thin = sampler == Sampler.SingleMove ? 25 : 1;
        return new(sampler, (int)(warmup * (isWarm ? WarmStartFraction : 1)), thin, model.Parameters.Length);
    }

    /// <summary>Why the options do not suit the model, if they do not.</summary>
    private static string? Conflict(Specification model, FitOptions options) => options switch
    {
        not { Correction: Correction.Exact, Mixture: MixtureTable.Automatic } when model.Observation.IsNonparametric =>
            $"The {model.Name} sampler has no mixture to choose or correct; leave both at their defaults.",
        { Mixture: MixtureTable.Published30 } when !model.InMean =>
            $"The thirty components are for svm and svml, not {model.Name}; choose another table.",
        { Correction: Correction.Reweight } when SamplerSettings.NeedsMeasurementStep(model) =>
            "Reweighting cannot correct a model with heavy tails or a mean; use the exact correction.",
        _ when model.Observation.IsNonparametric && model.IsFixed(Parameter.Mu) =>
            $"The level of {model.Name} belongs to its errors' law, so mu cannot be fixed in a fit; give it a narrow prior instead.",
        _ => null,
    };
}

/// <summary>How a model is run where the options do not say.</summary>
/// <param name="Sampler">The algorithm.</param>
/// <param name="Warmup">The sweeps to discard.</param>
/// <param name="Thin">The sweeps per kept draw.</param>
/// <param name="Columns">The numbers in a draw.</param>
internal sealed record RunDefaults(Sampler Sampler, int Warmup, int Thin, int Columns)
{
    public int MostChains { get; init; } = int.MaxValue;

    /// <inheritdoc cref="RunPlan.MostThin"/>
    public int MostThin { get; init; }

    /// <summary>Of all chains together.</summary>
    public int MostDraws { get; init; } = int.MaxValue;
}
