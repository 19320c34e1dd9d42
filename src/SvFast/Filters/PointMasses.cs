using System.Runtime.CompilerServices;
using SvFast.Models;
using SvFast.Observations;
using SvFast.Simd;
using SvFast.States;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Filters;

/// <summary>A law of the state as weighted points, on a grid or as particles, and the law of the return that follows from it.</summary>
internal abstract class PointMasses
{
    /// <summary>The points are the state less this, so that floats suffice in any units.</summary>
    public double Centre { get; set; }

    /// <summary>The sum of the weights.</summary>
    public double Total { get; protected set; }

    /// <summary>E exp h. Under a nonlinear link that can be infinite, so there it is that of a normal h with the same moments.</summary>
    public double SquaredScale { get; protected set; }

    /// <summary>The mean of the return, before any mean equation.</summary>
    public double Mean { get; protected set; }

    /// <summary>The variance of the return.</summary>
    public double Variance { get; protected set; }

    public abstract ReadOnlySpan<float> FlatOffsets { get; }

    /// <summary>The weights, less those of states that cannot give a return.</summary>
    public abstract ReadOnlySpan<float> FlatWeights { get; }

    /// <summary>exp x, kept well inside the range of a double so that no absurd return can turn a result into NaN.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double BoundedExp(double x) => Math.Exp(Math.Clamp(x, -600, 600));

    /// <summary>E exp(<paramref name="slope"/> (state − <see cref="Centre"/>)).</summary>
    public abstract double MeanExp(double slope);

    public abstract LossTail Tail(double loss, bool mirrored);
}

internal sealed class PointMasses<V>(FixedModel model, int capacity, PointLink<V> link, ErrorKernel<V> errors) : PointMasses
    where V : unmanaged, ILanes<V>
{
    private readonly AlignedBuffer<V> _offsets = new(capacity), _weights = new(capacity), _inverseScales = new(capacity);
    private readonly AlignedBuffer<V> _validWeights = new(model.State.IsLinear ? 0 : capacity);
    private readonly bool _isLinear = model.State.IsLinear;
    private double _unit, _validTotal;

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

    public override ReadOnlySpan<float> FlatOffsets => Lanes.Floats(Offsets);

    public override ReadOnlySpan<float> FlatWeights => Lanes.Floats(ValidWeights);

    private Span<V> ValidWeights
    {
        [MethodImpl(AggressiveInlining)]
        get => _isLinear ? Weights : _validWeights.Span[..Count];
    }

    /// <summary>Computes the moments and the inverse scales, once the points and weights are in place.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void ComputeMoments()
    {
        // Half the exponential's range, so that the square stays within it.
        const float Widest = LaneMath.ExponentLimit / 2;
        ReadOnlySpan<V> points = link.Apply(Centre, Offsets, out double centre);
        double? matched = _isLinear ? null : DropOutside(points);
        Span<V> weights = ValidWeights;
        Span<V> inverseScales = _inverseScales.Span;
        V total = 0f;
        V scales = 0f;
        V squares = 0f;
        V least = -link.MaxLog2Volatility;
        for (int i = 0; i < points.Length; i++)
        {
            V inverseScale = LaneMath.Exp2(V.Max(V.Min(points[i] * (-LaneMath.Log2E / 2), Widest), least));
            inverseScales[i] = inverseScale;
            V scale = 1f / inverseScale;
            total += weights[i];
            scales = V.MultiplyAdd(weights[i], scale, scales);
            squares = V.MultiplyAdd(weights[i] * scale, scale, squares);
        }

        _validTotal = Lanes.Sum(total);
        _unit = Math.Sqrt(BoundedExp(centre));
        Total = matched is null ? _validTotal : Total;
        SquaredScale = _unit * _unit * (matched ?? (Lanes.Sum(squares) / _validTotal));
        double beta = model.Parameters.Beta;
        Mean = beta == 0 ? 0 : beta * _unit * Lanes.Sum(scales) / _validTotal;
        Variance = (SquaredScale * model.ErrorVariance) + Math.Max(0, (beta * beta * SquaredScale) - (Mean * Mean));
    }

    public override double MeanExp(double slope)
    {
        Span<V> offsets = Offsets;
        Span<V> weights = Weights;
        V sum = 0f;
        for (int i = 0; i < offsets.Length; i++)
        {
            sum = V.MultiplyAdd(weights[i], LaneMath.Exp2(offsets[i] * (float)(slope * LaneMath.Log2E)), sum);
        }

        return Lanes.Sum(sum) / Total;
    }

    [MethodImpl(AggressiveOptimization)]
    public override LossTail Tail(double loss, bool mirrored) =>
        errors.Tail(loss, mirrored ? -1 : 1, new(ValidWeights, _inverseScales.Span, _unit, _validTotal));

    /// <summary>
    /// Sets the total and the weights within the link's range, and returns E exp x for a normal x with those points' moments.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private double DropOutside(ReadOnlySpan<V> points)
    {
        Span<V> weights = Weights;
        Span<V> validWeights = ValidWeights;
        V total = 0f, validTotal = 0f, sum = 0f, squares = 0f;
        for (int i = 0; i < points.Length; i++)
        {
            // Not quite zero, in case no point is left.
            V inside = V.LessThan(points[i], PointLink<V>.Outside);
            V x = points[i] & inside;
            V weight = weights[i] * V.Select(inside, 1f, 1e-15f);
            validWeights[i] = weight;
            total += weights[i];
            validTotal += weight;
            sum = V.MultiplyAdd(weight, x, sum);
            squares = V.MultiplyAdd(weight * x, x, squares);
        }

        Total = Lanes.Sum(total);
        double mean = Lanes.Sum(sum) / Lanes.Sum(validTotal);
        return Math.Exp(Math.Clamp(mean + (((Lanes.Sum(squares) / Lanes.Sum(validTotal)) - (mean * mean)) / 2), -40, 40));
    }
}
