namespace SvFast.Parameters;

/// <summary>
/// With probability <paramref name="Weight"/>, log ε² is N(<paramref name="Mean"/>, <paramref name="Variance"/>) and
/// |ε| ≈ <paramref name="Level"/> + <paramref name="Slope"/> (log ε² − <paramref name="Mean"/>).
/// </summary>
internal readonly record struct MixtureComponent(double Weight, double Mean, double Variance, double Level, double Slope)
{
    /// <summary>The ten components for log χ²(1) of Omori, Chib, Shephard and Nakajima (2007), table 1.</summary>
    public static IReadOnlyList<MixtureComponent> LogChiSquare { get; } =
    [
        WithLeastSquaresLine(0.00609, 1.92677, 0.11265),
        WithLeastSquaresLine(0.04775, 1.34744, 0.17788),
        WithLeastSquaresLine(0.13057, 0.73504, 0.26768),
        WithLeastSquaresLine(0.20674, 0.02266, 0.40611),
        WithLeastSquaresLine(0.22715, -0.85173, 0.62699),
        WithLeastSquaresLine(0.18842, -1.97278, 0.98583),
        WithLeastSquaresLine(0.12047, -3.46788, 1.57469),
        WithLeastSquaresLine(0.05591, -5.55246, 2.54498),
        WithLeastSquaresLine(0.01575, -8.68384, 4.16591),
        WithLeastSquaresLine(0.00115, -14.65, 7.33342),
    ];

    /// <summary>With the least-squares line for |ε| of Omori, Chib, Shephard and Nakajima (2007, section 2.2).</summary>
    public static MixtureComponent WithLeastSquaresLine(double weight, double mean, double variance)
    {
        double level = Math.Exp((mean / 2) + (variance / 8));
        return new(weight, mean, variance, level, level / 2);
    }

    /// <summary>The line's value at log ε² = 0.</summary>
    public double Intercept => Level - (Slope * Mean);
}
