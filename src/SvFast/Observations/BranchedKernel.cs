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
    private readonly AlignedBuffer<Branch> _branches = new(branches);
    private readonly AlignedBuffer<(V, V)> _alternatives = new(parameters.SquaredLeverage > 0 ? capacity : 0);

    public sealed override Span<(V Shock, V Probability)> Alternatives => _alternatives.Span;

    [MethodImpl(AggressiveOptimization)]
    public sealed override float AddLikelihood(ReadOnlySpan<V> points, double logSize, float sign, Span<V> logWeights)
    {
        // Bounds a branch's |ε|, so that its cube is a float.
        const float LargestShock = 1e6f;
        AssertFits(points, logWeights);
        Span<Branch> branches = _branches.Span;
        Span<(V Shock, V Probability)> alternatives = Alternatives;
        V largest = float.MinValue;
        for (int i = 0; i < points.Length; i++)
        {
            V common = WriteBranches(points[i], logSize, branches);
            V peak = float.MinValue;
            V total = 0f;
            V mean = 0f;
            V variance = 1e-12f;
            V thirdMoment = 0f;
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
            if (!alternatives.IsEmpty)
            {
                foreach (ref Branch branch in branches)
                {
                    V distance = branch.AbsoluteShock - mean;
                    V square = branch.Weight * distance * distance;
                    variance += square;
                    thirdMoment = V.MultiplyAdd(square, distance, thirdMoment);
                }

                V shift = thirdMoment / variance * 0.5f;
                V halfWidth = V.Sqrt(V.MultiplyAdd(shift, shift, variance / total));
                Shocks[i] = (mean + shift - halfWidth) * sign;
                alternatives[i] = ((mean + shift + halfWidth) * sign, V.MultiplyAdd(shift / halfWidth, -0.5f, 0.5f));
            }
        }

        return Lanes.Max(largest);
    }

    /// <summary>Writes each branch's log weight in nats and its |ε| at a point, and returns what the log weights have in common.</summary>
    protected abstract V WriteBranches(V point, double logSize, Span<Branch> branches);

    protected struct Branch
    {
        public V Weight, AbsoluteShock;
    }
}
