using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Samplers;

/// <summary>
/// The proposal for the parameters: a triangular map (Marzouk, Moselhy, Parno and Spantini, 2016) that follows a skewed, curved posterior.
/// A point is mode + root x, and each x(k) comes from the earlier ones and from z(k) of the <see cref="ReferenceLaw"/>:
/// <code>
/// x(k) = location + exp(log scale) sinh((asinh z(k) + skew) / exp(log tail))        Jones and Pewsey (2009)
/// location  = a + Σ b(j) x(j) + Σ c(j) √(4 + x(j)²) less its value at zero
/// log scale = s + Σ d(j) x(j) / √(1 + x(j)²/16)
/// </code>
/// With all coefficients at zero, it is the normal approximation at the mode. The terms grow no faster than x, so no tail is cut short.
/// </summary>
internal sealed class TransportMap
{
    // The coefficients of a coordinate: its own four, and then b, c and d for each earlier coordinate.
    private const int Location = 0, LogScale = 1, Skew = 2, LogTail = 3, Own = 4, PerEarlier = 3;

    // Later coordinates are coefficients of a mean, which are close to normal. They depend on earlier ones through the root alone.
    private const int MostDependent = 12;

    private readonly double[] _mode;
    private readonly SquareMatrix _root;
    private readonly ReferenceLaw _reference;
    private readonly double[] _coefficients, _tails;
    private readonly double _logRootDeterminant;

    /// <summary>The normal approximation, widened by a factor.</summary>
    public TransportMap(double[] mode, SquareMatrix root, double widening)
        : this(mode, root, new double[OffsetOf(mode.Length)])
    {
        for (int k = 0; k < Dimension; k++)
        {
            _coefficients[OffsetOf(k) + LogScale] = Math.Log(widening);
        }
    }

    private TransportMap(double[] mode, SquareMatrix root, double[] coefficients)
    {
        _mode = mode;
        _root = root;
        _coefficients = coefficients;
        _reference = new ReferenceLaw(mode.Length);
        _tails = new double[mode.Length];
        for (int k = 0; k < mode.Length; k++)
        {
            _tails[k] = Math.Exp(coefficients[OffsetOf(k) + LogTail]);
            _logRootDeterminant += Math.Log(root[k, k]);
        }
    }

    public int Dimension => _mode.Length;

    public ReadOnlySpan<double> Coefficients => _coefficients;

    public TransportMap With(double[] coefficients) => new(_mode, _root, coefficients);

    /// <summary>Draws x, and returns the log density of the point that it stands for.</summary>
    [MethodImpl(AggressiveOptimization)]
    public double Draw(RandomStream random, Span<double> x)
    {
        Span<Terms> terms = stackalloc Terms[x.Length];
        double logDensity = _reference.Draw(random, x) - _logRootDeterminant;
        double slopes = 1;
        for (int k = 0; k < x.Length; k++)
        {
            ReadOnlySpan<double> own = CoefficientsOf(k);
            (double location, double logScale) = Conditional(own, terms);
            double coshIn = Math.Sqrt(1 + (x[k] * x[k]));
            (double sinh, double cosh) = SinhCosh((Asinh(x[k], coshIn) + own[Skew]) / _tails[k]);
            x[k] = location + (Math.Exp(logScale) * sinh);
            terms[k] = new Terms(x[k]);
            logDensity -= logScale;
            slopes *= _tails[k] * coshIn / cosh;
        }

        return logDensity + Math.Log(slopes);
    }

    /// <summary>Writes mode + root x.</summary>
    public void ToPoint(ReadOnlySpan<double> x, Span<double> point)
    {
        _mode.CopyTo(point);
        _root.AddProduct(x, point);
    }

    /// <summary>
    /// The log density that <see cref="Draw"/> gives for x, with its gradient by the coefficients if there is room for it.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public double LogDensity(ReadOnlySpan<double> x, Span<double> gradient)
    {
        Span<Terms> terms = stackalloc Terms[x.Length];
        Span<Inverse> inverses = stackalloc Inverse[x.Length];
        double logDensity = -_logRootDeterminant;
        double slopes = 1;
        double squaredLength = 0;
        for (int k = 0; k < x.Length; k++)
        {
            ReadOnlySpan<double> own = CoefficientsOf(k);
            (double location, double logScale) = Conditional(own, terms);
            ref Inverse inverse = ref inverses[k];
            inverse.InverseScale = Math.Exp(-logScale);
            inverse.Residual = (x[k] - location) * inverse.InverseScale;
            inverse.CoshOut = Math.Sqrt(1 + (inverse.Residual * inverse.Residual));
            inverse.Angle = _tails[k] * Asinh(inverse.Residual, inverse.CoshOut);
            (inverse.Z, inverse.CoshIn) = SinhCosh(inverse.Angle - own[Skew]);
            terms[k] = new Terms(x[k]);
            logDensity -= logScale;
            slopes *= _tails[k] * inverse.CoshIn / inverse.CoshOut;
            squaredLength += inverse.Z * inverse.Z;
        }

        logDensity += Math.Log(slopes) + _reference.LogDensity(squaredLength, out double precision);
        for (int k = 0; !gradient.IsEmpty && k < x.Length; k++)
        {
            Differentiate(inverses[k], _tails[k], precision, terms, gradient[OffsetOf(k)..OffsetOf(k + 1)]);
        }

        return logDensity;
    }

    /// <summary>Writes the derivatives of the log density by one coordinate's coefficients.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Differentiate(in Inverse inverse, double tail, double precision, ReadOnlySpan<Terms> terms, Span<double> gradient)
    {
        double byAngle = (inverse.Z / inverse.CoshIn) - (precision * inverse.Z * inverse.CoshIn);
        double byResidual = ((byAngle * tail) - (inverse.Residual / inverse.CoshOut)) / inverse.CoshOut;
        double byLocation = -byResidual * inverse.InverseScale;
        double byLogScale = -(byResidual * inverse.Residual) - 1;
        gradient[Location] = byLocation;
        gradient[LogScale] = byLogScale;
        gradient[Skew] = -byAngle;
        gradient[LogTail] = (byAngle * inverse.Angle) + 1;
        for (int j = 0, i = Own; i < gradient.Length; j++, i += PerEarlier)
        {
            gradient[i] = byLocation * terms[j].Linear;
            gradient[i + 1] = byLocation * terms[j].Even;
            gradient[i + 2] = byLogScale * terms[j].Bounded;
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static (double Location, double LogScale) Conditional(ReadOnlySpan<double> own, ReadOnlySpan<Terms> terms)
    {
        double location = own[Location];
        double logScale = own[LogScale];
        for (int j = 0, i = Own; i < own.Length; j++, i += PerEarlier)
        {
            location += (own[i] * terms[j].Linear) + (own[i + 1] * terms[j].Even);
            logScale += own[i + 2] * terms[j].Bounded;
        }

        return (location, logScale);
    }

    [MethodImpl(AggressiveInlining)]
    private static int OffsetOf(int coordinate)
    {
        int dependent = Math.Min(coordinate, MostDependent);
        return (Own * coordinate) + (PerEarlier * dependent * (dependent - 1) / 2);
    }

    [MethodImpl(AggressiveInlining)]
    private static double Asinh(double sinh, double cosh) => Math.CopySign(Math.Log(Math.Abs(sinh) + cosh), sinh);

    [MethodImpl(AggressiveInlining)]
    private static (double Sinh, double Cosh) SinhCosh(double angle)
    {
        double rising = Math.Exp(angle) / 2;
        double falling = 0.25 / rising;
        return (rising - falling, rising + falling);
    }

    [MethodImpl(AggressiveInlining)]
    private ReadOnlySpan<double> CoefficientsOf(int coordinate) => _coefficients.AsSpan(OffsetOf(coordinate)..OffsetOf(coordinate + 1));

    /// <summary>What b, c and d multiply, for one coordinate.</summary>
    private readonly struct Terms(double x)
    {
        public readonly double Linear = x, Even = Math.Sqrt(4 + (x * x)) - 2, Bounded = x / Math.Sqrt(1 + (x * x / 16));
    }

    /// <summary>The steps from one x(k) back to its z(k).</summary>
    private struct Inverse
    {
        public double InverseScale, Residual, CoshOut, Angle, Z, CoshIn;
    }
}
