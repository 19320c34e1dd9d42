using System.Runtime.CompilerServices;
using SvFast.Observations;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Samplers;

/// <summary>
/// G(m), the log likelihood of one day and all later ones when that day's state is N(m, S). Less a constant, it is the quartic
/// <code>G1 x + G2 x² + G3 x³ + G4 x⁴,     x = m − Origin</code>
/// within a reach of the origin. Beyond that it was not fitted, and goes on as a quadratic.
/// </summary>
internal struct Message<V>
    where V : unmanaged, ILanes<V>
{
    public V Origin, G1, G2, G3, G4;

    /// <summary>sum + G.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly V AddTo(V sum, V x, V reach)
    {
        // An upward curve would make an error grow from day to day.
        V inside = LaneMath.Clamp(x, reach);
        V quadratic = V.Min(V.MultiplyAdd(V.MultiplyAdd(G4, inside, G3), inside, G2), 0f);
        return V.MultiplyAdd(V.MultiplyAdd(quadratic, x, G1), x, sum);
    }

    /// <summary>G′, with G″ and G‴ / 6.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly V Slope(V x, V reach, out V curvature, out V third)
    {
        // Horner's rule, repeated to shift the origin.
        V inside = LaneMath.Clamp(x, reach);
        V step = G4 * inside;
        V a3 = G3 + step;
        V a2 = V.MultiplyAdd(a3, inside, G2);
        V b3 = a3 + step;
        V b2 = V.MultiplyAdd(b3, inside, a2);
        V c3 = b3 + step;
        V c2 = V.MultiplyAdd(c3, inside, b2);
        V second = c2 + c2;
        curvature = second;
        third = c3 + step;
        return V.MultiplyAdd(V.Min(second, 0f), x - inside, V.MultiplyAdd(a2 + b2, inside, G1));
    }

    /// <summary>
    /// What this day says about the previous day's latent v, which moves m by <paramref name="leverage"/> times the shock. To second
    /// order G is score v + (1 − precision) v² / 2, which makes a standard normal v N(score / precision, 1 / precision).
    /// </summary>
    /// <returns>The score. <paramref name="spread"/> is G″ times the variance that the shock gives m.</returns>
    [MethodImpl(AggressiveInlining)]
    public readonly V Tilt(V x, V reach, V leverage, in Shock<V> shock, out V precision, out V spread)
    {
        const float LeastPrecision = 0.5f;
        V inside = LaneMath.Clamp(x, reach);
        V half = V.MultiplyAdd(G3 * 1.5f, inside, G2);
        V slope = V.MultiplyAdd(half + half, x, G1);
        V move = leverage * shock.Slope;
        V second = (V.MultiplyAdd(half, 4f, G2 * -2f) * move) * move;
        spread = second;
        precision = V.Max(1f - V.MultiplyAdd(slope * leverage, shock.Curvature, second), LeastPrecision);
        return slope * move;
    }
}
