using System.Runtime.CompilerServices;
using SvFast.Parameters;
using SvFast.Simd;

namespace SvFast.Observations;

/// <summary>The likelihood of a day's measure given its return, as the filters need it. The points are x = h − centre.</summary>
internal sealed class MeasureKernel<V>
    where V : unmanaged, ILanes<V>
{
    // Only a point with negligible weight can have a noise this large. The bound keeps sums of its square finite.
    private const float LargestNoise = 1e12f;

    private readonly MeasureTerms<V> _terms;
    private readonly AlignedBuffer<V> _noises;
    private readonly double _level;

    public MeasureKernel(in SvParameters parameters, int capacity)
    {
        MeasureTerms<V> terms = default;
        for (int lane = 0; lane < V.Count; lane++)
        {
            terms.Set(lane, parameters);
        }

        _terms = terms;
        _noises = new AlignedBuffer<V>(capacity);
        _level = MeasureTerms<V>.Level(parameters);
        LogConstant = -Math.Log(parameters[Parameter.MeasureNoise] * Math.Sqrt(Math.Tau));
    }

    /// <summary>What <see cref="AddLikelihood"/> leaves out, in nats.</summary>
    public double LogConstant { get; }

    /// <summary>Adds log₂ exp(−u²/2) to each point's log weight, and returns the largest log weight.</summary>
    /// <param name="points">The points.</param>
    /// <param name="shocks">The return's ε at each.</param>
    /// <param name="logSize">log |y| − centre/2.</param>
    /// <param name="logMeasure">The log measure less the centre.</param>
    /// <param name="logWeights">The log weights, in bits.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float AddLikelihood(ReadOnlySpan<V> points, ReadOnlySpan<V> shocks, double logSize, double logMeasure, Span<V> logWeights)
    {
        Span<V> noises = _noises.Span;
        MeasureTerms<V> terms = _terms;
        V excess = (float)(logMeasure - _level);
        V largest = float.MinValue;
        for (int i = 0; i < points.Length; i++)
        {
            V size = ErrorKernel<V>.StandardisedSize(points[i], logSize);
            V noise = LaneMath.Clamp(terms.Noise(excess - points[i], size, shocks[i]), LargestNoise);
            noises[i] = noise;
            logWeights[i] = V.MultiplyAdd(noise * noise, -LaneMath.Log2E / 2, logWeights[i]);
            largest = V.Max(largest, logWeights[i]);
        }

        return Lanes.Max(largest);
    }

    /// <summary>
    /// The last log measure less its mean, over its standard deviation, where the points had these weights before it was seen. That is
    /// E u / √(1 + Var u).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Residual(ReadOnlySpan<V> weights)
    {
        Span<V> noises = _noises.Span;
        V total = 0f;
        V sum = 0f;
        for (int i = 0; i < weights.Length; i++)
        {
            total += weights[i];
            sum = V.MultiplyAdd(weights[i], noises[i], sum);
        }

        double mass = Lanes.Sum(total);
        double mean = Lanes.Sum(sum) / mass;
        V squares = 0f;
        for (int i = 0; i < weights.Length; i++)
        {
            V distance = noises[i] - (float)mean;
            squares = V.MultiplyAdd(weights[i] * distance, distance, squares);
        }

        return mean / Math.Sqrt(1 + (Lanes.Sum(squares) / mass));
    }
}
