using SvFast.Models;

namespace SvFast;

/// <summary>How a filter tracks the volatility.</summary>
public sealed record FilterOptions
{
    /// <summary>The posterior draws behind a forecast from a fit.</summary>
    internal const int ForecastDraws = 200;

    /// <summary>The algorithm.</summary>
    public FilterKind Kind { get; init => field = Errors.Defined(value, nameof(Kind)); }

    /// <summary>The particle filter's size, from 16 to 10,000,000, rounded up to a multiple of 16. The default is 10,000.</summary>
    public int Particles { get; init => field = Errors.InRange(value, 16, 10_000_000, nameof(Particles)); } = 10_000;

    /// <summary>The seed of the particle filter's random numbers.</summary>
    public long Seed { get; init; } = FitOptions.DefaultSeed;

    /// <summary>
    /// For a filter made from a fit: how many posterior draws to carry, up to 10,000, each reweighted by every day's likelihood. A tick
    /// costs that many times more. The default, zero, uses the posterior mean.
    /// </summary>
    public int ParameterDraws { get; init => field = Errors.InRange(value, 0, 10_000, nameof(ParameterDraws)); }
}

/// <summary>A filtering algorithm.</summary>
public enum FilterKind
{
    /// <summary>
    /// Quadrature on a grid that follows the volatility: deterministic, exact to about six digits, and the faster by far.
    /// </summary>
    Grid,

    /// <summary>The auxiliary particle filter of Pitt and Shephard (1999), with systematic resampling.</summary>
    Particle,
}
