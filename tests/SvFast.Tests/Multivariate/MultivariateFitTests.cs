using SvFast.Fitting;
using SvFast.Multivariate;
using SvFast.Simd;

namespace SvFast.Tests.Multivariate;

public class MultivariateFitTests
{
    [Theory]
    [InlineData("masv", "asv")]
    [InlineData("common-svm", "svm")]
    public void With_one_series_the_posterior_and_the_forecast_are_the_one_series_model_s(string name, string alone)
    {
        Slow.Skip();
        SvModel model = SvModel.FromName(alone) with { Priors = Priors.Omori };
        double[] returns = SampleReturns.Simulated(model, 400).With(7, double.NaN);
        SvFit exact = model.Fit(returns, new() { TargetEss = 4000 });
        MultivariateFit fit =
            (MultivariateModel.FromName(name) with { Priors = Priors.Omori }).Fit(new(["A"], returns), new() { TargetEss = 3000 });
        Assert.All(fit.Parameters, p =>
        {
            ParameterSummary wanted = exact[p.Name.Split('[')[0]];
            Assert.Equal(wanted.Mean, p.Mean, 4 * double.Hypot(wanted.Mcse!.Value, p.Mcse!.Value));
            Assert.Equal(1, p.StandardDeviation / wanted.StandardDeviation, 0.1);
        });
        VolatilityEstimate day = exact.Volatility[200];
        Assert.Equal(1, fit.GetCovariance(200)[0, 0] / ((day.Mean * day.Mean) + Math.Pow(day.StandardDeviation, 2)), 0.06);
        Assert.All(
            fit.Forecast([1], new() { Horizon = 5 }).Zip(exact.Forecast(new() { Horizon = 5 })),
            pair => Assert.Equal(1, pair.First.Risk[0].ExpectedShortfall / pair.Second.Risk[0].ExpectedShortfall, 0.04));
    }

    [Fact]
    public void On_the_design_of_Omori_s_slides_the_truth_is_recovered_with_far_better_mixing()
    {
        Slow.Skip();
        Dictionary<string, double> design = new()
        {
            ["mu"] = 2 * Math.Log(1.2),
            ["phi"] = 0.97,
            ["sigma"] = 0.2,
            ["rho"] = -0.2,
            ["corr"] = 0.6,
            ["volcorr"] = 0.7,
            ["cross"] = -0.1,
        };
        MultivariateParameters truth = MultivariateModel.Masv.ToParameters(["A", "B"], design);
        MultivariateFit fit = MultivariateModel.Masv.Fit(
            MultivariateModel.Masv.Simulate(truth, 3000).Returns, new() { Chains = 8, Draws = 80, Warmup = 120 });
        Assert.All(fit.Parameters, p => Assert.Equal(truth[p.Name], p.Mean, 3 * p.StandardDeviation));
        Assert.InRange(fit.Parameters.Max(p => p.Inefficiency)!.Value, 0, 30);
    }

    [Fact]
    public void The_factor_model_recovers_its_loadings_and_correlations_in_any_order_of_the_columns()
    {
        Slow.Skip();
        MultivariateModel model = MultivariateModel.Factor with { Factors = 2 };
        string[] names = ["A", "B", "C", "D", "E", "F"];
        Dictionary<string, double> values = new() { ["mu"] = -1, ["phi"] = 0.93, ["sigma"] = 0.35, ["rho"] = -0.4, ["loading"] = 1.2 };
        names.Zip([0, 0.9, 0.7, -0.5, 0, -0.3]).ToList().ForEach(one => values[$"loading[{one.First},factor2]"] = one.Second);
        MultivariateParameters truth = model.ToParameters(names, values);
        SimulatedMatrix simulated = model.Simulate(truth, 600);
        ReturnMatrix reversed = new(names.Reverse(), [.. simulated.Returns.Values.ToArray().Chunk(6).SelectMany(row => row.Reverse())]);
        FitOptions options = new() { Draws = 250, Warmup = 300 };
        MultivariateFit fit = model.Fit(simulated.Returns, options);
        MultivariateFit other = model.Fit(reversed, options);

        Assert.All(fit.Parameters, p => Assert.Equal(truth[p.Name], p.Mean, 3.5 * p.StandardDeviation));
        Assert.All(
            fit.Parameters, p => Assert.Equal(p.Mean, other[p.Name].Mean, 4.5 * double.Hypot(p.Mcse!.Value, other[p.Name].Mcse!.Value)));
        double[] wanted = [.. Enumerable.Range(0, 600).Select(simulated.GetCovariance).Select(c => c[1, 2] / Math.Sqrt(c[1, 1] * c[2, 2]))];
        double[] found = [.. Enumerable.Range(0, 600).Select(day => fit.GetCorrelation(day)[1, 2])];
        Assert.Equal(wanted.Average(), found.Average(), 0.04);
        Assert.InRange(MathNet.Numerics.Statistics.Correlation.Pearson(wanted, found), 0.6, 1);
    }

    /// <summary>There the second factor can also be defensive against cyclical industries, which is about 150 less likely.</summary>
    [Fact]
    public void On_the_industries_the_chains_start_in_the_main_mode()
    {
        Slow.Skip();
        ReturnMatrix all = TestFiles.MarketPanel("panels/industries-10-returns.csv");
        ReturnMatrix returns = all.Slice(all.Days - 1000, 1000);
        MultivariateFit fit = (MultivariateModel.Factor with { Factors = 2, HasLeverage = false }).Fit(returns, new() { Draws = 50 });
        Assert.True(fit["loading[HiTec,factor2]"].Q975 < 0 && fit["loading[Enrgy,factor2]"].Q025 > 0);
    }

    [Theory]
    [InlineData("factor-t")]
    [InlineData("factor-su")]
    [InlineData("masv")]
    [InlineData("common-svm")]
    public void A_chain_gets_the_same_bits_at_any_width_and_allocates_nothing(string name)
    {
        MultivariateModel model = SamplePanels.Named(name);
        MultivariateStructure structure = model.StructureFor(SamplePanels.Names);
        MultivariateData data = new PreparedMatrix(model, SamplePanels.Simulated(model, 70)).Standardise();
        double[] Run(LaneWidth width, int chains)
        {
            RunPlan plan = structure.Plan(new() { Chains = chains, Warmup = 20 }, data.Days) with { Width = width };
            MultivariateSampler sampler = structure is SvFast.Multivariate.Factor.FactorStructure factor
                ? factor.CreateSampler(data, plan, 0, [1, 1, 1, 0, 0.5, -0.5], 0, width)
                : structure.CreateSamplers(data, plan, default)[0];
            Enumerable.Range(0, sampler.Chains).ToList().ForEach(lane => sampler.Load(lane, data.Rows));
            sampler.Sweep(25, default);
            structure.EndWarmup([sampler]);
            sampler.Sweep();
            Assert.Equal(0, Allocations.During(sampler.Sweep, 5));
            double[] values = new double[structure.Names.Length];
            sampler.CopyValues(0, values);
            return values;
        }

        Assert.Equal(Run(LaneWidth.Scalar, 1), Run(LaneWidth.Vector, 3));
        Assert.Equal(Run(LaneWidth.Scalar, 1), Run(LaneWidths.Widest, 16));
    }

    [Theory]
    [InlineData("factor")]
    [InlineData("masv")]
    [InlineData("common-svm")]
    public void Neither_the_threads_nor_the_units_change_a_result(string name)
    {
        Slow.Skip();
        MultivariateModel model = SamplePanels.Named(name);
        model = name == "factor" ? model : model with { Priors = Priors.Stochvol with { Mu = Prior.Normal(0, 1e9) } };
        ReturnMatrix returns = SamplePanels.Simulated(model, 300);
        FitOptions options = new() { Chains = 16, Draws = 60, Warmup = 90 };
        MultivariateFit fit = model.Fit(returns, options with { Threads = 1 });
        MultivariateFit threaded = model.Fit(returns, options with { Threads = 2 });
        Assert.Equal(fit.Parameters, threaded.Parameters);
        Assert.Equal(fit.GetCovariance(299), threaded.GetCovariance(299));
        MultivariateFit scaled =
            model.Fit(new(returns.Names, [.. returns.Values.ToArray().Select((y, k) => k % 3 == 0 ? y * 1e-30 : y)]), options);
        Assert.Equal(1, scaled.ForecastCovariance()[0][0, 0] * 1e60 / fit.ForecastCovariance()[0][0, 0], 0.15);
    }

    [Fact]
    public void What_cannot_be_fitted_is_refused_by_name()
    {
        double[] y = SampleReturns.Simulated(40);
        double[] other = SampleReturns.Simulated(40, seed: 2);
        void Refuses(MultivariateModel model, double[] second, string words, FitOptions? options = null) => Assert.Contains(
            words, Assert.ThrowsAny<ArgumentException>(
                () => model.Fit(new(["A", "B"], [.. y.Zip(second).SelectMany(p => (double[])[p.First, p.Second])]), options)).Message);
        Refuses(MultivariateModel.Masv, [.. y.Select(value => -2 * value)], "'B' repeats 'A'");
        Refuses(MultivariateModel.Masv, [.. y.Select(_ => 1.0)], "'B': The series is constant");
        Refuses(MultivariateModel.Masv, other.With(3, double.PositiveInfinity), "'B': A return is");
        Refuses(MultivariateModel.Masv with { Factors = 1 }, other, "no choice of factors");
        Refuses(MultivariateModel.Masv with { Priors = Priors.Omori with { Rho = Prior.Beta(2, 5) } }, other, "symmetric");
        Refuses(MultivariateModel.Masv, other, "mixture sampler cannot fit masv", new() { Sampler = Sampler.Mixture });
        Refuses(MultivariateModel.Factor with { Factors = 2 }, other, "fewer factors");
        Refuses(MultivariateModel.Factor, other, "exact correction", new() { Correction = Correction.None });
        Refuses(MultivariateModel.Factor, other, "keep fewer", new() { Draws = 9_000_000 });
        Refuses(MultivariateModel.CommonSvm with { Demean = true }, other, "demean");
        Assert.Contains(
            "correlations", Assert.Throws<ArgumentException>(() => SamplePanels.TypicalOf(MultivariateModel.Masv, ("corr", -0.9))).Message);
    }
}
