using SvFast.Parameters;
using SvFast.Simd;

namespace SvFast.Observations;

/// <summary>
/// A second observation beside each return, after Takahashi, Omori and Watanabe (2009). With z = y exp(−h/2) and its shock ε,
/// <code>
/// log measure = m_bias + h + m_sign ε + m_size (log(1 + z²) − 1/2) + m_noise u,      u standard normal
/// </code>
/// </summary>
internal static class MeasureEquation
{
    /// <summary>About E log(1 + z²), so that m_size hardly moves the level.</summary>
    public const float MeanSize = 0.5f;

    public static Parameter[] Parameters => [Parameter.MeasureBias, Parameter.MeasureSign, Parameter.MeasureSize, Parameter.MeasureNoise];

    /// <summary>Draws the measure of a day whose return has been drawn.</summary>
    public static double Simulate(in SvParameters parameters, double logVariance, SimulatedReturn day, RandomStream random)
    {
        double z = day.Value * Math.Exp(-logVariance / 2);
        return Math.Exp(
            parameters[Parameter.MeasureBias] + logVariance + (parameters[Parameter.MeasureSign] * day.Shock)
            + (parameters[Parameter.MeasureSize] * (Math.Log(1 + (z * z)) - MeanSize))
            + (parameters[Parameter.MeasureNoise] * random.NextNormal()));
    }

    /// <summary>
    /// The least standard deviation of the measure's likelihood as a function of h, for shocks up to 4 in size. The equation's slope in h
    /// is about 1 − m_size z² / (1 + z²) − m_sign ε / 2.
    /// </summary>
    public static double LikelihoodWidth(in SvParameters parameters) => parameters[Parameter.MeasureNoise]
        / (Math.Max(1, Math.Abs(1 - parameters[Parameter.MeasureSize])) + (2 * Math.Abs(parameters[Parameter.MeasureSign])));
}
