using System.Runtime.CompilerServices;
using SvFast.Fitting;
using SvFast.Models;
using SvFast.Observations;
using SvFast.Samplers;
using SvFast.Simd;
using SvFast.States;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Multivariate.Common;

/// <summary>
/// Given the series' scales and coefficients, each day's returns pool into one, and the one-series block sampler moves the path with φ, σ
/// and the mean of the μ(i). Under their normal prior that mean is independent of the differences. Each μ(i) and β(i) is then drawn
/// given the path.
/// </summary>
internal sealed class CommonSampler<V> : MultivariateSampler
    where V : unmanaged, ILanes<V>
{
    private const int Tile = 64;

    private readonly CommonStructure _structure;
    private readonly BlockSampler<V, IdentityLink<V>, IdentityTransform<V>> _block;
    private readonly ParameterSpace _space;
    private readonly int _series, _days;
    private readonly double[] _logScales;
    private readonly int[] _counts;

    // The returns are zero where they are missing. A series' inverse scale is exp(−d/2), where d is its μ less the mean of all the μ(i).
    private readonly AlignedBuffer<V> _returns, _inverseScales, _betas, _inverseVolatilities;
    private readonly (double Difference, double Beta)[,] _parameters;

    public CommonSampler(CommonStructure structure, MultivariateData data, RunPlan plan, int[] chains)
        : base(chains.Length)
    {
        _structure = structure;
        _series = data.Scales.Length;
        _days = data.Days;
        _logScales = Array.ConvertAll(data.Scales, scale => 2 * Math.Log(scale));
        Priors priors = structure.Model.Priors;
        var mean = Prior.Normal(priors.Mu.First - _logScales.Average(), priors.Mu.Second / Math.Sqrt(_series));
        SamplerSettings settings = new(ModelRegistry.Sv with { Priors = priors with { Mu = mean } }, _days, Sampler.Block);
        Chain[] own = Array.ConvertAll(chains, chain => settings.CreateChain(plan.Options.Seed, chain, plan.Warmup));
        _block = new BlockSampler<V, IdentityLink<V>, IdentityTransform<V>>(settings, own) { Pools = new(_days + 1) };
        _space = settings.Space;
        _returns = new AlignedBuffer<V>(_days * _series);
        _inverseScales = new AlignedBuffer<V>(_series);
        _betas = new AlignedBuffer<V>(_series);
        _inverseVolatilities = new AlignedBuffer<V>(_days);
        _parameters = new (double, double)[Chains, _series];
        _counts = new int[_series];
        _inverseScales.Span.Fill(1f);
    }

    public override void Load(int chain, ReadOnlySpan<double> rows)
    {
        _block.Load(chain, new double[_days], 1);
        Array.Clear(_counts);
        for (int cell = 0; cell < rows.Length; cell++)
        {
            Lanes.At(ref _returns.Span[cell], chain) = ReturnLanes<V>.Narrow(rows[cell]);
            _counts[cell % _series] += double.IsNaN(rows[cell]) ? 0 : 1;
        }
    }

    public override void Sweep()
    {
        Pool();
        _block.Sweep();
        WriteInverseVolatilities();
        for (int i = 0; i < _series; i++)
        {
            (LaneSum<V> sums, LaneSum<V> squares) = Sum(i);
            for (int lane = 0; lane < Chains; lane++)
            {
                Draw(lane, i, sums[lane], squares[lane]);
            }
        }

        for (int lane = 0; lane < Chains; lane++)
        {
            Recentre(lane);
        }
    }

    public override void CopyValues(int chain, Span<double> values)
    {
        (double mu, double phi, double sigma, _) = _block.Chains[chain].Current.Parameters;
        values[_structure.Phi] = phi;
        values[_structure.Sigma] = sigma;
        for (int i = 0; i < _series; i++)
        {
            values[_structure.Mu + i] = mu + _parameters[chain, i].Difference + _logScales[i];
            values[_structure.Beta + i] = _parameters[chain, i].Beta;
        }
    }

    public override void CopyStates(int chain, int day, Span<double> states) => states[0] = _block.State(chain, day);

    public override (double Parameters, double Path) Acceptance(int chain) =>
        (_block.Chains[chain].ParameterAcceptance, _block.Chains[chain].PathAcceptance);

    /// <summary>Gives the block sampler each day's returns, times their inverse scales, as one <see cref="PooledDay{V}"/>.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Pool()
    {
        Span<Day<V>> days = _block.Rewrite();
        Span<PooledDay<V>> pools = _block.Pools.Span;
        ReadOnlySpan<V> inverseScales = _inverseScales.Span, betas = _betas.Span;
        for (int t = 0; t < _days; t++)
        {
            ReadOnlySpan<V> returns = _returns.Span.Slice(t * _series, _series);
            V squares = 0f, products = 0f, count = 0f;
            for (int i = 0; i < returns.Length; i++)
            {
                V y = returns[i] * inverseScales[i];
                squares = V.MultiplyAdd(y, y, squares);
                products = V.MultiplyAdd(y, betas[i], products);
                count += LaneMath.IsNonzero(y) & 1f;
            }

            days[t].Return = V.Sqrt(squares);
            pools[t].Count = count;
            pools[t].Beta = (products / days[t].Return) & LaneMath.IsNonzero(squares);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void WriteInverseVolatilities()
    {
        PathView<V> view = _block.View;
        Span<V> inverseVolatilities = _inverseVolatilities.Span;
        for (int t = 0; t < inverseVolatilities.Length; t++)
        {
            inverseVolatilities[t] = LaneMath.InverseVolatility(view.Path[t] + view.Dynamics.Level);
        }
    }

    /// <summary>One series' Σ w and Σ w², where w = y exp(−h/2) and the level of h is the mean of the μ(i).</summary>
    [MethodImpl(AggressiveOptimization)]
    private (LaneSum<V> Sums, LaneSum<V> Squares) Sum(int series)
    {
        ReadOnlySpan<V> returns = _returns.Span, inverseVolatilities = _inverseVolatilities.Span;
        LaneSum<V> sums = default;
        LaneSum<V> squares = default;
        for (int start = 0; start < _days; start += Tile)
        {
            V sum = 0f, square = 0f;
            for (int t = start; t < Math.Min(start + Tile, _days); t++)
            {
                V w = returns[(t * _series) + series] * inverseVolatilities[t];
                sum += w;
                square = V.MultiplyAdd(w, w, square);
            }

            sums.Add(sum);
            squares.Add(square);
        }

        return (sums, squares);
    }

    /// <summary>Draws a series' difference d with β integrated out, and then β given d. Given both, w exp(−d/2) is N(β, 1).</summary>
    private void Draw(int lane, int series, double sum, double squares)
    {
        Chain chain = _block.Chains[lane];
        Priors priors = _structure.Model.Priors;
        double count = _counts[series];
        double priorPrecision = 1 / (priors.Beta.Second * priors.Beta.Second);
        Conditional conditional = new(
            count, sum, squares, priors.Beta.First * priorPrecision, count + priorPrecision,
            priors.Mu.First - _logScales[series] - chain.Current.Parameters.Mu, priors.Mu.Second);
        double d = Slice.Move(
            _parameters[lane, series].Difference, 4 / Math.Sqrt(count), conditional, static (at, x) => at.LogDensity(x), chain.Random);
        double beta = (conditional.WeightedSum(d) / conditional.Precision) + (chain.Random.NextNormal() / Math.Sqrt(conditional.Precision));
        _parameters[lane, series] = (d, beta);
    }

    /// <summary>Moves the differences' mean into the block's μ.</summary>
    private void Recentre(int lane)
    {
        double mean = 0;
        for (int i = 0; i < _series; i++)
        {
            mean += _parameters[lane, i].Difference / _series;
        }

        _block.Chains[lane].SetMu(_space, _block.Chains[lane].Current.Parameters.Mu + mean);
        for (int i = 0; i < _series; i++)
        {
            _parameters[lane, i].Difference -= mean;
            Lanes.At(ref _inverseScales.Span[i], lane) = (float)Math.Exp(-_parameters[lane, i].Difference / 2);
            Lanes.At(ref _betas.Span[i], lane) = (float)_parameters[lane, i].Beta;
        }
    }

    /// <summary>
    /// The law of a series' d and β given the path. Given d, β is N(WeightedSum / Precision, 1 / Precision), and with β integrated out
    /// <code>2 log p(d) = WeightedSum² / Precision − Count d − Squares exp(−d) − ((d − PriorMean) / PriorDeviation)²</code>
    /// WeightedPriorMean is the prior mean of β times its prior precision.
    /// </summary>
    private readonly record struct Conditional(
        double Count, double Sum, double Squares, double WeightedPriorMean, double Precision, double PriorMean, double PriorDeviation)
    {
        public double WeightedSum(double d) => (Sum * Math.Exp(-d / 2)) + WeightedPriorMean;

        public double LogDensity(double d) =>
            ((WeightedSum(d) * WeightedSum(d) / Precision) - (Count * d) - (Squares * Math.Exp(-d))
                - Math.Pow((d - PriorMean) / PriorDeviation, 2)) / 2;
    }
}
