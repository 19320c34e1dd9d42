using SvFast.Parameters;
using SvFast.Simd;

namespace SvFast;

/// <summary>How a filter tracks the volatility.</summary>
public sealed record FilterOptions
{
    /// <summary>The posterior draws behind a forecast from a fit.</summary>
    internal const int ForecastDraws = 200;

    private const int DefaultParticles = 10_000, LeastParticlesPerDraw = 256;

    /// <summary>The algorithm. By default the grid, or particles for a superposition, whose state is too large for a grid.</summary>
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
}
