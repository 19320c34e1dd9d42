using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace SvFast.Reference;

/// <summary>The table of priors in docs/models.md.</summary>
internal static class PriorPresets
{
    /// <summary>The log density of one parameter. That of σ is the density of σ² times 2σ.</summary>
    public static double LogDensity(string preset, string name, double x) => (name, preset) switch
    {
        ("phi", "daily") => StretchedBeta(1500, 8, x),
        (_, "daily") => LogDensity("stochvol", name, x),
        ("mu", "stochvol") => Normal.PDFLn(0, 100, x),
        ("mu", "omori") => Normal.PDFLn(0, 1, x),
        ("mu", "hiraki") => Normal.PDFLn(0, 3, x),
        ("phi", "stochvol") => StretchedBeta(5, 1.5, x),
        ("phi", "omori") => StretchedBeta(20, 1.5, x),
        ("phi", "hiraki") => StretchedBeta(1, 1, x),
        ("sigma", "stochvol") => Gamma.PDFLn(0.5, 0.5, x * x) + Math.Log(2 * x),
        ("sigma", "omori") => InverseGamma(2.5, 0.025, x * x) + Math.Log(2 * x),
        ("sigma", "hiraki") => InverseGamma(0.0005, 0.0005, x * x) + Math.Log(2 * x),
        ("rho", "stochvol") => StretchedBeta(4, 4, x),
        ("rho", "omori" or "hiraki") => StretchedBeta(1, 1, x),
        ("nu", "stochvol" or "hiraki") => Exponential.PDFLn(0.1, x - 2),
        ("nu", "omori") => Gamma.PDFLn(16, 0.8, x) - Math.Log(1 - Gamma.CDF(16, 0.8, 2)),
        ("tau2", _) => Gamma.PDFLn(1, 1, x),
        ("tail", _) => Normal.PDFLn(0, 0.5, x) + Math.Log(2),
        ("skew", _) => Normal.PDFLn(0, 0.3, x),
        ("beta" or "ar1", _) => Normal.PDFLn(0, 1, x),
        ("m_bias", _) => Normal.PDFLn(0, 10, x),
        ("m_sign" or "m_size", _) => Normal.PDFLn(0, 1, x),
        ("m_noise", _) => Normal.PDFLn(0, 1, x) + Math.Log(2),
        ("delta", _) => Normal.PDFLn(-0.25, Math.Sqrt(2), x),
        ("intercept", _) => Normal.PDFLn(0, 100, x),
        _ => throw new ArgumentException($"The preset {preset} has no prior for {name}."),
    };

    private static double StretchedBeta(double a, double b, double x) => Beta.PDFLn(a, b, (x + 1) / 2) - Math.Log(2);

    private static double InverseGamma(double shape, double scale, double x) =>
        (shape * Math.Log(scale)) - SpecialFunctions.GammaLn(shape) - ((shape + 1) * Math.Log(x)) - (scale / x);
}
