using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Multivariate.Factor;

/// <summary>
/// Weighted regressions, one in each lane, that share their regressors x and differ in their weights and responses:
/// <code>information = Σ weight x x′      score = Σ weight response x</code>
/// The products of the regressors are tabled once, so that the sums are a matrix product whose totals stay in registers.
/// </summary>
internal sealed class NormalEquations<V>(int observations, int regressors)
    where V : unmanaged, ILanes<V>
{
    // The sums that one pass over the observations makes: enough to hide the latency of an addition.
    private const int Group = 8;

    private readonly float[] _regressors = new float[Padded(regressors) * observations];
    private readonly float[] _products = new float[Padded(regressors * (regressors + 1) / 2) * observations];
    private readonly AlignedBuffer<V> _weights = new(observations), _responses = new(observations);
    private readonly AlignedBuffer<V> _sums = new(Padded(regressors * (regressors + 1) / 2));

    /// <summary>Where the caller puts each observation's weight.</summary>
    public Span<V> Weights => _weights.Span;

    /// <summary>Where the caller puts each observation's weight times its response.</summary>
    public Span<V> WeightedResponses => _responses.Span;

    /// <summary>Sets the regressors, observation after observation.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void SetRegressors(ReadOnlySpan<float> rows)
    {
        for (int n = 0; n < observations; n++)
        {
            ReadOnlySpan<float> x = rows.Slice(n * regressors, regressors);
            for (int j = 0, pair = 0; j < x.Length; j++)
            {
                _regressors[IndexOf(j, n)] = x[j];
                for (int k = 0; k <= j; k++, pair++)
                {
                    _products[IndexOf(pair, n)] = x[j] * x[k];
                }
            }
        }
    }

    /// <summary>Writes the information's lower triangle, and the score.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Sum(Span<V> information, Span<V> score)
    {
        Span<V> sums = _sums.Span;
        Multiply(_weights.Span, _products, sums);
        for (int j = 0; j < regressors; j++)
        {
            sums.Slice(j * (j + 1) / 2, j + 1).CopyTo(information[(j * regressors)..]);
        }

        Multiply(_responses.Span, _regressors, sums[..Padded(regressors)]);
        sums[..regressors].CopyTo(score);
    }

    private static int Padded(int columns) => (columns + Group - 1) / Group * Group;

    /// <summary>sums(column) = Σ weights(n) table(column, n).</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Multiply(ReadOnlySpan<V> weights, ReadOnlySpan<float> table, Span<V> sums)
    {
        for (int first = 0; first < sums.Length; first += Group)
        {
            V s0 = 0f, s1 = 0f, s2 = 0f, s3 = 0f, s4 = 0f, s5 = 0f, s6 = 0f, s7 = 0f;
            foreach (V weight in weights)
            {
                ReadOnlySpan<float> row = table[..Group];
                table = table[Group..];
                s0 = V.MultiplyAdd(weight, row[0], s0);
                s1 = V.MultiplyAdd(weight, row[1], s1);
                s2 = V.MultiplyAdd(weight, row[2], s2);
                s3 = V.MultiplyAdd(weight, row[3], s3);
                s4 = V.MultiplyAdd(weight, row[4], s4);
                s5 = V.MultiplyAdd(weight, row[5], s5);
                s6 = V.MultiplyAdd(weight, row[6], s6);
                s7 = V.MultiplyAdd(weight, row[7], s7);
            }

            ((ReadOnlySpan<V>)[s0, s1, s2, s3, s4, s5, s6, s7]).CopyTo(sums[first..]);
        }
    }

    /// <summary>A table holds group after group of columns, and within a group observation after observation.</summary>
    [MethodImpl(AggressiveInlining)]
    private int IndexOf(int column, int observation) => (((column / Group * observations) + observation) * Group) + (column % Group);
}
