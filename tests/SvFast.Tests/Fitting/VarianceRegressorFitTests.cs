using MathNet.Numerics.Distributions;
using static SvFast.Testing.SampleRegressors;
using static SvFast.Testing.SampleReturns;

namespace SvFast.Tests.Fitting;

public class VarianceRegressorFitTests
{
    private const int Days = 200;

    private static readonly double[] Returns = Scaled(Simulated(Days)).With(42, double.NaN);

    /// <summary>The reference sums the plain model's likelihood of y exp(−v·X/2), with its Jacobian, over a grid of μ and v1.</summary>
    [Theory]
    [InlineData("asv", Sampler.Guided)]
    [InlineData("asv", Sampler.GuidedBlock)]
    [InlineData("asv-su+measure", Sampler.Guided)]
    [InlineData("asv-t", Sampler.Guided)]
    [InlineData("svml-boxcox", Sampler.Guided)]
    public void The_posterior_and_the_marginal_likelihood_match_a_quadrature(string name, Sampler sampler)
    {
        const int Short = 100, Steps = 8;
        const double Step = 0.6;
        if (name is "asv-t" or "svml-boxcox")
        {
            Slow.Skip();
        }

        SvModel plain = Named(name);
        SvParameters at = TypicalOf(plain);
        SimulatedSeries series = plain.WithRegressors(Short).Simulate(at.WithEffects(), Short);
        double[] returns = series.Returns.ToArray().With(42, double.NaN);
        double[] measures = series.Measures.ToArray();
        Priors priors = (Priors.Stochvol with { Mu = Prior.Normal(0, 1) }).With("v1", Prior.Normal(1, 2));
        SvModel model = plain.ParameterNames.Except(["mu"])
            .Aggregate(plain.WithRegressors(Short).Fix("v2", FlagEffect) with { Priors = priors }, (all, one) => all.Fix(one, at[one]));
        FitOptions options = new() { Sampler = sampler, TargetEss = sampler == Sampler.Guided ? 4000 : 1500 };
        SvFit fit = measures.Length == 0 ? model.Fit(returns, options) : model.Fit(new MeasuredReturns(returns, measures), options);
        Assert.Equal(sampler, fit.Diagnostics.Sampler);

        // The grid's axes are v1 and μ + 3 v1, which are nearly independent. The fit only places it.
        double[] levels = [.. fit.Draws["mu"].ToArray().Zip(fit.Draws["v1"].ToArray(), (mu, v) => mu + (3 * v))];
        double levelStep = Step * Math.Sqrt(SvFast.Diagnostics.Moments.Variance(levels));
        double slopeStep = Step * fit["v1"].StandardDeviation;
        double level = levels.Average();
        (double Mu, double V, double LogDensity)[] grid =
        [
            .. from i in Enumerable.Range(-Steps, (2 * Steps) + 1)
               from j in Enumerable.Range(-Steps, (2 * Steps) + 1)
               let v = fit["v1"].Mean + (i * slopeStep)
               let mu = level + (j * levelStep) - (3 * v)
               select (mu, v, LogLikelihood(mu, v) + Normal.PDFLn(0, 1, mu) + Normal.PDFLn(1, 2, v)),
        ];
        double top = grid.Max(point => point.LogDensity);
        double mass = grid.Sum(point => Math.Exp(point.LogDensity - top));
        foreach ((string parameter, double[] values) in (ReadOnlySpan<(string, double[])>)
            [("mu", [.. grid.Select(point => point.Mu)]), ("v1", [.. grid.Select(point => point.V)])])
        {
            double mean = grid.Zip(values, (point, x) => Math.Exp(point.LogDensity - top) * x).Sum() / mass;
            double variance = grid.Zip(values, (point, x) => Math.Exp(point.LogDensity - top) * (x - mean) * (x - mean)).Sum() / mass;
            Assert.Equal(mean, fit[parameter].Mean, 0.08 * Math.Sqrt(variance));
            Assert.Equal(1, fit[parameter].StandardDeviation / Math.Sqrt(variance), 0.06);
        }

        Assert.Equal(top + Math.Log(mass * levelStep * slopeStep), fit.LogMarginalLikelihood().Value, 0.04);

        double LogLikelihood(double mu, double v)
        {
            double[] offsets = [.. returns.Select((y, t) => double.IsNaN(y) ? 0 : (v * SlowAt(t)) + (FlagEffect * FlagAt(t)))];
            double[] reduced = [.. returns.Zip(offsets, (y, offset) => y * Math.Exp(-offset / 2))];
            double[] reducedMeasures = [.. measures.Zip(offsets, (measure, offset) => measure * Math.Exp(-offset))];
            Estimate estimate = measures.Length == 0
                ? plain.LogLikelihood(reduced, at with { Mu = mu })
                : plain.LogLikelihood(new MeasuredReturns(reduced, reducedMeasures), at with { Mu = mu });
            return estimate.Value - (offsets.Sum() / 2);
        }
    }

    [Theory]
    [InlineData(Sampler.Guided)]
    [InlineData(Sampler.GuidedBlock)]
    public void The_volatility_includes_the_regressors_part(Sampler sampler)
    {
        const int Short = 25;
        double[] plain = Simulated(Short).With(22, double.NaN);
        QuadratureSmoother exact = new(Typical, plain, lowest: -4, highest: 4);
        SvFit fit = SvModel.Asv.WithRegressors(Short).FixedAt(Typical.WithEffects())
            .Fit(Scaled(plain), new() { Sampler = sampler, Draws = sampler == Sampler.Guided ? 1000 : 4000 });
        for (int t = 0; t < Short; t++)
        {
            Assert.Equal(exact.Mean(exact.Smoothed[t], h => h) + OffsetAt(t), fit.Volatility[t].MeanLogVariance, 0.04);
            Assert.Equal(0.975, exact.Probability(exact.Smoothed[t], (2 * Math.Log(fit.Volatility[t].Q975)) - OffsetAt(t)), 0.015);
        }
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(1e7, 0)]
    [InlineData(0.1, 2)]
    public void The_coefficients_are_recovered_whatever_the_regressors_scale_and_level(double scale, double shift)
    {
        const int Long = 1000;
        SvModel model = Named("asv-su+ar1").WithRegressors(Long);
        SvParameters at = TypicalOf(Named("asv-su+ar1")).WithEffects();
        double[] rows = [.. Rows(Long).Select(value => (scale * value) + shift)];
        SvFit fit = (model with { VarianceRegressors = new(rows, 2) }).Fit(model.Simulate(at, Long).Returns, new() { TargetEss = 400 });
        Assert.Equal(Sampler.Guided, fit.Diagnostics.Sampler);

        // The regressors make one return so large that the screening, which does not see them, flags it.
        Assert.Equal(fit.Prepared.ScreeningWarnings(), fit.Warnings);
        Assert.InRange(fit.Diagnostics.ParameterAcceptance, 0.5, 1);
        foreach (string name in (string[])["v1", "v2"])
        {
            Assert.InRange(scale * fit[name].StandardDeviation, 0.1, 0.5);
            Assert.Equal(at[name] / scale, fit[name].Mean, 3 * fit[name].StandardDeviation);
        }
    }

    [Fact]
    public void A_fits_forecast_and_residuals_use_its_rows()
    {
        // The day after the series has no flag, and the third has one.
        SvFit fit = SvModel.Asv.WithRegressors(Days + 3).Fit(Returns, new() { TargetEss = 400 });
        IReadOnlyList<Forecast> days = fit.Forecast(new() { Horizon = 3, Paths = 10_000 });
        Assert.Equal(1, days[0].Volatility / fit.CreateFilter().Volatility, 0.1);
        Assert.Equal(fit["v2"].Mean / 2, Math.Log(days[2].Volatility / days[1].Volatility), 0.15);
        IReadOnlyList<Residual?> residuals = fit.GetResiduals();
        Residual[] flagged = [.. residuals.Where((_, t) => FlagAt(t) == 1).OfType<Residual>()];
        Assert.InRange(flagged.Average(residual => residual.NormalScore * residual.NormalScore), 0.5, 2);
    }

    [Fact]
    public void A_backtest_gives_each_window_its_own_rows_and_looks_no_further_than_the_day()
    {
        const int Planted = 170;
        BacktestOptions options = new() { Window = 110, RefitEvery = 45, Fit = new() { Draws = 50 } };
        SvModel model = SvModel.Asv.WithRegressors(Days);
        IReadOnlyList<BacktestDay> days = model.Backtest(Returns, options).Days;
        SvFit second = (model with { VarianceRegressors = new(Rows(Days).AsSpan(2 * 45), 2) }).Fit(Returns.AsSpan(45, 110), options.Fit);
        Assert.Equal(second.CreateFilter().Volatility, days[45].Volatility);

        SvModel changed = model with { VarianceRegressors = new(Rows(Days).With(2 * Planted, 5), 2) };
        IReadOnlyList<BacktestDay> planted = changed.Backtest(Returns, options).Days;
        Assert.Equal(Planted, days.Zip(planted).First(pair => pair.First.Volatility != pair.Second.Volatility).First.Target);
    }

    [Fact]
    public void A_series_of_a_batch_has_its_own_regressors_or_else_the_models()
    {
        FitOptions options = new() { Draws = 50 };
        SvModel model = SvModel.Asv.WithRegressors(Days);
        VarianceRegressors flags = new([.. Enumerable.Range(0, Days).Select(FlagAt)], 1);
        BatchSeries[] series =
            [new("common", Returns), new("own", Returns) { VarianceRegressors = flags }, new("long", Simulated(Days + 1))];
        var results = new BatchResult[series.Length];
        model.FitBatch(series, result => results[result.Index] = result, options);
        Assert.Equal(model.Fit(Returns, options).PosteriorMean, results[0].Fit!.PosteriorMean);
        Assert.Equal((model with { VarianceRegressors = flags }).Fit(Returns, options).PosteriorMean, results[1].Fit!.PosteriorMean);
        Assert.Contains("the variance regressors 200 rows", results[2].Error);
    }

    [Fact]
    public void Regressors_that_cannot_be_estimated_are_named()
    {
        string Refusal(Func<int, double> second) => Assert.Throws<SeriesException>(() => With(FlagAt, second).Fit(Returns)).Message;
        Assert.Contains("regressor of v2 is constant", Refusal(_ => 0.1));
        Assert.Contains("full set of dummies", Refusal(t => 1 - FlagAt(t)));

        // Day 42 has no return.
        Assert.Contains("regressor of v2", Refusal(t => t == 42 ? 1 : 0));
    }

    [Fact]
    public void Regressors_that_the_priors_would_hold_back_get_a_warning()
    {
        FitOptions options = new() { Draws = 50 };
        Assert.Contains(With(SlowAt, t => 1e-4 * FlagAt(t)).Fit(Returns, options).Warnings, text => text.Contains("v2 varies by only"));
        Assert.Contains(With(SlowAt, t => 1e4 + FlagAt(t)).Fit(Returns, options).Warnings, text => text.Contains("subtract their means"));
    }

    [Fact]
    public void What_cannot_take_them_is_refused_by_name()
    {
        static void Refused(string words, Action action) => Assert.Contains(words, Assert.ThrowsAny<ArgumentException>(action).Message);
        SvModel model = SvModel.Asv.WithRegressors(Days);
        Refused("mixture sampler cannot fit asv with variance regressors", () => model.Fit(Returns, new() { Sampler = Sampler.Mixture }));
        Refused("cannot fit superposition", () => Named("superposition").WithRegressors(Days).Fit(Returns));
        Refused("cannot fit asv-dp", () => Named("asv-dp").WithRegressors(Days).Fit(Returns));
        Refused("variance regressors v1 + v2", () => _ = new GibbsStep(model, Days));
        Refused("200 rows", () => model.Simulate(Typical, Days + 1));
        Refused("has no v1", () => SvModel.Asv.Simulate(Typical.WithEffects(), Days));
        Refused("from 1 to 16", () => _ = new VarianceRegressors([], 17));
        Refused("Regressor 2 is NaN in row 1", () => _ = new VarianceRegressors([1, double.NaN], 2));
        Refused("whole rows of 0", () => SvModel.Asv.CreateFilter(Typical).SetVarianceRegressors((double[])[double.NaN]));
        SvFit fit = model.Fit(Returns, new() { Draws = 50 });
        Exception chib = Assert.Throws<NotSupportedException>(() => fit.LogMarginalLikelihood(MarginalLikelihoodMethod.Chib));
        Assert.Contains("variance regressors", chib.Message);
    }

    private static SvModel With(Func<int, double> first, Func<int, double> second) =>
        SvModel.Asv with { VarianceRegressors = new([.. Enumerable.Range(0, Days).SelectMany(t => (double[])[first(t), second(t)])], 2) };
}
