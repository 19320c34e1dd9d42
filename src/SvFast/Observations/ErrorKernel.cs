using System.Diagnostics;
using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Observations;

/// <summary>The law of a return given its log variance, as the filters need it. The points are x = h − centre.</summary>
internal abstract class ErrorKernel<V>(int capacity)
    where V : unmanaged, ILanes<V>
{
    private readonly AlignedBuffer<V> _shocks = new(capacity);

    /// <summary>The shock ε that moves the state, at each point of the last <see cref="AddLikelihood"/>.</summary>
    public Span<V> Shocks
    {
        [MethodImpl(AggressiveInlining)]
        get => _shocks.Span;
    }

    /// <summary>
    /// A second value of ε at each point, with its probability. Empty if the return and h determine ε, or there is no leverage.
    /// </summary>
    public virtual Span<(V Shock, V Probability)> Alternatives => [];

    /// <summary>
    /// Adds log₂(p(y | h) √2π exp(centre/2)) to each point's log weight, and returns the largest log weight. <paramref name="logSize"/> is
    /// log |y| − centre/2, and <paramref name="sign"/> is the sign of y.
    /// </summary>
    public abstract float AddLikelihood(ReadOnlySpan<V> points, double logSize, float sign, Span<V> logWeights);

    /// <summary>The tail of the loss or, with a <paramref name="sign"/> of −1, of the gain.</summary>
    public abstract LossTail Tail(double loss, float sign, in ScaledPoints<V> points);

    [Conditional("DEBUG")]
    protected void AssertFits(ReadOnlySpan<V> points, ReadOnlySpan<V> logWeights)
    {
        Debug.Assert(points.Length <= Shocks.Length, "The points exceed the kernel's capacity.");
        Debug.Assert(points.Length <= logWeights.Length, "Every point needs a log weight.");
    }

    /// <summary>|y| exp(−h/2).</summary>
    [MethodImpl(AggressiveInlining)]
    public static V StandardisedSize(V point, double logSize) =>
        LaneMath.Exp2(V.MultiplyAdd(point, -LaneMath.Log2E / 2, (float)(logSize * LaneMath.Log2E)));
}

/// <summary>Weighted values of a return's scale, in multiples of <see cref="Unit"/>.</summary>
internal readonly ref struct ScaledPoints<V>(ReadOnlySpan<V> weights, ReadOnlySpan<V> inverseScales, double unit, double total)
    where V : unmanaged, ILanes<V>
{
    public ReadOnlySpan<V> Weights { get; } = weights;

    public ReadOnlySpan<V> InverseScales { get; } = inverseScales;

    public double Unit { get; init; } = unit;

    /// <summary>The sum of the weights.</summary>
    public double Total { get; } = total;

    /// <summary>A loss in multiples of the unit, kept within what single precision can scale.</summary>
    [MethodImpl(AggressiveInlining)]
    public float InUnits(double loss) => (float)Math.Clamp(loss / Unit, -1e15, 1e15);
}
