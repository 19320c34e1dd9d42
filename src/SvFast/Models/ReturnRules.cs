using System.Runtime.CompilerServices;

namespace SvFast.Models;

/// <summary>The one place where a user's returns are checked and become what the engine sees.</summary>
internal static class ReturnRules
{
    public const int MaxLength = 1_000_000;

    // Far beyond any real return, and close enough to one that no square or sum leaves the range of a double.
    private const double Largest = 1e100, SmallestScale = 1e-100;

    /// <summary>Whether a day counts as missing: its return is NaN, or is zero while zeros are not kept.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsMissing(double value, bool keepZeros) => double.IsNaN(value) || (value == 0 && !keepZeros);

    /// <summary>One return as the engine sees it: NaN if the day counts as missing, and otherwise less the removed mean.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Prepare(double value, bool keepZeros, double removedMean) =>
        IsMissing(value, keepZeros) ? double.NaN : value - removedMean;

    /// <summary>Copies <paramref name="returns"/>, with zeros as NaN unless they are kept, and less their mean if asked.</summary>
    /// <returns>The number of days observed, the number of zeros and the mean removed.</returns>
    public static (int Observed, int Zeros, double Mean) Prepare(
        ReadOnlySpan<double> returns, bool keepZeros, bool demean, Span<double> destination)
    {
        int observed = 0;
        int zeros = 0;
        double sum = 0;
        for (int t = 0; t < returns.Length; t++)
        {
            Check(returns[t], t);
            zeros += returns[t] == 0 ? 1 : 0;
            if (!IsMissing(returns[t], keepZeros))
            {
                observed++;
                sum += returns[t];
            }
        }

        double mean = demean && observed > 0 ? sum / observed : 0;
        for (int t = 0; t < returns.Length; t++)
        {
            destination[t] = Prepare(returns[t], keepZeros, mean);
        }

        return (observed, zeros, mean);
    }

    public static void Check(double value, int? index)
    {
        if (Math.Abs(value) > Largest)
        {
            throw new SeriesException($"A return is {value}, which is too large to be real; correct it or mark the day as missing.", index);
        }
    }

    public static void CheckLength(int length)
    {
        if (length > MaxLength)
        {
            throw new SeriesException($"The series has {length:N0} days, and the limit is {MaxLength:N0}; use a shorter stretch of it.");
        }
    }

    /// <summary>
    /// A typical size of the returns, by which the kernels' copy is divided: the standard deviation, were they normal. It comes from the
    /// mean of √|y|, which neither tiny nor huge returns can move far.
    /// </summary>
    public static double Scale(ReadOnlySpan<double> prepared)
    {
        const double MeanRootOfNormal = 0.822179;
        double sum = 0;
        int count = 0;
        foreach (double y in prepared)
        {
            if (Math.Abs(y) > 0)
            {
                sum += Math.Sqrt(Math.Abs(y));
                count++;
            }
        }

        double root = count == 0 ? 1 : sum / count / MeanRootOfNormal;
        return root * root >= SmallestScale
            ? root * root
            : throw new SeriesException($"The returns are all smaller than about {SmallestScale}; express them in larger units.");
    }
}
