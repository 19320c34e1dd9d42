using SvFast.DataChecks;

namespace SvFast.Data.Reading.Columns;

/// <summary>
/// Finds vendors' codes for a missing value, such as -66 and -99, where they cannot be returns. A single -66 among returns in percent could
/// be a crash, so it is left to <see cref="Screening"/>, which warns of it.
/// </summary>
internal static class MissingCodes
{
    private const double SmallestCode = 44;

    // In median sizes of the other returns. Among fractions every code is larger than the first, and in percent those from 999 up.
    private const double ImpossibleSize = 500, SuspectSize = 12;
    private const int LeastRepeats = 3;

    /// <summary>The positions of the codes.</summary>
    public static List<int> Find(double[] returns)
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

    // Beyond the codes that a fit knows, any longer row of nines is one.
    private static bool IsCode(double value) => Math.Abs(value) >= SmallestCode
        && (ReturnFaults.Of(value, usualSize: 0, isLogPercent: true) == DataFaults.MissingCode
            || !FormattableString.Invariant($"{Math.Abs(value)}").AsSpan().ContainsAnyExcept('9', '.'));
}
