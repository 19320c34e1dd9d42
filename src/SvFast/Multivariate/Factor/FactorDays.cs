using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Multivariate.Factor;

/// <summary>
/// The factor model given its volatilities, with a day in each lane. It has a row for each series and then one for each factor.
/// </summary>
/// <remarks>
/// Each day is a weighted regression on the factors f. Row k has a cell on each day, which says that
/// <code>Return − B(k)′ f ~ N(Mean, 1 / Weight)</code>
/// A factor's own row is its prior: the return is zero, and its one loading is −1 on itself. A missing cell has a weight of zero.
/// </remarks>
internal sealed class FactorDays<V>(int days, int rows, int factors)
    where V : unmanaged, ILanes<V>
{
    private readonly AlignedBuffer<Cell> _cells = new(Vectors(days) * rows);
    private readonly AlignedBuffer<V> _factors = new(Vectors(days) * factors), _broadcast = new(rows * factors), _score = new(factors);
    private readonly AlignedBuffer<V> _own = new(factors);
    private readonly AlignedBuffer<ScalarLane> _normals = new(days * factors);
    private readonly LaneMatrix<V> _information = new(factors), _inverseRoot = new(factors);
    private readonly NormalEquations<V> _equations = new(rows, factors);
    private readonly StripedSums<V> _leverages = new(rows);

    /// <summary>B, row after row.</summary>
    public float[] Loadings { get; } = new float[rows * factors];

    [MethodImpl(AggressiveInlining)]
    public ref float Factor(int day, int factor) => ref Lanes.At(ref _factors.Span[(day / V.Count * factors) + factor], day % V.Count);

    /// <summary>The factors on a vector of days.</summary>
    [MethodImpl(AggressiveInlining)]
    public Span<V> FactorsAt(int vector) => _factors.Span.Slice(vector * factors, factors);

    [MethodImpl(AggressiveInlining)]
    public ref readonly Cell CellAt(int row, int vector) => ref _cells.Span[(vector * rows) + row];

    /// <summary>Σ B(i, j)² over the series.</summary>
    public double SumSquaredLoadings(int factor)
    {
        double sum = 0;
        for (int k = factor; k < (rows - factors) * factors; k += factors)
        {
            sum += (double)Loadings[k] * Loadings[k];
        }

        return sum;
    }

    /// <summary>Copies the factors, day after day.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void CopyFactors(Span<float> destination)
    {
        for (int t = 0; t < days; t++)
        {
            for (int j = 0; j < factors; j++)
            {
                destination[(t * factors) + j] = Factor(t, j);
            }
        }
    }

    /// <summary>
    /// Stores up to a vector of days of <paramref name="count"/> rows, from <paramref name="row"/> on. They come with a row in each lane,
    /// and are transposed to a day in each lane.
    /// </summary>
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

    /// <summary>
    /// Draws each day's factors from N(information⁻¹ score, information⁻¹). Unless <paramref name="logDensities"/> is empty, it receives
    /// the log density of each day's draw, less a constant.
    /// </summary>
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

        ReadLoadings();
        Span<V> information = _information.Span;
        Span<V> score = _score.Span;
        for (int v = 0; v < Vectors(days); v++)
        {
            Span<V> drawn = _factors.Span.Slice(v * factors, factors);
            Regress(v, leftOut: -1);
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

    /// <summary>
    /// Writes each row's mean leverage: the share of the variance of its <see cref="LeftOutCell.Error"/> that is its prediction's. That
    /// is Weight B(k)′ information⁻¹ B(k), so one pass serves all the rows.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public void MeasureLeverages(Span<double> leverages)
    {
        Span<V> loadings = ReadLoadings();
        Span<V> own = _own.Span;
        _leverages.Clear();
        for (int v = 0; v < Vectors(days); v++)
        {
            Regress(v, leftOut: -1);
            _inverseRoot.SetInverse(_information.Factorise());
            for (int k = 0; k < rows; k++)
            {
                V weight = CellAt(k, v).Weight;
                own.Clear();
                LaneAlgebra.AddProduct<V>(_inverseRoot.Span, loadings.Slice(k * factors, factors), own, isLower: true);
                _leverages.Add(k, v, (weight * LaneAlgebra.Dot<V>(own, own)) & V.LessThan(0f, weight));
            }
        }

        for (int k = 0; k < rows; k++)
        {
            leverages[k] = _leverages.Total(k) / days;
        }
    }

    /// <summary>
    /// Predicts one row from all the others, with the factors integrated out. Unless <paramref name="covariances"/> is empty, it receives
    /// C B(k) for each vector of days.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public void LeaveOut(int row, Span<LeftOutCell> destination, Span<V> covariances)
    {
        // Keeps the information invertible on a day when the other rows say nothing of some factor.
        const float Ridge = 1e-9f;
        Span<V> loadings = ReadLoadings();
        Span<V> information = _information.Span;
        Span<V> score = _score.Span;
        Span<V> own = _own.Span;
        for (int v = 0; v < destination.Length; v++)
        {
            Regress(v, row);
            for (int j = 0; j < factors; j++)
            {
                information[j * (factors + 1)] += Ridge;
                own[j] = loadings[(row * factors) + j];
            }

            LaneAlgebra.Cholesky(information, factors);
            LaneAlgebra.SolveLower<V>(information, score, factors);
            LaneAlgebra.SolveLower<V>(information, own, factors);
            ref readonly Cell cell = ref _cells.Span[(v * rows) + row];
            destination[v].Mean = cell.Mean;
            destination[v].Weight = cell.Weight;
            destination[v].Error = cell.Return - LaneAlgebra.Dot<V>(own, score);
            destination[v].PredictionVariance = LaneAlgebra.Dot<V>(own, own);
            if (!covariances.IsEmpty)
            {
                destination[v].Residual = cell.Return - LaneAlgebra.Dot<V>(loadings.Slice(row * factors, factors), FactorsAt(v));
                LaneAlgebra.SolveUpper<V>(information, own);
                own.CopyTo(covariances[(v * factors)..]);
            }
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

    /// <summary>The sum over the days of a factor's standardised residual, (f − Mean) √Weight.</summary>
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

    /// <summary>
    /// Writes a day's normal equations from every row but <paramref name="leftOut"/>:
    /// <code>information = Σ Weight B(k) B(k)′      score = Σ Weight B(k) (Return − Mean)</code>
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private void Regress(int vector, int leftOut)
    {
        ReadOnlySpan<Cell> cells = _cells.Span.Slice(vector * rows, rows);
        Span<V> weights = _equations.Weights;
        Span<V> responses = _equations.WeightedResponses;
        for (int k = 0; k < cells.Length; k++)
        {
            V weight = k == leftOut ? 0f : cells[k].Weight;
            weights[k] = weight;
            responses[k] = weight * (cells[k].Return - cells[k].Mean);
        }

        _equations.Sum(_information.Span, _score.Span);
    }

    /// <summary>Makes the loadings the regressors, and returns them with each copied to every lane.</summary>
    [MethodImpl(AggressiveOptimization)]
    private Span<V> ReadLoadings()
    {
        _equations.SetRegressors(Loadings);
        Span<V> loadings = _broadcast.Span;
        for (int k = 0; k < loadings.Length; k++)
        {
            loadings[k] = Loadings[k];
        }

        return loadings;
    }

    /// <summary>
    /// A cell as the other rows predict it. With f ~ N(m, C) given those rows, Error = Return − B(k)′ m and PredictionVariance = B(k)′ C
    /// B(k). The Residual is at the current factors.
    /// </summary>
    internal struct LeftOutCell
    {
        public V Error, PredictionVariance, Mean, Weight, Residual;
    }

    internal struct Cell
    {
        public V Return, Mean, Weight;
    }
}
