using SvFast.Models;

namespace SvFast;

/// <summary>
/// Returns with a measure of each day's variance beside them, for a model whose <see cref="SvModel.Measure"/> is set. It is immutable.
/// </summary>
/// <remarks>A measure may be in any units. One that is NaN or zero counts as missing, and so does that of a missing return.</remarks>
public sealed class MeasuredReturns
{
    private readonly double[] _returns, _measures;

    /// <summary>Copies the returns, oldest first, and a measure for each: a variance, and not a volatility or a logarithm.</summary>
    /// <exception cref="SeriesException">The lengths differ, or a measure is negative or infinite.</exception>
    public MeasuredReturns(ReadOnlySpan<double> returns, ReadOnlySpan<double> measures)
    {
        MeasureRules.CheckLength(measures.Length, returns.Length);
        for (int t = 0; t < measures.Length; t++)
        {
            MeasureRules.Check(measures[t], t);
        }

        _returns = returns.ToArray();
        _measures = measures.ToArray();
    }

    /// <summary>The returns.</summary>
    public ReadOnlySpan<double> Returns => _returns;

    /// <summary>The measures.</summary>
    public ReadOnlySpan<double> Measures => _measures;

    /// <summary>Log returns in percent and each day's <see cref="Range"/>, for every day but the first.</summary>
    /// <param name="highs">The highs, oldest first and adjusted as the closes are; NaN for a missing one.</param>
    /// <param name="lows">The lows, likewise.</param>
    /// <param name="closes">The closes. A day without one is missing, and the next return starts from the last that is present.</param>
    /// <exception cref="SeriesException">
    /// The lengths differ, a price is not positive, a high is below its low, or a close is outside the two by more than 0.1%. Its
    /// <see cref="SeriesException.Index"/> is that of the prices.
    /// </exception>
    public static MeasuredReturns FromPrices(ReadOnlySpan<double> highs, ReadOnlySpan<double> lows, ReadOnlySpan<double> closes)
    {
        if (highs.Length != closes.Length || lows.Length != closes.Length)
        {
            throw new SeriesException(
                $"There are {highs.Length} highs, {lows.Length} lows and {closes.Length} closes; give one of each for every day.");
        }

        double[] returns = new double[Math.Max(0, closes.Length - 1)];
        double[] ranges = new double[returns.Length];
        double previous = double.NaN;
        for (int t = 0; t < closes.Length; t++)
        {
            PriceRange.Check(highs[t], lows[t], closes[t], t);
            if (t > 0)
            {
                returns[t - 1] = 100 * Math.Log(closes[t] / previous);
                ranges[t - 1] = PriceRange.Of(highs[t], lows[t], previous);
            }

            previous = double.IsNaN(closes[t]) ? previous : closes[t];
        }

        return new(returns, ranges);
    }

    /// <summary>
    /// One day's range, as a variance in squared percent: (100 log(max(high, previous close) / min(low, previous close)))² / (4 log 2).
    /// It is NaN if a price is, or if the high equals the low, as it does where a vendor knows only the close. It allocates nothing.
    /// </summary>
    /// <exception cref="SeriesException">A price is not positive, or the high is below the low.</exception>
    public static double Range(double high, double low, double previousClose)
    {
        PriceRange.Check(high, low, close: double.NaN, index: null);
        PriceRange.Check(double.NaN, double.NaN, previousClose, index: null);
        return PriceRange.Of(high, low, previousClose);
    }
}
