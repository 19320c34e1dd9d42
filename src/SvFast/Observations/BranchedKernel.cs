using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Observations;

/// <summary>
/// Errors whose density is a finite sum of terms, or branches: mixture components or quadrature nodes. Each branch has its own shock ε. The
/// law of ε given the return is narrow, and the state's normal noise smooths it, so it is replaced by the two-point law with the same mean,
/// variance and third central moment:
/// <code>
/// shift = third moment / (2 variance)       halfWidth = √(shift² + variance)
/// ε = mean + shift ± halfWidth,             with probability (1 ∓ shift / halfWidth) / 2
/// </code>
/// </summary>
internal abstract class BranchedKernel<V>(in SvParameters parameters, int branches, int capacity) : ErrorKernel<V>(capacity)
    where V : unmanaged, ILanes<V>
{
    /// <summary>Added to a weighted sum of squares, so that the moments of an ε that has no spread can be divided by it.</summary>
    protected const float LeastSquares = 1e-12f;

    private readonly AlignedBuffer<Branch> _branches = new(branches);
    private readonly AlignedBuffer<(V, V)> _alternatives = new(parameters.SquaredLeverage > 0 ? capacity : 0);

    public sealed override Span<(V Shock, V Probability)> Alternatives => _alternatives.Span;

    [MethodImpl(AggressiveOptimization)]
    public sealed override float AddLikelihood(ReadOnlySpan<V> points, double logSize, float sign, Span<V> logWeights)
    {
        // Bounds a branch's |ε|, so that its fourth power is a float.
        const float LargestShock = 1e6f;
        AssertFits(points, logWeights);
        Span<Branch> branches = _branches.Span;
        bool hasAlternatives = !Alternatives.IsEmpty;
        V largest = float.MinValue;
        for (int i = 0; i < points.Length; i++)
        {
            V common = WriteBranches(points[i], logSize, branches);
            V peak = float.MinValue;
            V total = 0f;
            V mean = 0f;
            foreach (ref Branch branch in branches)
            {
                peak = V.Max(peak, branch.Weight);
            }

            foreach (ref Branch branch in branches)
            {
                V weight = LaneMath.Exp2OfNegative((branch.Weight - peak) * LaneMath.Log2E);
                V shock = V.Max(V.Min(branch.AbsoluteShock, LargestShock), -LargestShock);
                branch.Weight = weight;
                branch.AbsoluteShock = shock;
                total += weight;
                mean = V.MultiplyAdd(weight, shock, mean);
            }

            V logWeight = V.MultiplyAdd(common + peak + LaneMath.Log(total), LaneMath.Log2E, logWeights[i]);
            logWeights[i] = logWeight;
            largest = V.Max(largest, logWeight);
            mean /= total;
            Shocks[i] = mean * sign;
            if (hasAlternatives)
            {
                SetShocks(i, branches, total, mean, sign);
            }
        }

        return Lanes.Max(largest);
    }

    /// <summary>Writes each branch's log weight in nats and its |ε| at a point, and returns what the log weights have in common.</summary>
    protected abstract V WriteBranches(V point, double logSize, Span<Branch> branches);

    /// <summary>Sets the values of ε at a point, from branches whose weights sum to <paramref name="total"/> and their mean |ε|.</summary>
    [MethodImpl(AggressiveOptimization)]
    protected virtual void SetShocks(int point, ReadOnlySpan<Branch> branches, V total, V mean, float sign)
    {
        V squares = LeastSquares;
        V cubes = 0f;
        foreach (ref readonly Branch branch in branches)
        {
            V distance = branch.AbsoluteShock - mean;
            V square = branch.Weight * distance * distance;
            squares += square;
            cubes = V.MultiplyAdd(square, distance, cubes);
        }

        V shift = cubes / squares * 0.5f;
        V halfWidth = V.Sqrt(V.MultiplyAdd(shift, shift, squares / total));
        Shocks[point] = (mean + shift - halfWidth) * sign;
        Alternatives[point] = ((mean + shift + halfWidth) * sign, V.MultiplyAdd(shift / halfWidth, -0.5f, 0.5f));
    }

    protected struct Branch
    {
        public V Weight, AbsoluteShock;
    }
}
