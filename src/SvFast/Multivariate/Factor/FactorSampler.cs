using SvFast.Filters;
using SvFast.Fitting;
using SvFast.Models;
using SvFast.Observations;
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

    /// <summary>One day's value of a reported factor. It is part of the chain's state only if its errors are not normal.</summary>
    public abstract double FactorOn(int day, int factor);

    /// <summary>
    /// Roughly the log likelihood of a model with normal errors at the current parameters, as p(y, f) / p(f | y) at fresh factors. The
    /// numerator is a product of one-series likelihoods. The denominator is taken given the current volatilities.
    /// </summary>
    public abstract double EstimateLogLikelihood(CancellationToken cancellation);
}

/// <summary>
/// Given the factors and the loadings, the residuals and the factors are one-series problems, and lie in the lanes of mixture samplers.
/// Factors whose errors are not normal lie in those of block samplers instead.
/// </summary>
/// <remarks>
/// Inside, a factor has a μ of its own like any residual, and the reported loadings are B exp(μ/2). Drawing that μ with the path
/// integrated out rescales a whole column at once, which is the deep interweaving of Kastner, Frühwirth-Schnatter and Lopes (2017).
/// </remarks>
internal sealed class FactorSampler<V> : FactorSampler
    where V : unmanaged, ILanes<V>
{
    // The parameters of a factor in a block sampler mix far faster than the loadings, so they need not move in every sweep.
    private const int ParameterPeriod = 4;

    // Among hundreds of residuals, some have a return on the edge of being an outlier.
    private const int RefreshPeriod = 16;

    private readonly FactorStructure _structure;
    private readonly double[] _scales;
    private readonly int _p, _q, _warmup;
    private readonly RandomStream _random;
    private readonly Chain[] _chains;
    private readonly FactorDays<V> _days;
    private readonly FactorRows<V>[] _rows;
    private readonly (FactorRows<V> Rows, int Lane)[] _places;
    private readonly FactorRows<V>.FactorRegressors _regressors;
    private readonly ParameterSpace _factorSpace;
    private readonly FactorErrors<V>? _errors;
    private readonly FactorShears<V> _shears;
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
        SamplerSettings settings = new(each, data.Days, Sampler.Mixture, structure.Table(plan.Options, data.Days)!.Value.ToMixture())
        {
            ReturnsChange = true,
            RefreshPeriod = RefreshPeriod,
        };
        SamplerSettings factorSettings = structure.HasNormalFactors
            ? settings
            : new(each with { Observation = structure.FactorErrors }, data.Days, Sampler.Block) { ParameterPeriod = ParameterPeriod };
        _chains = [.. Enumerable.Range(0, _p + _q)
            .Select(row => (row < _p ? settings : factorSettings).CreateChain(seed, first + row, plan.Warmup))];
        _factorSpace = factorSettings.Space;
        _days = new FactorDays<V>(data.Days, _p + _q, _q);
        _regressors = new(data.Days, _q);
        _errors = structure.HasNormalFactors ? null : structure.FactorErrors.WithTransform(new ErrorsFactory(_days, data.Days, _p, _q));
        _shears = new FactorShears<V>(_p, _q, FactorRows<V>.Overrelaxation, _errors);
        int mixed = structure.HasNormalFactors ? _p + _q : _p;
        _rows =
        [
            .. InBlocks(0, mixed, some => new MixtureSampler<V>(settings, some)),
            .. InBlocks(mixed, _p + _q, some => BlockSampler.Create<V>(factorSettings, some)),
        ];
        _places = [.. _rows.SelectMany(rows => Enumerable.Range(0, rows.Block.Chains.Length).Select(lane => (rows, lane)))];
        _collapsed = new CollapsedRowStep<V>(_days, data.Days, _p, _q, settings.Space, _errors);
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

    public override double FactorOn(int day, int factor)
    {
        (int row, int sign) = RowOf(_p + factor);
        return sign * _days.Factor(day, row - _p) * Math.Exp(-_chains[row].Current.Parameters.Mu / 2);
    }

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
        FactorErrors<V>? errors = sweeps > 0 ? _errors : null;
        errors?.DrawScales(_random);
        if (sweeps > 0 && sweeps <= _warmup && sweeps % (_warmup / Selections) == 0)
        {
            _collapsed.SelectRows();
        }

        for (int row = 0; row < _p + _q; row++)
        {
            _collapsed.Take(row, _places[row].Rows.Block, _places[row].Lane);
        }

        if (errors is null)
        {
            _days.DrawFactors(_random);
        }
        else
        {
            errors.DrawFactors(_random);
        }

        if (_sharedScales is not null && sweeps > 0)
        {
            _days.SumResiduals(_squares.Span, _products.Span);
            _sharedScales.Take(Lanes.Floats(_squares.Span), Lanes.Floats(_products.Span), InverseScales, _random);
        }

        for (int j = 0; j < _q && _structure.Model.InMean; j++)
        {
            DrawBeta(j);
        }

        _days.CopyFactors(_regressors.Values);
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

            if (!_structure.HasNormalFactors)
            {
                values[_structure.Tail + k - _p] = at.Tail;
                values[_structure.Skew + k - _p] = sign * at.Skew;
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
            (FactorRows<V> rows, int lane) = _places[RowOf(k).Row];
            states[k] = rows.Block.State(lane, day);
        }
    }

    public override (double Parameters, double Path) Acceptance(int chain) =>
        (_chains.Average(row => row.ParameterAcceptance), _chains.Average(row => row.PathAcceptance));

    /// <summary>The rows from <paramref name="first"/> up to <paramref name="end"/>, a vector of them in each sampler.</summary>
    private IEnumerable<FactorRows<V>> InBlocks(int first, int end, Func<Chain[], ChainBlock<V>> createSampler) => _chains[first..end]
        .Chunk(V.Count)
        .Select((some, block) => new FactorRows<V>(createSampler(some), _days, _regressors, first + (block * V.Count), _p, _q));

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

        _regressors.Read(_days);
        foreach (FactorRows<V> block in _rows)
        {
            block.WriteCells(InverseScales);
        }

        for (int j = 0; j < _q; j++)
        {
            _places[_p + j].Rows.CopySums(_places[_p + j].Lane, _shears.Information(j), _shears.Score(j));
            _errors?.ReadPath(j, _chains[_p + j].Current.Parameters);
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
        SvParameters at = _chains[_p + factor].Current.Parameters;
        Prior prior = _structure.Model.Priors.Mu;
        double logGrowth = _random.NextLogGamma(_p / 2.0) + Math.Log(2 / _days.SumSquaredLoadings(factor));
        if (!_random.Accepts(prior.LogKernel(at.Mu - logGrowth, Interval.Real).Value - prior.LogKernel(at.Mu, Interval.Real).Value))
        {
            return;
        }

        _chains[_p + factor].SetMu(_factorSpace, at.Mu - logGrowth);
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

    private sealed class ErrorsFactory(FactorDays<V> days, int length, int series, int factors) : ITransformFactory<V, FactorErrors<V>>
    {
        public FactorErrors<V> Create<TTransform>()
            where TTransform : unmanaged, IErrorTransform<V> => new FactorErrors<V, TTransform>(days, length, series, factors);
    }
}
