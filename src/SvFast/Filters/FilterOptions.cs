using SvFast.Parameters;
using SvFast.Simd;

namespace SvFast;

/// <summary>How a filter tracks the volatility.</summary>
public sealed record FilterOptions
{
    /// <summary>The posterior draws behind a forecast from a fit.</summary>
    internal const int ForecastDraws = 200;

    internal const int DefaultParticles = 10_000;

    /// <summary>Particles have collapsed when fewer than this many are effective.</summary>
    internal const int FewParticles = 20;

    private const int LeastParticlesPerDraw = 256;

    /// <summary>
    /// The algorithm. For one series the default is the grid, or particles for a superposition, whose state is too large for a grid. For
    /// several it is particles, but a factor model of more than five series is factorised unless <see cref="Particles"/> is given.
    /// </summary>
    public FilterKind? Kind { get; init => field = value is { } kind ? Guard.Defined(kind, nameof(Kind)) : null; }

    /// <summary>
    /// The particles for each posterior draw, from 16 to 10,000,000, rounded up to a multiple of 16. By default the draws share 10,000,
    /// with at least 256 each.
    /// </summary>
    public int? Particles { get; init => field = Guard.InRange(value, 16, 10_000_000, nameof(Particles)); }

    /// <summary>The seed of the particle filter's random numbers.</summary>
    public long Seed { get; init; } = RandomStream.DefaultSeed;

    /// <summary>
    /// For a filter made from a fit: how many posterior draws to carry, up to 10,000, each reweighted by every day's likelihood. A tick
    /// costs that many times more. The default, zero, uses the posterior mean.
    /// </summary>
    public int ParameterDraws { get; init => field = Guard.InRange(value, 0, 10_000, nameof(ParameterDraws)); }

    /// <summary>The options with their defaults filled in for a state of so many components.</summary>
    internal FilterOptions For(int components) => components > 1 && Kind == FilterKind.Grid
        ? throw Guard.Argument("options", $"The grid filter cannot track a superposition; use the particle filter.")
        : Kind == FilterKind.Factorised
        ? throw Guard.Argument("options", $"The factorised filter is for a factor model of several series; use the grid or particles.")
        : this with
        {
            Kind = Kind ?? (components > 1 ? FilterKind.Particle : FilterKind.Grid),
            Particles = Particles ?? Math.Max(LeastParticlesPerDraw, DefaultParticles / Math.Max(ParameterDraws, 1)),
        };
}

/// <summary>A filtering algorithm.</summary>
public enum FilterKind
{
    /// <summary>
    /// Quadrature on a grid that follows the volatility: deterministic, all but exact, and the faster by far.
    /// </summary>
    Grid,

    /// <summary>The auxiliary particle filter of Pitt and Shephard (1999), with systematic resampling.</summary>
    Particle,

    /// <summary>
    /// For the factor model: a normal law for each log variance, updated by expectation propagation. It is a deterministic approximation
    /// that cannot collapse, and its cost is linear in the number of series.
    /// </summary>
    Factorised,
}
