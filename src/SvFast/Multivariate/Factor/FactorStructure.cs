using System.Runtime.CompilerServices;
using SvFast.Diagnostics;
using SvFast.Fitting;
using SvFast.Models;
using SvFast.Multivariate.Factor.Filter;
using SvFast.Observations;
using SvFast.Parameters;
using SvFast.Simd;

namespace SvFast.Multivariate.Factor;

/// <summary>
/// y(i) = Σ B(i, j) f(j) + √λ exp((μ(i) + x(i)) / 2) ε(i), with factors f(j) = exp(x(j) / 2) (β(j) + z(ε(j))). The series' states
/// and shocks come first, and then the factors'. A factor's error z is its shock ε, unless the model gives it a tail and a skew.
/// </summary>
internal sealed class FactorStructure : MultivariateStructure
{
    private const int Warmup = 600, LeastThin = 4;

    // A run to an ESS target stores at most this many numbers, or else the fewest draws by which R-hat can judge thousands of parameters.
    // With more parameters it may be thinned more, to run long enough: the thinning starts under FirstThin, and doubles as it goes.
    private const int MostNumbers = 4_000_000, LeastDraws = 1200, ParametersPerThin = 40, FirstThin = 12;

    // Up to this many series, particles are the default filter.
    private const int MostSeriesForParticles = 5;

    public FactorStructure(MultivariateModel model, string[] series)
        : base(model, series)
    {
        CheckSeries(model.Factors + 1, 2000, series.Length > model.Factors ? "choose fewer" : "give more series, or ask for fewer factors");
        FactorNames = [.. Enumerable.Range(1, model.Factors).Select(j => FormattableString.Invariant($"factor{j}"))];
        string[] all = [.. series, .. FactorNames];
        Loadings = Add(Parameter.Intercept, series.SelectMany(name => FactorNames.Select(factor => $"{name},{factor}")), "loading");
        Mu = Add(Parameter.Mu, series);
        Phi = Add(Parameter.Phi, all);
        Sigma = Add(Parameter.Sigma, all);
        Rho = Add(Parameter.Rho, model.HasLeverage ? all : []);
        Beta = Add(Parameter.Beta, model.InMean ? FactorNames : []);
        DegreesOfFreedom = Add(SharedScales.Parameter, HasSharedScale ? [""] : []);
        Tail = Add(Parameter.Tail, HasNormalFactors ? [] : FactorNames);
        Skew = Add(Parameter.Skew, HasNormalFactors ? [] : FactorNames);
    }

    public string[] FactorNames { get; }

    public override int States => Series.Length + Model.Factors;

    public override int Shocks => States;

    public bool HasSharedScale => Model.ErrorLaw == SharedScales.Law;

    /// <summary>The law of the factors' errors.</summary>
    public ObservationModel FactorErrors => ModelRegistry.Observation(HasSharedScale ? ErrorLaw.Normal : Model.ErrorLaw);

    public bool HasNormalFactors => FactorErrors.IsNormal;

    public override IReadOnlyList<string> Sources => FactorNames;

    public override bool HasFactorisedFilter => true;

    public override FilterKind DefaultFilter => Series.Length > MostSeriesForParticles ? FilterKind.Factorised : FilterKind.Particle;

    /// <summary>Where B begins, series after series.</summary>
    public int Loadings { get; }

    public int Rho { get; }

    public int Beta { get; }

    public int DegreesOfFreedom { get; }

    public int Tail { get; }

    public int Skew { get; }

    /// <summary>The parameters of a factor's errors.</summary>
    public SvParameters ErrorsOf(int factor, ReadOnlySpan<double> values) =>
        HasNormalFactors ? default : new() { Tail = values[Tail + factor], Skew = values[Skew + factor] };

    /// <summary>A series' size, √(exp μ + Σ B²).</summary>
    public double Scale(int series, ReadOnlySpan<double> values)
    {
        ReadOnlySpan<double> loadings = values.Slice(Loadings + (series * Model.Factors), Model.Factors);
        return Math.Sqrt(Math.Exp(values[Mu + series]) + Moments.Dot(loadings, loadings));
    }

    /// <summary>The size of its residual, exp(μ / 2). For the sake of single precision it is at least a millionth of the series'.</summary>
    public double ResidualScale(int series, ReadOnlySpan<double> values) =>
        Math.Max(Math.Exp(values[Mu + series] / 2), 1e-6 * Scale(series, values));

    /// <summary>The mean of λ.</summary>
    public double MeanSquareScale(ReadOnlySpan<double> values) => HasSharedScale ? SharedScales.MeanSquare(values[DegreesOfFreedom]) : 1;

    /// <summary>The mean and variance of a factor whose state has a normal law.</summary>
    public (double Mean, double Variance) FactorMoments(int factor, ReadOnlySpan<double> values, (double Mean, double Variance) state) =>
        InMean(Model.InMean ? values[Beta + factor] : 0, LogNormal(0, state));

    public override RunPlan Plan(FitOptions options, int days)
    {
        Sampler sampler = RunPlan.Choose(Model.Name, [Sampler.Mixture], options);
        int mostThin = options.Draws is null ? Math.Max(LeastThin, Names.Length / ParametersPerThin) : LeastThin;
        int thin = mostThin;
        while (thin > FirstThin)
        {
            thin = (thin + 1) / 2;
        }

        RunDefaults defaults = new(sampler, Warmup, thin, Columns)
        {
            MostChains = 4,
            MostDraws = Math.Max(LeastDraws, MostNumbers / Columns),
            MostThin = mostThin,
        };
        return options.Correction == Correction.Exact && options.Mixture != MixtureTable.Published30
            ? new(options, (long)days * States, defaults)
            : throw Guard.Argument(
                nameof(options), $"{Model.Name} needs the exact correction and a central table; leave both as they are.");
    }

    public override MixtureTable? Table(FitOptions options, int days) =>
        TableChoice.First(ModelRegistry.Sv with { HasLeverage = Model.HasLeverage, InMean = Model.InMean }, Sampler.Mixture, days, options);

    public override MultivariateSampler[] CreateSamplers(MultivariateData data, RunPlan plan, CancellationToken cancellation)
    {
        (double[] start, string? warning) = PilotRuns.FindStart(this, data, plan, cancellation);
        MultivariateSampler[] samplers =
            [.. Enumerable.Range(0, plan.Chains).Select(chain => CreateSampler(data, plan, chain, start, plan.Warmup / 10))];
        samplers[0].Warning = warning;
        return samplers;
    }

    /// <summary>A chain whose loadings stay at their start for some sweeps, while the volatilities adapt to them.</summary>
    public FactorSampler CreateSampler(
        MultivariateData data, RunPlan plan, int chain, double[] start, int heldSweeps, LaneWidth? width = null) =>
        (width ?? LaneWidths.For(States, threads: 1)).Create(new Factory(this, data, plan, chain, start, heldSweeps));

    /// <summary>Gives all the chains one reference for the order and signs of the factors.</summary>
    public override void EndWarmup(MultivariateSampler[] samplers)
    {
        FactorSampler[] chains = [.. samplers.Cast<FactorSampler>()];
        double[] reference = FactorLabels.Reference(Array.ConvertAll(chains, chain => chain.Labels.Loadings), Model.Factors);
        Array.ForEach(chains, chain => chain.Labels.SetReference(reference));
    }

    public override MultivariateLaw<V> CreateLaw<V>() => FactorErrors.WithTransform(new LawFactory<V>(this));

    public override PanelFilter CreateFactorisedFilter(double[] values, FilterOptions options) =>
        FactorisedFilter.Create(this, values, options, LaneWidths.Common);

    public override int? SuggestFactors(MultivariateData data) =>
        PrincipalComponents.CountFactors(data, Math.Min(MultivariateModel.MostFactors, Series.Length - 1));

    public override void WriteMoments(ReadOnlySpan<double> values, ReadOnlySpan<double> states, int days, ReturnMoments moments) =>
        WriteMoments(values, states, [], days, moments);

    /// <summary>The same where the states are the means of independent normals with these variances, or none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteMoments(
        ReadOnlySpan<double> values, ReadOnlySpan<double> states, ReadOnlySpan<double> stateVariances, int days, ReturnMoments moments)
    {
        int p = Series.Length;
        int q = Model.Factors;
        Span<double> means = stackalloc double[q];
        Span<double> variances = stackalloc double[q];
        Span<double> weighted = stackalloc double[q];
        for (int j = 0; j < q; j++)
        {
            double variance = stateVariances.IsEmpty ? 0 : stateVariances[p + j];
            (means[j], variances[j]) = FactorMoments(j, values, PredictState(values, p + j, states[p + j], days, variance));
        }

        double meanSquareScale = MeanSquareScale(values);
        for (int i = 0, pair = 0; i < p; i++)
        {
            ReadOnlySpan<double> loadings = values.Slice(Loadings + (i * q), q);
            for (int j = 0; j < q; j++)
            {
                weighted[j] = loadings[j] * variances[j];
            }

            double variance = stateVariances.IsEmpty ? 0 : stateVariances[i];
            moments.Means[i] = Moments.Dot(loadings, means);
            moments.Variances[i] = Moments.Dot(loadings, weighted)
                + (meanSquareScale * LogNormal(values[Mu + i], PredictState(values, i, states[i], days, variance)).Variance);
            for (int other = 0; other < i && moments.Covariances.Length > 0; other++)
            {
                moments.Covariances[pair++] = Moments.Dot(weighted, values[(Loadings + (other * q))..]);
            }
        }
    }

    public override double[] Recentre(double[][] columns, int draw, double[] values, double[] states)
    {
        for (int j = 0; j < Model.Factors; j++)
        {
            // A factor has no μ: its level lies in its loadings, and is taken as log Σ B(i, j)² exp(−μ(i)).
            double Size(Func<int, double> loading) => Enumerable.Range(0, Series.Length)
                .Sum(i => Math.Pow(loading(Loadings + (i * Model.Factors) + j), 2) * Math.Exp(-values[Mu + i]));
            states[Series.Length + j] += Math.Log(Size(k => columns[k][draw]) / Size(k => values[k]));
        }

        return base.Recentre(columns, draw, values, states);
    }

    private sealed class LawFactory<V>(FactorStructure structure) : ITransformFactory<V, MultivariateLaw<V>>
        where V : unmanaged, ILanes<V>
    {
        public MultivariateLaw<V> Create<TTransform>()
            where TTransform : unmanaged, IErrorTransform<V> => new FactorLaw<V, TTransform>(structure);
    }

    private sealed class Factory(FactorStructure structure, MultivariateData data, RunPlan plan, int chain, double[] start, int heldSweeps)
        : ILaneFactory<FactorSampler>
    {
        public FactorSampler Create<V>()
            where V : unmanaged, ILanes<V> => new FactorSampler<V>(structure, data, plan, chain, start) { HeldSweeps = heldSweeps };
    }
}
