using System.Runtime.CompilerServices;
using SvFast.Diagnostics;
using SvFast.Fitting;
using SvFast.Parameters;
using SvFast.Simd;

namespace SvFast.Multivariate.Factor;

/// <summary>
/// y(i) = Σ B(i, j) f(j) + √λ exp((μ(i) + x(i)) / 2) ε(i), with factors f(j) = exp(x(j) / 2) (β(j) + ε(j)). The series' states and
/// shocks come first, and then the factors'.
/// </summary>
internal sealed class FactorStructure : MultivariateStructure
{
    private const int Warmup = 600, LeastThin = 4;

    // A run to an ESS target stores at most this many numbers. With more parameters it is thinned more, to run long enough.
    private const int MostNumbers = 4_000_000, ParametersPerThin = 40;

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
    }

    public string[] FactorNames { get; }

    public override int States => Series.Length + Model.Factors;

    public override int Shocks => States;

    public bool HasSharedScale => Model.ErrorLaw == SharedScales.Law;

    /// <summary>Where B begins, series after series.</summary>
    public int Loadings { get; }

    public int Rho { get; }

    public int Beta { get; }

    public int DegreesOfFreedom { get; }

    public override RunPlan Plan(FitOptions options, int days)
    {
        Sampler sampler = RunPlan.Choose(Model.Name, [Sampler.Mixture], options);
        int thin = options.Draws is null ? Math.Max(LeastThin, Names.Length / ParametersPerThin) : LeastThin;
        return options.Correction == Correction.Exact && options.Mixture != MixtureTable.Published30
            ? new(options, (long)days * States, new(sampler, Warmup, thin, Columns) { MostChains = 4, MostDraws = MostNumbers / Columns })
            : throw Guard.Argument(
                nameof(options), $"{Model.Name} needs the exact correction and a central table; leave both as they are.");
    }

    public override MixtureTable? Table(FitOptions options, int days) =>
        TableChoice.First(ModelRegistry.Sv with { HasLeverage = Model.HasLeverage, InMean = Model.InMean }, Sampler.Mixture, days, options);

    public override MultivariateSampler[] CreateSamplers(MultivariateData data, RunPlan plan, CancellationToken cancellation)
    {
        double[] start = PilotRuns.FindStart(this, data, plan, cancellation);
        return [.. Enumerable.Range(0, plan.Chains).Select(chain => CreateSampler(data, plan, chain, start, plan.Warmup / 10))];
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

    public override MultivariateLaw<V> CreateLaw<V>() => new FactorLaw<V>(this);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void WriteMoments(ReadOnlySpan<double> values, ReadOnlySpan<double> states, int days, ReturnMoments moments)
    {
        int p = Series.Length;
        int q = Model.Factors;
        Span<double> means = stackalloc double[q];
        Span<double> variances = stackalloc double[q];
        Span<double> weighted = stackalloc double[q];
        for (int j = 0; j < q; j++)
        {
            double beta = Model.InMean ? values[Beta + j] : 0;
            (means[j], variances[j]) = InMean(beta, LogNormal(0, PredictState(values, p + j, states[p + j], days)));
        }

        double meanSquareScale = HasSharedScale ? SharedScales.MeanSquare(values[DegreesOfFreedom]) : 1;
        for (int i = 0, pair = 0; i < p; i++)
        {
            ReadOnlySpan<double> loadings = values.Slice(Loadings + (i * q), q);
            for (int j = 0; j < q; j++)
            {
                weighted[j] = loadings[j] * variances[j];
            }

            moments.Means[i] = Moments.Dot(loadings, means);
            moments.Variances[i] = Moments.Dot(loadings, weighted)
                + (meanSquareScale * LogNormal(values[Mu + i], PredictState(values, i, states[i], days)).Variance);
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

    private sealed class Factory(FactorStructure structure, MultivariateData data, RunPlan plan, int chain, double[] start, int heldSweeps)
        : ILaneFactory<FactorSampler>
    {
        public FactorSampler Create<V>()
            where V : unmanaged, ILanes<V> => new FactorSampler<V>(structure, data, plan, chain, start) { HeldSweeps = heldSweeps };
    }
}
