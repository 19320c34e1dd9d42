using System.Runtime.CompilerServices;

namespace SvFast.Risk.Baselines;

/// <summary>
/// The GARCH(1, 1) of Glosten, Jagannathan and Runkle (1993). With e = y − mean and a variance v, the next variance is ω + α e² + β v,
/// where α is one number after a rise and another after a fall.
/// </summary>
internal readonly record struct GarchEquation(double Mean, double Omega, double AlphaRise, double AlphaFall, double Beta)
{
    /// <summary>In the units of a <see cref="ScaledWindow"/>. A long run of zeros would otherwise take the variance to zero.</summary>
    public const double LeastVariance = 1e-10;

    /// <summary>The exponentially weighted moving average of RiskMetrics.</summary>
    public static GarchEquation Ewma => new(Mean: 0, Omega: 0, AlphaRise: 0.06, AlphaFall: 0.06, Beta: 0.94);

    public double MeanAlpha => (AlphaRise + AlphaFall) / 2;

    /// <summary>The variance of the day after a return. On a missing day e² is taken as v, and a rise as likely as a fall.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Next(double variance, double y)
    {
        double e = y - Mean;
        double news = double.IsNaN(e) ? MeanAlpha * variance : (e < 0 ? AlphaFall : AlphaRise) * e * e;
        return Math.Max(Omega + news + (Beta * variance), LeastVariance);
    }
}
