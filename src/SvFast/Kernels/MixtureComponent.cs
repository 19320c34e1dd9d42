namespace SvFast.Kernels;

/// <summary>
/// With probability <paramref name="Weight"/>, log ε² is N(<paramref name="Mean"/>, <paramref name="Variance"/>) and
/// |ε| ≈ <paramref name="Level"/> + <paramref name="Slope"/> (log ε² − <paramref name="Mean"/>).
/// </summary>
internal readonly record struct MixtureComponent(double Weight, double Mean, double Variance, double Level, double Slope)
{
    /// <summary>With the least-squares line for |ε| of Omori, Chib, Shephard and Nakajima (2007, section 2.2).</summary>
    public static MixtureComponent WithLeastSquaresLine(double weight, double mean, double variance)
    {
        double level = Math.Exp((mean / 2) + (variance / 8));
        return new(weight, mean, variance, level, level / 2);
    }

    /// <summary>The line's value at log ε² = 0.</summary>
    public double Intercept => Level - (Slope * Mean);
}
