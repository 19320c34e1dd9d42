namespace SvFast.Cli.Univariate;

/// <summary>
/// Under a heavy-tailed law an extreme return can count as a huge shock rather than as high volatility, and the leverage then moves the
/// next day's volatility by a factor that no fitted day supports.
/// </summary>
internal static class LeverageWarning
{
    private const double ExtremeTail = 1e-3, LargestUsualFactor = 3;

    /// <summary>A warning about the day of <paramref name="step"/>, given the next day's volatility; null if there is none.</summary>
    public static string? Of(FilterStep? step, double nextVolatility) =>
        step is { Pit: < ExtremeTail or > 1 - ExtremeTail, FilteredVolatility: double volatility }
        && Math.Abs(Math.Log(nextVolatility / volatility)) > Math.Log(LargestUsualFactor)
            ? $"The return is extreme, and its leverage takes the volatility from {volatility:G3} to {nextVolatility:G3}, so the risk is "
                + "unreliable; check the return, and compare with a model without leverage."
            : null;
}
