using MathNet.Numerics;
using SvFast.Diagnostics;

namespace SvFast.Risk;

/// <summary>Tests that probability integral transforms are independent and uniform, as they are when the forecasts are right.</summary>
internal static class PitTests
{
    private const int Lags = 10;

    public static HypothesisTest ChiSquare(double statistic, int degrees) =>
        statistic > 0 ? new(statistic, SpecialFunctions.GammaUpperRegularized(degrees / 2.0, statistic / 2)) : new(0, 1);

    public static HypothesisTest TwoSided(double z) => new(z, SpecialFunctions.Erfc(Math.Abs(z) / Constants.Sqrt2));

    /// <summary>Kolmogorov and Smirnov's distance, with the limiting law under Stephens' correction for a finite sample.</summary>
    public static HypothesisTest Uniformity(double[] pits)
    {
        double n = pits.Length;
        double distance = pits.Order().Select((u, i) => Math.Max(((i + 1) / n) - u, u - (i / n))).Max();
        double x = distance * (Math.Sqrt(n) + 0.12 + (0.11 / Math.Sqrt(n)));
        double series = Enumerable.Range(1, 100).Sum(k => (k % 2 == 1 ? 2 : -2) * Math.Exp(-2 * k * k * x * x));
        return new(distance, x < 0.2 ? 1 : Math.Clamp(series, 0, 1));
    }

    /// <summary>Ljung and Box's test.</summary>
    public static HypothesisTest Independence(double[] values)
    {
        int n = values.Length;
        int lags = Math.Min(Lags, n - 1);
        Autocovariance covariance = new(new(values, 1));
        double variance = covariance[0];
        return variance > 0
            ? ChiSquare(n * (n + 2.0) * Enumerable.Range(1, lags).Sum(lag => Math.Pow(covariance[lag] / variance, 2) / (n - lag)), lags)
            : new(0, 1);
    }

    /// <summary>Ljung and Box's test on the reflected transforms |2u − 1| of Kim, Shephard and Chib (1998).</summary>
    public static HypothesisTest SizeIndependence(double[] pits) => Independence(Array.ConvertAll(pits, u => Math.Abs((2 * u) - 1)));
}
