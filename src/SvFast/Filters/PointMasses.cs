using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Filters;

/// <summary>
/// A law of the log variance h as weighted points, on a grid or as particles. The return is then a scale mixture of normals.
/// </summary>
internal abstract class PointMasses
{
    /// <summary>The points are h less this, so that floats suffice in any units.</summary>
    public double Centre { get; set; }

    /// <summary>The sum of the weights.</summary>
    public double Total { get; protected set; }

    /// <summary>E exp h, the variance of the return.</summary>
    public double Variance { get; protected set; }

    public abstract ReadOnlySpan<float> EachOffset { get; }

    public abstract ReadOnlySpan<float> EachWeight { get; }

    /// <summary>exp x, kept well inside the range of a double so that no absurd return can turn a result into NaN.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double BoundedExp(double x) => Math.Exp(Math.Clamp(x, -600, 600));

    /// <summary>E exp(<paramref name="slope"/> (h − <see cref="Centre"/>)).</summary>
    public abstract double MeanExp(double slope);

    public abstract LossTail Tail(double loss);
}

internal sealed class PointMasses<V>(int capacity) : PointMasses
    where V : unmanaged, ILanes<V>
{
    private readonly AlignedBuffer<V> _offsets = new(capacity), _weights = new(capacity), _inverseScales = new(capacity);
    private double _unit;

    /// <summary>The number of vectors in use.</summary>
    public int Count { get; set; }

    public Span<V> Offsets
    {
        [MethodImpl(AggressiveInlining)]
        get => _offsets.Span[..Count];
    }

    public Span<V> Weights
    {
        [MethodImpl(AggressiveInlining)]
        get => _weights.Span[..Count];
    }

    public override ReadOnlySpan<float> EachOffset => Lanes.Floats(Offsets);

    public override ReadOnlySpan<float> EachWeight => Lanes.Floats(Weights);

    /// <summary>Works out what the queries need, once the points and weights are in place.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Seal()
    {
        Span<V> offsets = Offsets, weights = Weights, inverseScales = _inverseScales.Span;
        V total = 0f, variance = 0f;
        for (int i = 0; i < offsets.Length; i++)
        {
            // Half the exponential's range, so that the square stays within it.
            V exponent = V.Max(V.Min(offsets[i] * (-LaneMath.Log2E / 2), LaneMath.ExponentLimit / 2), -LaneMath.ExponentLimit / 2);
            V inverse = inverseScales[i] = LaneMath.Exp2(exponent);
            total += weights[i];
            variance += weights[i] / (inverse * inverse);
        }

        (Total, _unit) = (Lanes.Sum(total), Math.Sqrt(BoundedExp(Centre)));
        Variance = _unit * _unit * Lanes.Sum(variance) / Total;
    }

    public override double MeanExp(double slope)
    {
        Span<V> offsets = Offsets, weights = Weights;
        V sum = 0f;
        for (int i = 0; i < offsets.Length; i++)
        {
            sum = V.MultiplyAdd(weights[i], LaneMath.Exp2(offsets[i] * (float)(slope * LaneMath.Log2E)), sum);
        }

        return Lanes.Sum(sum) / Total;
    }

    [MethodImpl(AggressiveOptimization)]
    public override LossTail Tail(double loss) => LossTail.OfMixture<V>(loss, Weights, _inverseScales.Span, [], 1, _unit, Total);
}
