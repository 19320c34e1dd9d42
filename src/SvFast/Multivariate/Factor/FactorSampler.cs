using SvFast.Filters;
using SvFast.Fitting;
using SvFast.Models;
using SvFast.Parameters;
using SvFast.Samplers;
using SvFast.Simd;

namespace SvFast.Multivariate.Factor;

/// <summary>One chain of the factor model.</summary>
internal abstract class FactorSampler(FactorStructure structure, int days) : MultivariateSampler(1)
{
    public FactorLabels Labels { get; } = new(structure.Series.Length, structure.Model.Factors);

    /// <summary>The inverse of each day's shared scale, 1/√λ. With normal errors it is one.</summary>
    public float[] InverseScales { get; } = [.. Enumerable.Repeat(1f, days)];

    /// <summary>
    /// Roughly the log likelihood of a model with normal errors at the current parameters, as p(y, f) / p(f | y) at fresh factors. The
    /// numerator is a product of one-series likelihoods. The denominator is taken given the current volatilities.
    /// </summary>
    public abstract double EstimateLogLikelihood(CancellationToken cancellation);
}

/// <summary>
/// Given the factors and the loadings, the residuals and the factors are one-series problems, and lie in the lanes of mixture samplers.
/// </summary>
/// <remarks>
/// Inside, a factor has a μ of its own like any residual, and the reported loadings are B exp(μ/2). Drawing that μ with the path
/// integrated out rescales a whole column at once, which is the deep interweaving of Kastner, Frühwirth-Schnatter and Lopes (2017).
/// </remarks>
internal sealed class FactorSampler<V> : FactorSampler
    where V : unmanaged, ILanes<V>
{
    private readonly FactorStructure _structure;
    private readonly double[] _scales;
    private readonly int _p, _q, _warmup;
    private readonly RandomStream _random;
    private readonly Chain[] _chains;
    private readonly FactorDays<V> _days;
    private readonly FactorRows<V>[] _rows;
    private readonly FactorShears _shears;
    private readonly CollapsedRowStep<V> _collapsed;
    private readonly SharedScales? _sharedScales;
    private readonly AlignedBuffer<V> _squares, _products;

    public FactorSampler(FactorStructure structure, MultivariateData data, RunPlan plan, int chain, double[] start)
        : base(structure, data.Days)
    {
        MultivariateModel model = structure.Model;
        long seed = plan.Options.Seed;
        int first = chain * (structure.States + 1);
        _structure = structure;
        _scales = data.Scales;
        _p = data.Scales.Length;
        _q = model.Factors;
        _random = new RandomStream(seed, first + structure.States);
        Specification each = ModelRegistry.Sv with { HasLeverage = model.HasLeverage, Priors = model.Priors };
        SamplerSettings settings =
            new(each, data.Days, Sampler.Mixture, structure.Table(plan.Options, data.Days)!.Value.ToMixture()) { ReturnsChange = true };
        _chains = [.. Enumerable.Range(first, _p + _q).Select(index => settings.CreateChain(seed, index, plan.Warmup))];
        _days = new FactorDays<V>(data.Days, _p + _q, _q);
        _shears = new FactorShears(_p, _q, FactorRows<V>.Overrelaxation);
        _rows = [.. _chains.Chunk(V.Count).Select((some, block) => new FactorRows<V>(settings, some, _days, block * V.Count, _p, _q))];
        _collapsed = new CollapsedRowStep<V>(_days, data.Days, _p + _q, settings.Space);
        _warmup = plan.Warmup;
        _sharedScales = structure.HasSharedScale ? new(model.Priors, data.Days, _random) : null;
        _squares = new AlignedBuffer<V>(FactorDays<V>.Vectors(data.Days));
        _products = new AlignedBuffer<V>(FactorDays<V>.Vectors(data.Days));
        for (int j = 0; j < _q; j++)
        {
            _days.Loadings[((_p + j) * _q) + j] = -1;
            for (int i = 0; i < _p; i++)
            {
                _days.Loadings[(i * _q) + j] = (float)(start[(j * _p) + i] + (0.05 * _random.NextNormal()));
            }
        }
    }

    /// <summary>The first sweeps, in which the loadings are not drawn, so that the volatilities can adapt to their start.</summary>
    public int HeldSweeps { get; init; }

    public override double EstimateLogLikelihood(CancellationToken cancellation)
    {
        double Likelihood(Chain chain, int row) =>
            Filters.Likelihood.Run(
                StateFilter.Create(ModelRegistry.Sv.At(chain.Current.Parameters), new(), 0), _days.Residuals(row), [], cancellation);
        _days.DrawFactors(_random, _squares.Span);
        return _chains.Select(Likelihood).Sum() - Lanes.Floats(_squares.Span)[..InverseScales.Length].ToArray().Sum(term => (double)term);
    }

    public override void Load(int chain, ReadOnlySpan<double> rows)
    {
        _sharedScales?.Load(rows);
        foreach (FactorRows<V> block in _rows)
        {
            block.Load(rows);
            block.WriteCells(InverseScales);
        }
    }

    public override void Sweep()
    {
        const int Selections = 4;
        long sweeps = _chains[0].Sweeps;
        for (int row = 0; row < _p + _q && sweeps > 0; row++)
        {
            if (sweeps <= _warmup && sweeps % (_warmup / Selections) == 0)
            {
                _collapsed.Select(row);
            }

            _collapsed.Take(row, _rows[row / V.Count].Block, row % V.Count);
        }

        _days.DrawFactors(_random);
        if (_sharedScales is not null && sweeps > 0)
        {
            _days.SumResiduals(_squares.Span, _products.Span);
            _sharedScales.Take(Lanes.Floats(_squares.Span), Lanes.Floats(_products.Span), InverseScales, _random);
        }

        for (int j = 0; j < _q && _structure.Model.InMean; j++)
        {
            DrawBeta(j);
        }

        foreach (FactorRows<V> block in _rows)
        {
            block.Sweep(InverseScales);
        }

        DrawLoadings(isHeld: _chains[0].Sweeps <= HeldSweeps);
        for (int k = 0; k < _p * _q; k++)
        {
            Labels.Loadings[(k % _q * _p) + (k / _q)] = _days.Loadings[k] * Math.Exp(_chains[_p + (k % _q)].Current.Parameters.Mu / 2);
        }

        Labels.Match();
    }

    public override void CopyValues(int chain, Span<double> values)
    {
        for (int k = 0; k < _p + _q; k++)
        {
            (int row, int sign) = RowOf(k);
            SvParameters at = _chains[row].Current.Parameters;
            values[_structure.Phi + k] = at.Phi;
            values[_structure.Sigma + k] = at.Sigma;
            if (_structure.Model.HasLeverage)
            {
                values[_structure.Rho + k] = sign * at.Rho;
            }

            if (k < _p)
            {
                values[_structure.Mu + k] = at.Mu + (2 * Math.Log(_scales[k]));
                continue;
            }

            if (_structure.Model.InMean)
            {
                values[_structure.Beta + k - _p] = sign * at.Beta;
            }

            for (int i = 0; i < _p; i++)
            {
                values[_structure.Loadings + (i * _q) + k - _p] = sign * _scales[i] * Labels.Loadings[((row - _p) * _p) + i];
            }
        }

        if (_sharedScales is not null)
        {
            values[_structure.DegreesOfFreedom] = _sharedScales.DegreesOfFreedom;
        }
    }

    public override void CopyStates(int chain, int day, Span<double> states)
    {
        for (int k = 0; k < states.Length; k++)
        {
            int row = RowOf(k).Row;
            states[k] = _rows[row / V.Count].Block.State(row % V.Count, day);
        }
    }

    public override (double Parameters, double Path) Acceptance(int chain) =>
        (_chains.Average(row => row.ParameterAcceptance), _chains.Average(row => row.PathAcceptance));

    /// <summary>The row and sign behind a reported state. The factors are reported in the order of their labels.</summary>
    private (int Row, int Sign) RowOf(int state) =>
        state < _p ? (state, 1) : (_p + Labels.Order[state - _p].Factor, Labels.Order[state - _p].Sign);

    /// <summary>Draws a factor's in-mean coefficient from its normal law given the factor and its path.</summary>
    private void DrawBeta(int factor)
    {
        ref SvParameters at = ref _chains[_p + factor].Current.Parameters;
        Prior prior = _structure.Model.Priors.Beta;
        double dayPrecision = 1 / (1 - (at.Rho * at.Rho));
        double priorPrecision = 1 / (prior.Second * prior.Second);
        double precision = (InverseScales.Length * dayPrecision) + priorPrecision;
        double slope = (Math.Sqrt(dayPrecision) * _days.SumShocks(factor)) + (priorPrecision * (prior.First - at.Beta));
        at = at with { Beta = at.Beta + (slope / precision) + (_random.NextNormal() / Math.Sqrt(precision)) };
    }

    private void DrawLoadings(bool isHeld)
    {
        for (int j = 0; j < _q; j++)
        {
            Rescale(j);
        }

        for (int block = 0; block < _rows.Length; block++)
        {
            _rows[block].WriteCells(InverseScales);
            for (int row = Math.Max(_p, block * V.Count); row < Math.Min(_p + _q, (block + 1) * V.Count); row++)
            {
                _rows[block].CopySums(row % V.Count, _shears.Information(row - _p), _shears.Score(row - _p));
            }
        }

        if (!isHeld)
        {
            Array.ForEach(_rows, static block => block.DrawLoadings());
            _shears.Take(_days.Loadings, _random);
        }
    }

    /// <summary>
    /// Trades a factor's scale against that of its loadings, which changes their priors alone. With g the log growth,
    /// <code>B ← B exp(g/2)      f ← f exp(−g/2)      μ ← μ − g</code>
    /// g is proposed so that the new Σ B² is chi-square, as the loadings' prior has it, and is accepted by the prior of μ.
    /// </summary>
    private void Rescale(int factor)
    {
        double squares = 0;
        for (int i = 0; i < _p; i++)
        {
            squares += Math.Pow(_days.Loadings[(i * _q) + factor], 2);
        }

        ref SvParameters at = ref _chains[_p + factor].Current.Parameters;
        Prior prior = _structure.Model.Priors.Mu;
        double logGrowth = _random.NextLogGamma(_p / 2.0) + Math.Log(2 / squares);
        if (!_random.Accepts(prior.LogKernel(at.Mu - logGrowth, Interval.Real).Value - prior.LogKernel(at.Mu, Interval.Real).Value))
        {
            return;
        }

        at = at with { Mu = at.Mu - logGrowth };
        float stretch = (float)Math.Exp(logGrowth / 2);
        for (int i = 0; i < _p; i++)
        {
            _days.Loadings[(i * _q) + factor] *= stretch;
        }

        for (int t = 0; t < InverseScales.Length; t++)
        {
            _days.Factor(t, factor) /= stretch;
        }
    }
}
