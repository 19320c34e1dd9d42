using System.Runtime.CompilerServices;

namespace SvFast.Models;

/// <summary>
/// The offset o = v·X that the variance regressors add to a day's log variance. Given o, the return less its mean times exp(−o/2), and the
/// log measure less o, follow the model without those regressors. The return's log density is then o/2 below that model's.
/// </summary>
internal static class VarianceOffset
{
    // μ's limit: no state could make up for more. It keeps exp(o) within a double.
    private const double Largest = 500;

    /// <summary>The offset so many days after the tracker's coming one; zero without regressors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Offset(this RegressorTracker regressors, in SvParameters parameters, int daysAhead = 0) =>
        regressors.Columns == 0 ? 0 : Math.Clamp(regressors.AddTo(0, parameters, daysAhead), -Largest, Largest);

    /// <summary>exp(o/2), by which an offset multiplies the volatility.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Scale(double offset) => offset == 0 ? 1 : Math.Exp(offset / 2);

    /// <summary>A variance times exp(o), kept far enough within a double that sums and ratios of it are finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Variance(double variance, double offset) =>
        offset == 0 ? variance : Math.Clamp(variance * Math.Exp(offset), 1e-270, 1e270);
}
