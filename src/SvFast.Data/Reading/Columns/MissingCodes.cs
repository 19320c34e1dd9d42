using System.Globalization;
using SvFast.DataChecks;

namespace SvFast.Data.Reading.Columns;

/// <summary>
/// Finds vendors' codes for a missing value, such as -66 and -99, where they cannot be real. A single -66 among returns in percent could
/// be a crash, so it is left to <see cref="Screening"/>, which warns of it.
/// </summary>
internal static class MissingCodes
{
    private const double SmallestCode = 44;

    // In median sizes of the other returns. Among fractions every code is larger than the first, and in percent those from 999 up.
    private const double ImpossibleSize = 500, SuspectSize = 12;
    private const int LeastRepeats = 3;
    private const double LeastPriceRatio = 10;

    /// <summary>The positions of the codes among prices: those below zero, and those far above the others.</summary>
    public static List<int> AmongPrices(double[] prices)
    {
        if (!Array.Exists(prices, IsCode))
        {
            return [];
        }

        // A price may well be 99.99.
        double most = prices.Where(price => price > 0 && !IsCode(price)).DefaultIfEmpty(double.NaN).Max();
        return [.. Enumerable.Range(0, prices.Length)
            .Where(i => (prices[i] < 0 || prices[i] > LeastPriceRatio * most) && IsCode(prices[i]))];
    }

    /// <summary>The positions of the codes among returns.</summary>
    public static List<int> AmongReturns(double[] returns)
    {
        if (!Array.Exists(returns, IsCode))
        {
            return [];
        }

        double usual = MedianSize(returns.Where(value => !IsCode(value)));
        HashSet<double> codes = [.. returns.Where(IsCode).CountBy(code => code)
            .Where(code => Math.Abs(code.Key) > usual * (code.Value >= LeastRepeats ? SuspectSize : ImpossibleSize))
            .Select(code => code.Key)];
        return [.. Enumerable.Range(0, returns.Length).Where(position => codes.Contains(returns[position]))];
    }

    /// <summary>The median of the sizes other than zero; NaN if there are none.</summary>
    public static double MedianSize(IEnumerable<double> returns)
    {
        double[] sizes = [.. returns.Select(Math.Abs).Where(size => size > 0).Order()];
        return sizes.Length == 0 ? double.NaN : sizes[sizes.Length / 2];
    }

    // The codes that a fit knows are multiples of 11 or rows of nines. Here any longer row of nines is one too.
    private static bool IsCode(double value)
    {
        double size = Math.Abs(value);
        return size >= SmallestCode && (size < 99
            ? size % 11 == 0 && ReturnFaults.Of(value, usualSize: 0, isLogPercent: true) == DataFaults.MissingCode
            : Math.Floor(size) % 100 == 99 && !size.ToString(CultureInfo.InvariantCulture).AsSpan().ContainsAnyExcept('9', '.'));
    }
}
