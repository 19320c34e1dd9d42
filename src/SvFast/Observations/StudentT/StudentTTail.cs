using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Observations;

/// <summary>
/// The tail of Student's t. For x ≥ 0, with r = √(ν + x²), s = x / r and the hypergeometric F(s) = ₂F₁(ν, 1; ν/2 + 1; (1 − s) / 2),
/// <code>
/// P(z &gt; x) = (1 + x²/ν)^(−ν/2) F(s) / (2 F(0))       E[z; z &gt; x] = r² f(x) / (ν − 1)
/// </code>
/// F is t times a polynomial in t = 1 / (1 + k s), within 2e-6 for every ν if k = √(1 + ν/16). The polynomial is fitted for each ν.
/// </summary>
internal readonly struct StudentTTail<V> : IErrorTail<V>
    where V : unmanaged, ILanes<V>
{
    private const int Terms = 8;

    // Keeps x² a float. The power of 1 + x²/ν is at its floor long before.
    private const float Farthest = 1e15f;

    private readonly Coefficients _polynomial;
    private readonly V _nu, _inverseNu, _exponent, _k, _densityFactor, _meanFactor;

    /// <summary>The tail at <paramref name="nu"/> degrees of freedom, where the density at zero is <paramref name="peak"/>.</summary>
    public StudentTTail(double nu, double peak)
    {
        float k = (float)Math.Sqrt(1 + (nu / 16));
        _nu = (float)nu;
        _inverseNu = (float)(1 / nu);
        _exponent = (float)(-nu / 2 / Math.Log(2));
        _k = k;
        _densityFactor = (float)(peak * Math.Sqrt(nu));
        _meanFactor = (float)(peak * Math.Sqrt(nu) / (nu - 1));
        Span<double> coefficients = stackalloc double[Terms];
        Interpolate(nu, k, coefficients);
        for (int i = 0; i < Terms; i++)
        {
            _polynomial[i] = (float)coefficients[i];
        }
    }

    /// <summary>log(1 + <paramref name="ratio"/>), which keeps its digits for the small x²/ν of a large ν.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V LogOnePlus(V ratio) => LaneMath.Log(ratio + 1f, ratio, ratio + 2f);

    // The law is symmetric, so the sign plays no part.
    [MethodImpl(AggressiveInlining)]
    public V Tail(V loss, V inverseScale, float sign, out V density, out V excess)
    {
        V x = loss * inverseScale;
        V size = V.Min(LaneMath.Abs(x), Farthest);
        V square = size * size;
        V power = LaneMath.Exp2(LogOnePlus(square * _inverseNu) * _exponent);
        V r = V.Sqrt(square + _nu);
        V t = r / V.MultiplyAdd(_k, size, r);
        V p = V.MultiplyAdd(V.MultiplyAdd(V.MultiplyAdd(_polynomial[7], t, _polynomial[6]), t, _polynomial[5]), t, _polynomial[4]);
        p = V.MultiplyAdd(V.MultiplyAdd(V.MultiplyAdd(p, t, _polynomial[3]), t, _polynomial[2]), t, _polynomial[1]);
        V tail = V.MultiplyAdd(p, t, _polynomial[0]) * t * power;
        density = _densityFactor / r * power;

        // By symmetry, E max(z − x, 0) = E max(z − |x|, 0) − min(x, 0).
        excess = V.MultiplyAdd(_meanFactor * r, power, -V.MultiplyAdd(size, tail, V.Min(x, 0f)));
        return V.Select(V.LessThan(x, 0f), 1f - tail, tail);
    }

    /// <summary>Writes the coefficients, by rising powers of t, of the polynomial that is F(s) / (2 F(0) t) at Chebyshev's nodes.</summary>
    private static void Interpolate(double nu, double k, Span<double> coefficients)
    {
        Span<double> nodes = stackalloc double[Terms];
        double least = 1 / (1 + k);
        double atZero = Hypergeometric(nu, 0);
        for (int i = 0; i < Terms; i++)
        {
            double t = double.Lerp(least, 1, (1 + double.CosPi((i + 0.5) / Terms)) / 2);
            nodes[i] = t;
            coefficients[i] = Hypergeometric(nu, ((1 / t) - 1) / k) / (2 * atZero * t);
        }

        // Newton's divided differences, and then his form multiplied out (Björck and Pereyra, 1970).
        for (int order = 1; order < Terms; order++)
        {
            for (int i = Terms - 1; i >= order; i--)
            {
                coefficients[i] = (coefficients[i] - coefficients[i - 1]) / (nodes[i] - nodes[i - order]);
            }
        }

        for (int order = Terms - 2; order >= 0; order--)
        {
            for (int i = order; i < Terms - 1; i++)
            {
                coefficients[i] -= nodes[order] * coefficients[i + 1];
            }
        }
    }

    /// <summary>F(s), by its series. The terms are positive and fall for s ≥ 0.</summary>
    private static double Hypergeometric(double nu, double s)
    {
        double sum = 1;
        double term = 1;
        for (int n = 0; term > 1e-14; n++)
        {
            term *= (nu + n) * (1 - s) / (nu + 2 + (2 * n));
            sum += term;
        }

        return sum;
    }

    [InlineArray(Terms)]
    private struct Coefficients
    {
        private V _first;
    }
}
