using SvFast.Fitting;
using SvFast.Parameters;
using SvFast.Simd;

namespace SvFast.Multivariate.Common;

/// <summary>y(i) = exp((μ(i) + x) / 2) (β(i) + ε(i)), with independent shocks and one state x (Hiraki, Chib and Omori).</summary>
internal sealed class CommonStructure : MultivariateStructure
{
    public CommonStructure(MultivariateModel model, string[] series)
        : base(model, series)
    {
        CheckSeries(1, 2000, "choose fewer");
        Phi = Add(Parameter.Phi, [""]);
        Sigma = Add(Parameter.Sigma, [""]);
        Mu = Add(Parameter.Mu, series);
        Beta = Add(Parameter.Beta, series);
    }

    public override int States => 1;

    public override int Shocks => Series.Length;

    public int Beta { get; }

    public override RunPlan Plan(FitOptions options, int days) => new(
        options, (long)days * Series.Length,
        new(RunPlan.Choose(Model.Name, [Sampler.Block], options), 2 * RunPlan.DefaultWarmup, 1, Columns));

    public override MultivariateSampler[] CreateSamplers(MultivariateData data, RunPlan plan, CancellationToken cancellation) =>
        MultivariateSampler.InLanes(plan, chains => new Factory(this, data, plan, chains));

    public override MultivariateLaw<V> CreateLaw<V>() => new CommonLaw<V>(this);

    public override void WriteMoments(ReadOnlySpan<double> values, ReadOnlySpan<double> states, int days, ReturnMoments moments)
    {
        (double Mean, double Variance) x = PredictState(values, 0, states[0], days);
        double momentRatio = LogNormal(0, x).MomentRatio;
        for (int i = 0; i < Series.Length; i++)
        {
            (moments.Means[i], moments.Variances[i]) = InMean(values[Beta + i], LogNormal(values[Mu + i], x));
        }

        // The returns covary through their shared volatility v alone: cov(i, j) = mean(i) mean(j) var v / (E v)².
        moments.Covariances.AsSpan().Fill((1 - momentRatio) / Math.Max(momentRatio, 1e-300));
        moments.Scale(moments.Means);
    }

    public override double[] Recentre(double[][] columns, int draw, double[] values, double[] states) =>
        [states[0] + Enumerable.Range(Mu, Series.Length).Average(k => columns[k][draw] - values[k])];

    private sealed class Factory(CommonStructure structure, MultivariateData data, RunPlan plan, int[] chains)
        : ILaneFactory<MultivariateSampler>
    {
        public MultivariateSampler Create<V>()
            where V : unmanaged, ILanes<V> => new CommonSampler<V>(structure, data, plan, chains);
    }
}
