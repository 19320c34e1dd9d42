using System.Runtime.CompilerServices;
using SvFast.Samplers;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Multivariate.Factor;

/// <summary>Some rows of <see cref="FactorDays{V}"/>, one in each lane. Each row's residual is a one-series problem.</summary>
internal sealed class FactorRows<V>
    where V : unmanaged, ILanes<V>
{
    // The loadings are overrelaxed (Adler, 1981): a draw is centred on the far side of their conditional mean, at this share of their
    // distance from it. That offsets the way in which they and the factors hold each other in place.
    public const float Overrelaxation = 0.85f;

    private readonly FactorDays<V> _days;
    private readonly int _first, _series;
    private readonly FactorRegressors _regressors;
    private readonly AlignedBuffer<V> _returns, _loadings, _score, _normals;
    private readonly AlignedBuffer<FactorDays<V>.Cell> _tile = new(V.Count);
    private readonly LaneMatrix<V> _information;
    private readonly V _isSeries, _isFactor;

    public FactorRows(ChainBlock<V> block, FactorDays<V> days, FactorRegressors regressors, int first, int series, int factors)
    {
        int length = regressors.Values.Length / factors;
        Block = block;
        _regressors = regressors;
        _days = days;
        _first = first;
        _series = series;
        _returns = new AlignedBuffer<V>(length);
        _information = new LaneMatrix<V>(factors);
        _loadings = new AlignedBuffer<V>(factors);
        _score = new AlignedBuffer<V>(factors);
        _normals = new AlignedBuffer<V>(factors);
        for (int lane = 0; lane < block.Chains.Length; lane++)
        {
            Block.Load(lane, new double[length], 1);
            Lanes.IntAt(ref first + lane < series ? ref _isSeries : ref _isFactor, lane) = -1;
        }
    }

    public ChainBlock<V> Block { get; }

    public void Load(ReadOnlySpan<double> rows)
    {
        for (int t = 0; t < _returns.Span.Length; t++)
        {
            for (int lane = 0; lane < V.Count && _first + lane < _series; lane++)
            {
                Lanes.At(ref _returns.Span[t], lane) = ReturnLanes<V>.Narrow(rows[(t * _series) + _first + lane]);
            }
        }
    }

    /// <summary>Gives the one-series sampler its residuals, times each day's 1/√λ, and sweeps it.</summary>
    /// <remarks>
    /// A factor's scale wanders against that of its loadings. So the sampler sees it times their root mean square, which is steady, and
    /// what it adapted to in the warm-up still holds.
    /// </remarks>
    [MethodImpl(AggressiveOptimization)]
    public void Sweep(ReadOnlySpan<float> inverseScales)
    {
        ReadOnlySpan<V> returns = _returns.Span;
        ReadOnlySpan<V> loadings = GatherLoadings();
        Span<Day<V>> days = Block.Rewrite();
        V sizes = 1f;
        for (int lane = Math.Max(0, _series - _first); lane < Block.Chains.Length; lane++)
        {
            float size = (float)Math.Sqrt(_days.SumSquaredLoadings(_first + lane - _series) / _series);
            Lanes.At(ref sizes, lane) = size;
            Block.Chains[lane].LogScale = -2 * Math.Log(size);
        }

        for (int t = 0; t < returns.Length; t++)
        {
            // The sampler reads zero as a missing day, so a residual of zero becomes a tiny one.
            V residual = (returns[t] - Fitted(loadings, t)) * V.Select(_isSeries, inverseScales[t], sizes);
            days[t].Return = V.Select(V.LessThan(0f, residual * residual), residual, 1e-15f) & Observed(returns[t]);
        }

        Block.Sweep();
        foreach (Chain chain in Block.Chains)
        {
            chain.LogScale = 0;
        }
    }

    /// <summary>
    /// Writes each cell's mean and weight given the path, and sums the normal equations of each row's regression on the factors. With v the
    /// row's volatility and η its state's shock, Mean = v (β + ρ η) and Weight = 1 / (v² (1 − ρ²)).
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public void WriteCells(ReadOnlySpan<float> inverseScales)
    {
        PathView<V> view = Block.View;
        view = Block.Chains[0].Sweeps == 0 ? new(Dynamics<V>.Idle, view.Path, view.Moves) : view;
        ReadOnlySpan<V> returns = _returns.Span;
        ReadOnlySpan<V> loadings = GatherLoadings();
        Span<V> weights = _regressors.Equations.Weights, responses = _regressors.Equations.WeightedResponses;
        V shockLoading = view.ShockLoading, precision = view.ShockPrecision;
        for (int start = 0; start < returns.Length; start += V.Count)
        {
            Span<FactorDays<V>.Cell> tile = _tile.Span[..Math.Min(V.Count, returns.Length - start)];
            for (int t = start; t < start + tile.Length; t++)
            {
                V inverse = LaneMath.InverseVolatility(view.Dynamics.Level + view.Path[t]) * V.Select(_isSeries, inverseScales[t], 1f);
                ref FactorDays<V>.Cell cell = ref tile[t - start];
                cell.Return = returns[t];
                cell.Weight = (inverse * inverse * precision) & Observed(returns[t]);
                cell.Mean = V.MultiplyAdd(shockLoading, view.Shock(t), view.Dynamics.Beta) / inverse;
                weights[t] = cell.Weight;
                responses[t] = cell.Weight * (cell.Return - cell.Mean - Fitted(loadings, t));
            }

            _days.Set(start, _first, Block.Chains.Length, tile);
        }

        _regressors.Equations.Sum(_information.Span, _score.Span);
    }

    /// <summary>Copies a row's information, as a whole matrix, and its score.</summary>
    public void CopySums(int lane, Span<double> information, Span<double> score)
    {
        for (int j = 0; j < score.Length; j++)
        {
            score[j] = Lanes.Get(_score.Span[j], lane);
            for (int k = 0; k < score.Length; k++)
            {
                information[(j * score.Length) + k] = Lanes.Get(_information[Math.Max(j, k), Math.Min(j, k)], lane);
            }
        }
    }

    /// <summary>
    /// Draws the series' loadings under their standard normal prior, from the normal equations of <see cref="WriteCells"/>, which it
    /// overwrites.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public void DrawLoadings()
    {
        Span<V> loadings = _loadings.Span, score = _score.Span, change = _normals.Span;
        for (int j = 0; j < score.Length; j++)
        {
            _information[j, j] += 1f;
            score[j] -= loadings[j];
        }

        LaneAlgebra.SolveLower<V>(_information.Factorise().Span, score, score.Length);
        Chain.NextRandom<V>(Block.Chains).FillNormal(change);
        for (int j = 0; j < score.Length; j++)
        {
            change[j] = V.MultiplyAdd(score[j], 1 + Overrelaxation, change[j] * MathF.Sqrt(1 - (Overrelaxation * Overrelaxation)));
        }

        LaneAlgebra.SolveUpper<V>(_information.Span, change);
        for (int lane = 0; lane < V.Count && _first + lane < _series; lane++)
        {
            for (int j = 0; j < change.Length; j++)
            {
                _days.Loadings[((_first + lane) * change.Length) + j] += Lanes.Get(change[j], lane);
            }
        }
    }

    /// <summary>The mask of the lanes with an observation: a series that has a return, or a factor.</summary>
    [MethodImpl(AggressiveInlining)]
    private V Observed(V returns) => LaneMath.IsNonzero(returns) ^ _isFactor;

    /// <summary>B′f on one day.</summary>
    [MethodImpl(AggressiveInlining)]
    private V Fitted(ReadOnlySpan<V> loadings, int day)
    {
        ReadOnlySpan<float> factors = _regressors.Values.AsSpan(day * loadings.Length, loadings.Length);
        V sum = 0f;
        for (int j = 0; j < loadings.Length; j++)
        {
            sum = V.MultiplyAdd(loadings[j], factors[j], sum);
        }

        return sum;
    }

    private ReadOnlySpan<V> GatherLoadings()
    {
        Span<V> loadings = _loadings.Span;
        for (int lane = 0; lane < Block.Chains.Length; lane++)
        {
            for (int j = 0; j < loadings.Length; j++)
            {
                Lanes.At(ref loadings[j], lane) = _days.Loadings[((_first + lane) * loadings.Length) + j];
            }
        }

        return loadings;
    }

    /// <summary>The factors as the regressors of every block of rows, which use them in turn.</summary>
    internal sealed class FactorRegressors(int days, int factors)
    {
        /// <summary>The factors, day after day.</summary>
        public float[] Values { get; } = new float[days * factors];

        public NormalEquations<V> Equations { get; } = new(days, factors);

        public void Read(FactorDays<V> source)
        {
            source.CopyFactors(Values);
            Equations.SetRegressors(Values);
        }
    }
}
