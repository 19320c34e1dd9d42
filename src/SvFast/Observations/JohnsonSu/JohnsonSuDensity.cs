using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Observations;

/// <summary>
/// Johnson's SU law, in the letters of <see cref="JohnsonSuShape"/>. With d = Scale z + Offset and w = sinh s + d,
/// <code>
/// τε = asinh w − s = 2 atanh(d / (√(1 + w²) + cosh s))       f(z) = φ(ε) Scale / (τ √(1 + w²))
/// E[z; ε &gt; e] = √ω (exp(s) P(e − τ &lt; ε &lt; e) + exp(−s) P(e &lt; ε &lt; e + τ)) / (2 Scale)
/// </code>
/// The second form of τε keeps its digits as τ nears zero.
/// </summary>
internal struct JohnsonSuDensity<V> : IErrorDensity<V>
    where V : unmanaged, ILanes<V>
{
    // Below this τ, a difference of normal tails that are τ apart has too few digits, and a series takes its place.
    private const float SeriesBelow = 0.25f;

    private V _scale, _offset, _sinhSkew, _coshSkew, _expSkew, _expMinusSkew, _inverseTail, _constant;
    private V _tail, _partialMeanFactor;

    // Tails are asked for only where every lane has the same parameters.
    private bool _usesSeries;

    public void Set(int lane, in SvParameters parameters)
    {
        JohnsonSuShape shape = new(parameters);
        double tail = parameters.Tail;
        double expSkew = Math.Exp(parameters.Skew);
        Lanes.At(ref _scale, lane) = (float)shape.Scale;
        Lanes.At(ref _offset, lane) = (float)shape.Offset;
        Lanes.At(ref _sinhSkew, lane) = (float)shape.SinhSkew;
        Lanes.At(ref _coshSkew, lane) = (float)(expSkew - shape.SinhSkew);
        Lanes.At(ref _expSkew, lane) = (float)expSkew;
        Lanes.At(ref _expMinusSkew, lane) = (float)(1 / expSkew);
        Lanes.At(ref _inverseTail, lane) = (float)(1 / tail);
        Lanes.At(ref _constant, lane) = (float)(2 * Math.Log(tail / shape.Scale));
        Lanes.At(ref _tail, lane) = (float)tail;
        Lanes.At(ref _partialMeanFactor, lane) = (float)(shape.RootOmega / (2 * shape.Scale));
        _usesSeries = tail < SeriesBelow;
    }

    [MethodImpl(AggressiveInlining)]
    public readonly V Deviance(V z, V logVariance, out V shock)
    {
        V epsilon = Shock(z, out V cosh);
        shock = epsilon;
        return V.MultiplyAdd(epsilon, epsilon, V.MultiplyAdd(LaneMath.Log(cosh), 2f, logVariance + _constant));
    }

    // The loss has the same law, with the shock −sign ε and the skew −sign s.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public readonly V Tail(V loss, V inverseScale, float sign, out V density, out V excess)
    {
        V x = loss * inverseScale;
        V e = Shock(x * -sign, out V cosh) * -sign;
        V tail = LaneMath.NormalTail(e, out V normalDensity);
        V below;
        V above;
        if (_usesSeries)
        {
            BandsBySeries(e, normalDensity, out below, out above);
        }
        else
        {
            BandsByDifference(e, tail, out below, out above);
        }

        V bands = sign < 0 ? V.MultiplyAdd(_expSkew, below, _expMinusSkew * above) : V.MultiplyAdd(_expMinusSkew, below, _expSkew * above);
        density = normalDensity * _scale * _inverseTail / cosh;
        excess = V.MultiplyAdd(_partialMeanFactor, bands, -x * tail);
        return tail;
    }

    /// <summary>ε, and cosh(τε + s). With w's sign taken out, √(1 + w²) + |w| has no cancellation.</summary>
    [MethodImpl(AggressiveInlining)]
    private readonly V Shock(V z, out V cosh)
    {
        V d = V.MultiplyAdd(z, _scale, _offset);
        V w = d + _sinhSkew;
        V signBit = w & -0f;
        V root = V.Sqrt(V.MultiplyAdd(w, w, 1f));
        V power = (root + (w ^ signBit)) * V.Select(V.LessThanInt(w, V.Int(0)), _expSkew, _expMinusSkew);
        cosh = root;
        return LaneMath.Log(power, d ^ signBit, root + _coshSkew) * (_inverseTail ^ signBit);
    }

    /// <summary>P(e − τ &lt; ε &lt; e) and P(e &lt; ε &lt; e + τ).</summary>
    [MethodImpl(AggressiveInlining)]
    private readonly void BandsByDifference(V e, V tail, out V below, out V above)
    {
        below = LaneMath.NormalTail(e - _tail, out _) - tail;
        above = tail - LaneMath.NormalTail(e + _tail, out _);
    }

    /// <summary>
    /// The same as τ φ(e) Σ (±1)ᵏ T(k) / (k + 1), where T(k) = τᵏ He(k, e) / k! follows the recurrence of the Hermite polynomials.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private readonly void BandsBySeries(V e, V normalDensity, out V below, out V above)
    {
        // Beyond this the normal density is at its floor.
        const float Farthest = 9;
        const int Terms = 10;
        V slope = LaneMath.Clamp(e, Farthest) * _tail;
        V square = -_tail * _tail;
        V evenTerm = 1f;
        V oddTerm = slope;
        V evenSum = 1f;
        V oddSum = slope * 0.5f;
        for (int k = 2; k < Terms; k += 2)
        {
            evenTerm = V.MultiplyAdd(slope, oddTerm, square * evenTerm) * (1f / k);
            oddTerm = V.MultiplyAdd(slope, evenTerm, square * oddTerm) * (1f / (k + 1));
            evenSum = V.MultiplyAdd(evenTerm, 1f / (k + 1), evenSum);
            oddSum = V.MultiplyAdd(oddTerm, 1f / (k + 2), oddSum);
        }

        below = (evenSum + oddSum) * (_tail * normalDensity);
        above = (evenSum - oddSum) * (_tail * normalDensity);
    }
}
