using SvFast.Fitting;
using SvFast.Models;
using SvFast.Parameters;
using SvFast.Simd;

namespace SvFast.Multivariate.Full;

/// <summary>
/// y(i) = exp((μ(i) + x(i)) / 2) ε(i) and x(i) ← φ(i) x(i) + σ(i) η(i), where (ε, η) has any correlation matrix (Omori, 2008).
/// </summary>
internal sealed class FullStructure : MultivariateStructure
{
    private readonly int _rho, _returns, _shocks, _cross;

    public FullStructure(MultivariateModel model, string[] series)
        : base(model, series)
    {
        CheckSeries(1, 12, "choose fewer, or use the factor model");
        string[] pairs = [.. ReturnMoments.Pairs(series.Length).Select(pair => $"{series[pair.First]},{series[pair.Second]}")];
        IEnumerable<string> others =
            series.SelectMany(first => series.Where(second => second != first).Select(second => $"{first},{second}"));
        Mu = Add(Parameter.Mu, series);
        Phi = Add(Parameter.Phi, series);
        Sigma = Add(Parameter.Sigma, series);
        _rho = Add(Parameter.Rho, series);
        _returns = Add(Parameter.Rho, pairs, "corr", isOptional: true);
        _shocks = Add(Parameter.Rho, pairs, "volcorr", isOptional: true);
        _cross = Add(Parameter.Rho, others, "cross", isOptional: true);
    }

    public override int States => Series.Length;

    public override int Shocks => Series.Length;

    /// <summary>Where the correlation of two of (ε, η) lies, for <paramref name="column"/> &lt; <paramref name="row"/>.</summary>
    public int Correlation(int row, int column)
    {
        int p = States;
        int shock = row - States;
        return row < p ? _returns + ReturnMoments.PairCount(row) + column
            : column >= p ? _shocks + ReturnMoments.PairCount(shock) + column - p
            : column == shock ? _rho + column
            : _cross + (column * (p - 1)) + (shock < column ? shock : shock - 1);
    }

    public override RunPlan Plan(FitOptions options, int days)
    {
        Sampler sampler = RunPlan.Choose(Model.Name, [Sampler.Block, Sampler.SingleMove], options);
        int warmup = sampler == Sampler.Block ? 300 : 10_000;
        int thin = sampler == Sampler.Block ? 1 : 25;
        return days >= (2 * States) + PreparedSeries.LeastToFit
            ? new(options, (long)days * States, new(sampler, warmup, thin, Columns))
            : throw new SeriesException(
                $"masv needs {(2 * States) + PreparedSeries.LeastToFit} days of {States} series, not {days}; give more.");
    }

    public override MultivariateSampler[] CreateSamplers(MultivariateData data, RunPlan plan, CancellationToken cancellation) =>
        MultivariateSampler.InLanes(plan, chains => new Factory(this, data, plan, chains));

    public override MultivariateLaw<V> CreateLaw<V>() => new FullLaw<V>(this);

    public override void WriteMoments(ReadOnlySpan<double> values, ReadOnlySpan<double> states, int days, ReturnMoments moments)
    {
        // With volatilities v, cov(i, j) = corr(i, j) E v(i) E v(j) exp(cov(x(i), x(j)) / 4).
        Span<double> means = stackalloc double[States];
        for (int i = 0, pair = 0; i < States; i++)
        {
            (double variance, double momentRatio) = LogNormal(values[Mu + i], PredictState(values, i, states[i], days));
            moments.Variances[i] = variance;
            means[i] = Math.Sqrt(variance * momentRatio);
            for (int j = 0; j < i && moments.Covariances.Length > 0; j++, pair++)
            {
                double stateCovariance =
                    values[Sigma + i] * values[Sigma + j] * values[_shocks + pair] * GeometricSum(values[Phi + i] * values[Phi + j], days);
                moments.Covariances[pair] = values[_returns + pair] * (days == 0 ? 1 : Filters.PointMasses.BoundedExp(stateCovariance / 4));
            }
        }

        moments.Scale(means);
    }

    private sealed class Factory(FullStructure structure, MultivariateData data, RunPlan plan, int[] chains)
        : ILaneFactory<MultivariateSampler>
    {
        public MultivariateSampler Create<V>()
            where V : unmanaged, ILanes<V> => new FullSampler<V>(structure, data, plan, chains);
    }
}
