namespace SvFast.Observations;

/// <summary>
/// A simulated return, with its law given all else that was drawn. Forecasts average those laws to smooth the tails. The law is normal,
/// unless the observation model has a forecast tail of its own.
/// </summary>
/// <param name="Value">The return, before any mean equation.</param>
/// <param name="Shock">ε, on which the leverage acts.</param>
/// <param name="Mean">The mean of that law.</param>
/// <param name="Deviation">Its standard deviation.</param>
internal readonly record struct SimulatedReturn(double Value, double Shock, double Mean, double Deviation)
{
    // In multiples of the volatility. It adds 0.04% to the variance.
    private const double Bandwidth = 0.02;

    /// <summary>For a law with no normal part: a narrow normal kernel around the return stands in for one.</summary>
    public static SimulatedReturn Smoothed(double value, double shock, double volatility) =>
        new(value, shock, value, Bandwidth * volatility);
}
