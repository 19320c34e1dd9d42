using System.Runtime.CompilerServices;
using SvFast.Simd;

namespace SvFast.Samplers;

/// <summary>
/// The law that a <see cref="TransportMap"/> turns into the proposal: mostly standard normal, and for the rest a wider Student-t with four
/// degrees of freedom. That defensive part (Hesterberg, 1995) has heavier tails than any posterior here, which bounds the weights.
/// </summary>
internal sealed class ReferenceLaw
{
    private const double HeavyFraction = 0.06, HeavyScale = 1.3, Degrees = 4, Spread = Degrees * HeavyScale * HeavyScale;

    private readonly double _logNormalConstant, _logHeavyConstant, _exponent;

    public ReferenceLaw(int dimension)
    {
        // Γ((4 + d) / 2) / Γ(2), by steps of one from Γ(2) = 1 or Γ(5/2) = 3√π / 4.
        _exponent = (Degrees + dimension) / 2;
        double logGammaRatio = dimension % 2 == 0 ? 0 : Math.Log(0.75 * Math.Sqrt(Math.PI));
        for (double x = _exponent - 1; x >= 2; x--)
        {
            logGammaRatio += Math.Log(x);
        }

        _logNormalConstant = Math.Log(1 - HeavyFraction) - (dimension * Math.Log(Math.Tau) / 2);
        _logHeavyConstant = Math.Log(HeavyFraction) + logGammaRatio - (dimension * Math.Log(Math.PI * Spread) / 2);
    }

    /// <summary>Draws z, and returns its log density.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Draw(RandomStream random, Span<double> z)
    {
        // A chi-square of four degrees is −2 log of a product of two uniforms.
        double scale = random.NextUniform() < HeavyFraction
            ? HeavyScale * Math.Sqrt(Degrees / (-2 * Math.Log(random.NextUniform() * random.NextUniform())))
            : 1;
        double squaredLength = 0;
        foreach (ref double entry in z)
        {
            entry = scale * random.NextNormal();
            squaredLength += entry * entry;
        }

        return LogDensity(squaredLength, out _);
    }

    /// <summary>The log density at a z of this squared length. Its gradient is −<paramref name="precision"/> z.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogDensity(double squaredLength, out double precision)
    {
        double logHeavy = _logHeavyConstant - (_exponent * Math.Log(1 + (squaredLength / Spread)));
        double normalOdds = Math.Exp(_logNormalConstant - (squaredLength / 2) - logHeavy);
        precision = (normalOdds + (2 * _exponent / (Spread + squaredLength))) / (1 + normalOdds);
        return logHeavy + Math.Log(1 + normalOdds);
    }
}
