using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Multivariate.Factor;

/// <summary>
/// The factor model given its volatilities, with a day in each lane. Every row k says that Return − B(k)′f is N(Mean, 1 / Weight). A
/// factor's prior is such a row too, with no return and loadings of −1 on itself; a missing cell has no weight.
/// </summary>
internal sealed class FactorDays<V>(int days, int rows, int factors)
    where V : unmanaged, ILanes<V>
{
    private readonly AlignedBuffer<Cell> _cells = new(Vectors(days) * rows);
    private readonly AlignedBuffer<V> _factors = new(Vectors(days) * factors), _broadcast = new(rows * factors), _score = new(factors);
    private readonly AlignedBuffer<V> _own = new(factors);
    private readonly AlignedBuffer<ScalarLane> _normals = new(days * factors);
    private readonly LaneMatrix<V> _information = new(factors);

    /// <summary>B, row after row.</summary>
    public float[] Loadings { get; } = new float[rows * factors];

    [MethodImpl(AggressiveInlining)]
    public ref float Factor(int day, int factor) => ref Lanes.At(ref _factors.Span[(day / V.Count * factors) + factor], day % V.Count);

    /// <summary>Takes up to a vector of days from rows that lie in lanes, the first of which is row <paramref name="row"/>.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Set(int firstDay, int row, int count, ReadOnlySpan<Cell> days)
    {
        Span<Cell> cells = _cells.Span.Slice((firstDay / V.Count * rows) + row, count);
        for (int k = 0; k < cells.Length; k++)
        {
            for (int t = 0; t < days.Length; t++)
            {
                Lanes.At(ref cells[k].Return, t) = Lanes.Get(days[t].Return, k);
                Lanes.At(ref cells[k].Mean, t) = Lanes.Get(days[t].Mean, k);
                Lanes.At(ref cells[k].Weight, t) = Lanes.Get(days[t].Weight, k);
            }
        }
    }

    /// <summary>If there is room for them, also writes each day's log density of its draw, less a constant.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void DrawFactors(RandomStream random, Span<V> logDensities = default)
    {
        // One stream for all the days, so that the draws do not depend on the width.
        LaneRandom<ScalarLane>.From(random).FillNormal(_normals.Span);
        ReadOnlySpan<float> normals = Lanes.Floats(_normals.Span);
        for (int k = 0; k < normals.Length; k++)
        {
            Factor(k % days, k / days) = normals[k];
        }

        Span<V> loadings = Broadcast();
        Span<V> information = _information.Span;
        Span<V> score = _score.Span;
        for (int v = 0; v < Vectors(days); v++)
        {
            Span<V> drawn = _factors.Span.Slice(v * factors, factors);
            Regress(_cells.Span.Slice(v * rows, rows), loadings, leftOut: -1, information, score);
            LaneAlgebra.Cholesky(information, factors);
            for (int j = 0; j < factors && !logDensities.IsEmpty; j++)
            {
                logDensities[v] =
                    V.MultiplyAdd(drawn[j] * -0.5f, drawn[j], j == 0 ? 0f : logDensities[v]) + LaneMath.Log(_information[j, j]);
            }

            LaneAlgebra.SolveLower<V>(information, score, factors);
            LaneAlgebra.AddScaled<V>(1f, score, drawn);
            LaneAlgebra.SolveUpper<V>(information, drawn);
        }
    }

    /// <summary>Writes what the other rows say of one.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Isolate(int row, Span<Isolated> destination)
    {
        // Stands in for the information of a day on which they say nothing.
        const float Ridge = 1e-9f;
        Span<V> loadings = Broadcast();
        Span<V> information = _information.Span;
        Span<V> score = _score.Span;
        Span<V> own = _own.Span;
        for (int v = 0; v < destination.Length; v++)
        {
            Regress(_cells.Span.Slice(v * rows, rows), loadings, row, information, score);
            for (int j = 0; j < factors; j++)
            {
                information[j * (factors + 1)] = information[j * (factors + 1)] + Ridge;
                own[j] = loadings[(row * factors) + j];
            }

            LaneAlgebra.Cholesky(information, factors);
            LaneAlgebra.SolveLower<V>(information, score, factors);
            LaneAlgebra.SolveLower<V>(information, own, factors);
            ref readonly Cell cell = ref _cells.Span[(v * rows) + row];
            destination[v].Mean = cell.Mean;
            destination[v].Weight = cell.Weight;
            destination[v].Miss = cell.Return - LaneAlgebra.Dot<V>(own, score);
            destination[v].Doubt = LaneAlgebra.Dot<V>(own, own);
        }
    }

    /// <summary>Sets a row's mean and weight on a vector of days.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Replace(int row, int vector, V mean, V weight)
    {
        ref Cell cell = ref _cells.Span[(vector * rows) + row];
        cell.Mean = mean;
        cell.Weight = weight;
    }

    /// <summary>Writes each day's sums over the series of Weight r² and of Weight r Mean, for the residuals r.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void SumResiduals(Span<V> squares, Span<V> products)
    {
        for (int v = 0; v < squares.Length; v++)
        {
            squares[v] = 0f;
            products[v] = 0f;
            for (int k = 0; k < rows - factors; k++)
            {
                ref readonly Cell cell = ref _cells.Span[(v * rows) + k];
                V residual = cell.Return - LaneAlgebra.Dot<V>(_broadcast.Span.Slice(k * factors, factors), _factors.Span[(v * factors)..]);
                squares[v] = V.MultiplyAdd(cell.Weight * residual, residual, squares[v]);
                products[v] = V.MultiplyAdd(cell.Weight * residual, cell.Mean, products[v]);
            }
        }
    }

    /// <summary>A row's residuals; NaN where it is missing.</summary>
    public double[] Residuals(int row) => [.. Enumerable.Range(0, days).Select(t =>
    {
        Cell cell = _cells.Span[(t / V.Count * rows) + row];
        return Lanes.Get(cell.Weight, t % V.Count) == 0 ? double.NaN
            : Lanes.Get(cell.Return, t % V.Count)
                - Enumerable.Range(0, factors).Sum(j => (double)Loadings[(row * factors) + j] * Factor(t, j));
    })];

    /// <summary>The sum of a factor's standardised distances from its mean.</summary>
    [MethodImpl(AggressiveOptimization)]
    public double SumShocks(int factor)
    {
        double sum = 0;
        for (int t = 0; t < days; t++)
        {
            ref readonly Cell cell = ref _cells.Span[(t / V.Count * rows) + rows - factors + factor];
            sum += Lanes.Widen((Factor(t, factor) - Lanes.Get(cell.Mean, t % V.Count)) * MathF.Sqrt(Lanes.Get(cell.Weight, t % V.Count)));
        }

        return sum;
    }

    public static int Vectors(int days) => ((days - 1) / V.Count) + 1;

    [MethodImpl(AggressiveOptimization)]
    private static void Regress(ReadOnlySpan<Cell> cells, ReadOnlySpan<V> loadings, int leftOut, Span<V> information, Span<V> score)
    {
        information.Clear();
        score.Clear();
        for (int k = 0; k < cells.Length; k++)
        {
            V weight = k == leftOut ? 0f : cells[k].Weight;
            Accumulate(weight, cells[k].Return - cells[k].Mean, loadings.Slice(k * score.Length, score.Length), information, score);
        }
    }

    /// <summary>Adds an observation to the normal equations of a weighted regression.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Accumulate(V weight, V response, ReadOnlySpan<V> regressors, Span<V> information, Span<V> score)
    {
        for (int j = 0; j < regressors.Length; j++)
        {
            V weighted = weight * regressors[j];
            score[j] = V.MultiplyAdd(weighted, response, score[j]);
            LaneAlgebra.AddScaled(weighted, regressors[..(j + 1)], information[(j * regressors.Length)..]);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private Span<V> Broadcast()
    {
        Span<V> loadings = _broadcast.Span;
        for (int k = 0; k < loadings.Length; k++)
        {
            loadings[k] = Loadings[k];
        }

        return loadings;
    }

    /// <summary>A cell, with its return less the other rows' prediction, and that prediction's variance.</summary>
    internal struct Isolated
    {
        public V Miss, Doubt, Mean, Weight;
    }

    internal struct Cell
    {
        public V Return, Mean, Weight;
    }
}
