using System.Runtime.CompilerServices;
using SvFast.Fitting;
using SvFast.Models;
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
    private readonly BlockSampler<V, IdentityLink<V>> _block;
    private readonly ParameterSpace _space;
    private readonly int _series, _days;
    private readonly double[] _logScales;
    private readonly int[] _counts;

    // The returns are zero where they are missing. A series' factor is exp(−d/2), for its μ's difference d from the mean.
    private readonly AlignedBuffer<V> _returns, _factors, _betas, _shrinks;
    private readonly (double Difference, double Beta)[,] _own;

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
        _block = new BlockSampler<V, IdentityLink<V>>(settings, own) { Pools = new(_days + 1) };
        _space = settings.Space;
        _returns = new AlignedBuffer<V>(_days * _series);
        _factors = new AlignedBuffer<V>(_series);
        _betas = new AlignedBuffer<V>(_series);
        _shrinks = new AlignedBuffer<V>(_days);
        _own = new (double, double)[Chains, _series];
        _counts = new int[_series];
        _factors.Span.Fill(1f);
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
        Standardise();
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
        (double mu, values[_structure.Phi], values[_structure.Sigma], _) = _block.Chains[chain].Current.Parameters;
        for (int i = 0; i < _series; i++)
        {
            values[_structure.Mu + i] = mu + _own[chain, i].Difference + _logScales[i];
            values[_structure.Beta + i] = _own[chain, i].Beta;
        }
    }

    public override void CopyStates(int chain, int day, Span<double> states) => states[0] = _block.State(chain, day);

    public override (double Parameters, double Path) Acceptance(int chain) =>
        (_block.Chains[chain].ParameterAcceptance, _block.Chains[chain].PathAcceptance);

    [MethodImpl(AggressiveOptimization)]
    private void Pool()
    {
        Span<Day<V>> days = _block.Rewrite();
        Span<PooledDay<V>> pools = _block.Pools.Span;
        ReadOnlySpan<V> factors = _factors.Span, betas = _betas.Span;
        for (int t = 0; t < _days; t++)
        {
            ReadOnlySpan<V> returns = _returns.Span.Slice(t * _series, _series);
            V squares = 0f, pull = 0f, count = 0f;
            for (int i = 0; i < returns.Length; i++)
            {
                V y = returns[i] * factors[i];
                squares = V.MultiplyAdd(y, y, squares);
                pull = V.MultiplyAdd(y, betas[i], pull);
                count += LaneMath.IsNonzero(y) & 1f;
            }

            days[t].Return = V.Sqrt(squares);
            pools[t].Count = count;
            pools[t].Beta = (pull / days[t].Return) & LaneMath.IsNonzero(squares);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void Standardise()
    {
        PathView<V> view = _block.View;
        Span<V> shrinks = _shrinks.Span;
        for (int t = 0; t < shrinks.Length; t++)
        {
            shrinks[t] = LaneMath.InverseVolatility(view.Path[t] + view.Dynamics.Level);
        }
    }

    /// <summary>The sums of a series' w = y exp(−h/2), at the mean of the μ(i), and of its square.</summary>
    [MethodImpl(AggressiveOptimization)]
    private (LaneSum<V> Sums, LaneSum<V> Squares) Sum(int series)
    {
        ReadOnlySpan<V> returns = _returns.Span, shrinks = _shrinks.Span;
        LaneSum<V> sums = default;
        LaneSum<V> squares = default;
        for (int start = 0; start < _days; start += Tile)
        {
            V sum = 0f, square = 0f;
            for (int t = start; t < Math.Min(start + Tile, _days); t++)
            {
                V w = returns[(t * _series) + series] * shrinks[t];
                sum = sum + w;
                square = V.MultiplyAdd(w, w, square);
            }

            sums.Add(sum);
            squares.Add(square);
        }

        return (sums, squares);
    }

    /// <summary>The difference with β integrated out, and then β. Given both, w exp(−d/2) is N(β, 1).</summary>
    private void Draw(int lane, int series, double sum, double squares)
    {
        Chain chain = _block.Chains[lane];
        Priors priors = _structure.Model.Priors;
        double count = _counts[series];
        double priorPrecision = 1 / (priors.Beta.Second * priors.Beta.Second);
        Target target = new(
            count, sum, squares, priors.Beta.First * priorPrecision, count + priorPrecision,
            priors.Mu.First - _logScales[series] - chain.Current.Parameters.Mu, priors.Mu.Second);
        double d =
            Slice.Move(_own[lane, series].Difference, 4 / Math.Sqrt(count), target, static (at, x) => at.LogDensity(x), chain.Random);
        _own[lane, series] = (d, (target.Pull(d) / target.Precision) + (chain.Random.NextNormal() / Math.Sqrt(target.Precision)));
    }

    /// <summary>Moves the differences' mean into the block's μ.</summary>
    private void Recentre(int lane)
    {
        double mean = 0;
        for (int i = 0; i < _series; i++)
        {
            mean += _own[lane, i].Difference / _series;
        }

        _block.Chains[lane].SetMu(_space, _block.Chains[lane].Current.Parameters.Mu + mean);
        for (int i = 0; i < _series; i++)
        {
            Lanes.At(ref _factors.Span[i], lane) = (float)Math.Exp(-(_own[lane, i].Difference -= mean) / 2);
            Lanes.At(ref _betas.Span[i], lane) = (float)_own[lane, i].Beta;
        }
    }

    private readonly record struct Target(
        double Count, double Sum, double Squares, double PriorPull, double Precision, double Centre, double Deviation)
    {
        public double Pull(double d) => (Sum * Math.Exp(-d / 2)) + PriorPull;

        public double LogDensity(double d) =>
            ((Pull(d) * Pull(d) / Precision) - (Count * d) - (Squares * Math.Exp(-d)) - Math.Pow((d - Centre) / Deviation, 2)) / 2;
    }
}
