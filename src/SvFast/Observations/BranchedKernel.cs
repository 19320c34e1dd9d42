using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Observations;

/// <summary>
/// Errors whose density is a sum of branches, each with its own shock. The shocks' law given the return is narrow, and only ever seen
/// through the state's normal noise, so two values with its first three moments stand for it.
/// </summary>
internal abstract class BranchedKernel<V>(in SvParameters parameters, int branches, int capacity) : ErrorKernel<V>(capacity)
    where V : unmanaged, ILanes<V>
{
    private readonly AlignedBuffer<Branch> _branches = new(branches);
    private readonly AlignedBuffer<(V, V)> _alternatives = new(parameters.SquaredLeverage > 0 ? capacity : 0);

    public sealed override Span<(V Shock, V Share)> Alternatives => _alternatives.Span;

    [MethodImpl(AggressiveOptimization)]
    public sealed override float AddLikelihood(ReadOnlySpan<V> points, double logSize, float sign, Span<V> logWeights)
    {
        // Bounds a branch's size, so that its cube is a float.
        const float LargestSize = 1e6f;
        Span<Branch> branches = _branches.Span;
        Span<(V Shock, V Share)> alternatives = Alternatives;
        V largest = float.MinValue;
        for (int i = 0; i < points.Length; i++)
        {
            V common = Split(points[i], logSize, branches);
            V peak = float.MinValue;
            V total = 0f;
            V mean = 0f;
            V variance = 1e-12f;
            V skew = 0f;
            foreach (ref Branch branch in branches)
            {
                peak = V.Max(peak, branch.Weight);
            }

            foreach (ref Branch branch in branches)
            {
                total += branch.Weight = LaneMath.Exp2OfNegative((branch.Weight - peak) * LaneMath.Log2E);
                mean = V.MultiplyAdd(branch.Weight, branch.Size = V.Max(V.Min(branch.Size, LargestSize), -LargestSize), mean);
            }

            largest = V.Max(largest, logWeights[i] = V.MultiplyAdd(common + peak + LaneMath.Log(total), LaneMath.Log2E, logWeights[i]));
            Shocks[i] = (mean /= total) * sign;
            if (!alternatives.IsEmpty)
            {
                foreach (ref Branch branch in branches)
                {
                    V distance = branch.Size - mean;
                    V square = branch.Weight * distance * distance;
                    variance = variance + square;
                    skew = V.MultiplyAdd(square, distance, skew);
                }

                V shift = skew / variance * 0.5f;
                V reach = V.Sqrt(V.MultiplyAdd(shift, shift, variance / total));
                Shocks[i] = (mean + shift - reach) * sign;
                alternatives[i] = ((mean + shift + reach) * sign, V.MultiplyAdd(shift / reach, -0.5f, 0.5f));
            }
        }

        return Lanes.Max(largest);
    }

    /// <summary>Writes each branch's log weight in nats and its |ε| at a point, and returns what the log weights have in common.</summary>
    protected abstract V Split(V point, double logSize, Span<Branch> branches);

    protected struct Branch
    {
        public V Weight, Size;
    }
}
