using System.Runtime.CompilerServices;
using MathNet.Numerics;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Observations;

/// <summary>
/// Student's t for the filters, in closed form. Given z, 1/λ is gamma with shape (ν + 1) / 2 and rate (ν + z²) / 2, so
/// <code>ε = χ z / √(ν + z²)</code>
/// where χ has the chi law with ν + 1 degrees of freedom whatever z is. As in <see cref="BranchedKernel{V}"/>, that law is replaced by the
/// two-point law with the same first three moments, which here is found once.
/// </summary>
internal sealed class StudentTKernel<V> : ErrorKernel<V>
    where V : unmanaged, ILanes<V>
{
    private readonly AlignedBuffer<(V, V)> _alternatives;
    private readonly StudentTTail<V> _tail;
    private readonly float _nu, _logConstant, _lowerChi, _upperChi, _upperProbability;

    public StudentTKernel(in SvParameters parameters, int capacity)
        : base(capacity)
    {
        // From the rounded ν, since each day multiplies the constant's error.
        _nu = (float)parameters.Nu;
        double nu = _nu;
        double logPeak = SpecialFunctions.GammaLn((nu + 1) / 2) - SpecialFunctions.GammaLn(nu / 2) - (Math.Log(Math.PI * nu) / 2);
        _logConstant = (float)((logPeak + Constants.LogSqrt2Pi) * Constants.Log2E);
        _tail = new(nu, Math.Exp(logPeak));
        _alternatives = new(parameters.SquaredLeverage > 0 ? capacity : 0);

        // E χ = √2 Γ(ν/2 + 1) / Γ((ν + 1) / 2), and the third central moment is E χ (1 − 2 variance).
        double mean = Math.Sqrt(nu / Math.Tau) * Math.Exp(-logPeak);
        double variance = nu + 1 - (mean * mean);
        double shift = mean * (1 - (2 * variance)) / (2 * variance);
        double halfWidth = Math.Sqrt((shift * shift) + variance);
        _lowerChi = (float)(Alternatives.IsEmpty ? mean : mean + shift - halfWidth);
        _upperChi = (float)(mean + shift + halfWidth);
        _upperProbability = (float)((1 - (shift / halfWidth)) / 2);
    }

    public override Span<(V Shock, V Probability)> Alternatives => _alternatives.Span;

    [MethodImpl(AggressiveOptimization)]
    public override float AddLikelihood(ReadOnlySpan<V> points, double logSize, float sign, Span<V> logWeights)
    {
        AssertFits(points, logWeights);
        Span<V> shocks = Shocks;
        Span<(V Shock, V Probability)> alternatives = Alternatives;
        V nu = _nu;
        V exponent = (float)((_nu + 1.0) * -Constants.Log2E / 2);
        V largest = float.MinValue;
        for (int i = 0; i < points.Length; i++)
        {
            V size = StandardisedSize(points[i], logSize);
            V square = size * size;
            V logDensity = V.MultiplyAdd(StudentTTail<V>.LogOnePlus(square / nu), exponent, _logConstant);
            logWeights[i] += V.MultiplyAdd(points[i], -LaneMath.Log2E / 2, logDensity);
            largest = V.Max(largest, logWeights[i]);
            V perChi = size * sign / V.Sqrt(square + nu);
            shocks[i] = perChi * _lowerChi;
            if (!alternatives.IsEmpty)
            {
                alternatives[i] = (perChi * _upperChi, _upperProbability);
            }
        }

        return Lanes.Max(largest);
    }

    [MethodImpl(AggressiveOptimization)]
    public override LossTail Tail(double loss, float sign, in ScaledPoints<V> points) => LossTail.Of(_tail, loss, sign, points, []);
}
