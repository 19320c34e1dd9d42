using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Simd;

/// <summary>
/// Turns a standard normal v into a variate of mean 0, variance 1 and given small cumulants κ3 and κ4 (Cornish and Fisher, 1938):
/// <code>v + c (v² − 1) + e (v³ − 3v) − c² v,     c = κ3 / 6,     e = κ4 / 24 − 2c²</code>
/// </summary>
/// <remarks>
/// A proposal needs a map that rises everywhere. So the cubic goes on as a straight line beyond ±<see cref="Edge"/>, and c and e are
/// limited to values at which it rises up to there.
/// </remarks>
internal static class CornishFisher
{
    private const float Edge = 3, LargestC = 0.18f, LargestE = 0.03f, LeastSlope = 0.25f;

    /// <summary>The variate for <paramref name="normal"/>, and the map's slope there.</summary>
    /// <param name="normal">v.</param>
    /// <param name="third">κ3 / 6.</param>
    /// <param name="fourth">κ4 / 24.</param>
    /// <param name="slope">The derivative by v, which is positive.</param>
    [MethodImpl(AggressiveInlining)]
    public static V Map<V>(V normal, V third, V fourth, out V slope)
        where V : unmanaged, ILanes<V>
    {
        // The lesser slope at the two edges is 1 − c² − 2 |c| Edge + 3e (Edge² − 1).
        const float PerSlope = 1 / (3 * ((Edge * Edge) - 1));
        V c = LaneMath.Clamp(third, LargestC);
        V cSquared = c * c;
        V leastE = V.MultiplyAdd(LaneMath.Abs(c), 2 * Edge * PerSlope, (LeastSlope - 1) * PerSlope);
        V e = V.Min(V.Max(V.MultiplyAdd(cSquared, -2f, fourth), leastE), LargestE);
        V linear = V.MultiplyAdd(e, -3f, 1f - cSquared);

        // Horner's rule for the value and the derivative together.
        V inside = LaneMath.Clamp(normal, Edge);
        V first = V.MultiplyAdd(e, inside, c);
        V second = V.MultiplyAdd(first, inside, linear);
        V derivative = V.MultiplyAdd(V.MultiplyAdd(e, inside, first), inside, second);
        slope = derivative;
        return V.MultiplyAdd(derivative, normal - inside, V.MultiplyAdd(second, inside, -c));
    }
}
