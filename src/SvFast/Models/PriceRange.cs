namespace SvFast.Models;

/// <summary>
/// The range of Parkinson (1980) as a measure of a day's variance, widened to the previous close so that it covers the night too.
/// </summary>
internal static class PriceRange
{
    // Vendors round a high, a low and a close apart, and a closing auction can settle just outside the day's trades.
    private const double CloseTolerance = 1.001;

    /// <summary>NaN if a price is, or if the high equals the low: that range would only repeat the return.</summary>
    public static double Of(double high, double low, double previousClose)
    {
        double width = 100 * Math.Log(Math.Max(high, previousClose) / Math.Min(low, previousClose));
        return high == low ? double.NaN : width * width / (4 * Math.Log(2));
    }

    /// <summary>Why a day's prices cannot all be right, as a clause; null if they can. Any of them may be NaN.</summary>
    public static string? Fault(double high, double low, double close) =>
        IsNoPrice(high) || IsNoPrice(low) || IsNoPrice(close) ? "a price is zero, negative or infinite"
        : high < low ? "the high is below the low"
        : close > high * CloseTolerance || close * CloseTolerance < low ? "the close is outside the high and the low"
        : null;

    public static void Check(double high, double low, double close, int? index)
    {
        if (Fault(high, low, close) is { } fault)
        {
            throw new SeriesException(
                $"The day has no range, as {fault}; correct its prices, adjust all of them alike, or mark the wrong ones as missing.",
                index);
        }
    }

    private static bool IsNoPrice(double value) => value is <= 0 or double.PositiveInfinity;
}
