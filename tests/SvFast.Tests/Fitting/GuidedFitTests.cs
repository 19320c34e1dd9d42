using static SvFast.Testing.SampleReturns;

namespace SvFast.Tests.Fitting;

/// <summary>What a fit by the guided sampler promises besides its posterior, which <see cref="ReferencePosteriorTests"/> checks.</summary>
public class GuidedFitTests
{
    private static readonly FitOptions Guided = new() { Sampler = Sampler.Guided };
    private static readonly double[] Returns = Simulated(500);

    // The state jumps so far from day to day that no quartic follows it.
    private static readonly double[] Unsuitable = Simulated(400, at: new(0, 0.3, 2.5));

    [Theory]
    [InlineData("asv", 1.6)]
    [InlineData("asv-t+ar1", 3)]
    public void The_draws_are_almost_independent_and_the_tails_are_waited_for(string name, double inefficiency)
    {
        SvModel model = Named(name);
        SvFit fit = model.Fit(Simulated(model, 1000), Guided with { TargetEss = 2000 });
        Assert.Equal((Sampler.Guided, true), (fit.Diagnostics.Sampler, fit.Diagnostics.Converged));
        Assert.Empty(fit.Warnings);
        Assert.True(fit.Draws.Weights.IsEmpty);
        Assert.All(fit.Parameters, p => Assert.True(p.Ess >= 2000 && p.TailEss >= 2000 && p.Inefficiency < inefficiency));
        Assert.InRange(fit.Diagnostics.ParetoK!.Value, -1, 0.7);
    }

    [Fact]
    public void A_fit_that_is_short_of_tail_ESS_alone_has_not_converged()
    {
        SvFit full = SvModel.Asv.Fit(Returns, Guided with { Chains = 4, Draws = 600 });
        double bulk = full.Parameters.Min(p => p.Ess!.Value);
        double tail = full.Parameters.Min(p => p.TailEss!.Value);
        Assert.True(tail < bulk - 2);
        SvFit capped = SvModel.Asv.Fit(Returns, Guided with { Chains = 4, MaxDraws = 600, TargetEss = (int)((bulk + tail) / 2) });
        Assert.False(capped.Diagnostics.Converged);
        Assert.Contains("tail ESS", Assert.Single(capped.Warnings));
    }

    [Fact]
    public void A_series_that_it_does_not_suit_gets_the_default_samplers_fit()
    {
        FitOptions options = new() { Draws = 100, Chains = 2 };
        SvFit fit = SvModel.Sv.Fit(Unsuitable, options with { Sampler = Sampler.Guided });
        Assert.Equal((Sampler.Guided, Sampler.Mixture), (fit.Options.Sampler, fit.Diagnostics.Sampler));
        Assert.Equal(SvModel.Sv.Fit(Unsuitable, options).Draws["sigma"], fit.Draws["sigma"]);
        Assert.Null(fit.Diagnostics.ParetoK);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void A_Box_Cox_state_near_the_edge_of_its_range_goes_to_the_block_sampler(int seed)
    {
        var reference = ReferenceCase.Load("simulated/sv-boxcox");
        SvFit fit = reference.CreateModel().Fit(reference.Returns, Guided with { Draws = 100, Seed = seed });
        Assert.Equal(Sampler.Block, fit.Diagnostics.Sampler);
    }

    // On this series the block form alone puts the mean of δ a sixth of a standard deviation too low, and converges.
    [Theory]
    [InlineData("sv-boxcox", Sampler.Block)]
    [InlineData("sv-su-boxcox", Sampler.GuidedBlock)]
    public void Near_that_edge_the_block_form_hands_over_too_or_else_warns(string name, Sampler expected)
    {
        SvModel model = SvModel.FromName(name) with { Priors = Priors.Omori };
        SvFit fit = model.Fit(ReferenceCase.Load("simulated/sv-boxcox").Returns, new() { Sampler = Sampler.GuidedBlock, Draws = 100 });
        Assert.Equal(expected, fit.Diagnostics.Sampler);
        Assert.Equal(expected == Sampler.GuidedBlock, fit.Warnings.Any(text => text.Contains("near the edge", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData(Sampler.Guided)]
    [InlineData(Sampler.GuidedBlock)]
    public void One_that_is_far_from_it_stays_and_has_the_block_samplers_posterior(Sampler sampler)
    {
        Slow.Skip();
        SvModel model = Named("asv-boxcox") with { Priors = Priors.Omori };
        double[] returns = model.Simulate(new SvParameters(0, 0.97, 0.2, -0.5) with { Delta = -0.1 }, 2000).Returns.ToArray();
        SvFit fit = model.Fit(returns, new() { Sampler = sampler, TargetEss = 3000 });
        Assert.Equal(sampler, fit.Diagnostics.Sampler);
        Assert.All(
            model.Fit(returns, new() { TargetEss = 2000 }).Parameters,
            p => Assert.Equal(p.Mean, fit[p.Name].Mean, 4 * double.Hypot(p.Mcse!.Value, fit[p.Name].Mcse!.Value)));
    }

    [Fact]
    public void A_model_with_no_other_sampler_goes_on_a_block_at_a_time()
    {
        // With its tail held near zero, the law is normal, for which the mixture sampler has the same posterior.
        double[] returns = Simulated(300, at: new(0, 0.5, 1.2));
        SvFit fit = SvModel.FromName("sv-su").Fix("tail", 1e-3).Fix("skew", 0).Fit(returns, new() { TargetEss = 400 });
        SvFit mixture = SvModel.Sv.Fit(returns);
        Assert.Equal((Sampler.GuidedBlock, true), (fit.Diagnostics.Sampler, fit.Diagnostics.Converged));
        Assert.All(
            mixture.Parameters, p => Assert.Equal(p.Mean, fit[p.Name].Mean, 4 * double.Hypot(p.Mcse!.Value, fit[p.Name].Mcse!.Value)));
    }

    [Fact]
    public void A_batch_gives_each_series_its_own_fit_whichever_sampler_runs()
    {
        double[][] series = [Returns, Unsuitable, Simulated(90, seed: 2), [1, 2]];
        FitOptions options = Guided with { Draws = 50, Chains = 4 };
        var results = new BatchResult[series.Length];
        SvModel.Sv.FitBatch(series.Select(returns => new BatchSeries("", returns)), result => results[result.Index] = result, options);
        Assert.Equal([Sampler.Guided, Sampler.Mixture, Sampler.Guided, null], results.Select(result => result.Fit?.Diagnostics.Sampler));
        foreach (BatchResult result in results[..^1])
        {
            SvFit alone = SvModel.Sv.Fit(series[result.Index], options);
            Assert.Equal(alone.Draws["phi"], result.Fit!.Draws["phi"]);
            Assert.Equal(alone.Volatility, result.Fit.Volatility);
        }
    }

    [Fact]
    public void Every_subset_of_the_parameters_can_be_fixed_with_any_number_of_draws()
    {
        string[] names = [.. SvModel.Asv.ParameterNames];
        for (int subset = 0; subset < 1 << names.Length; subset++)
        {
            string[] held = [.. names.Where((_, i) => (subset & (1 << i)) != 0)];
            SvModel model = held.Aggregate(SvModel.Asv, (all, name) => all.Fix(name, Typical[name]));
            SvFit fit = model.Fit(Returns, Guided with { TargetEss = 200 });
            SvFit single = model.Fit(Returns, Guided with { Draws = 1, Chains = 1, Warmup = 10 });
            Assert.Equal((Sampler.Guided, true), (fit.Diagnostics.Sampler, fit.Diagnostics.Converged));
            Assert.All(names, name => Assert.Equal(Typical[name], fit[name].Mean, 4 * fit[name].StandardDeviation));
            Assert.All(single.Volatility, day => Assert.True(day.Q025 > 0 && double.IsFinite(day.Mean + day.Q975)));
        }
    }

    [Theory]
    [InlineData("mu", "uniform(-3,2)")]
    [InlineData("mu", "normal(1,0.01)")]
    [InlineData("phi", "beta(3,0.4)")]
    [InlineData("phi", "uniform(0.5,0.8)")]
    [InlineData("sigma2", "log-normal(-2,0.1)")]
    [InlineData("sigma2", "exponential(5,0.1)")]
    [InlineData("rho", "normal(0.5,0.1)")]
    public void Any_prior_gives_the_posterior_of_the_block_sampler(string name, string prior)
    {
        Slow.Skip();
        SvModel model = SvModel.Asv with { Priors = Priors.Stochvol.With(name, Prior.Parse(prior)) };
        AssertSamePosterior(model, Returns[..150]);
    }

    [Fact]
    public void The_longest_mean_equation_gives_it_too()
    {
        double[] rows = SvModel.Sv.Simulate(new(0, 0, 1e-8), 20 * 300, seed: 5).Returns.ToArray();

        // A regressor far from zero is nearly collinear with the intercept.
        rows = [.. rows.Select((value, i) => i % 20 == 0 ? value + 1000 : value)];
        AssertSamePosterior(SvModel.Asv with { Mean = MeanEquation.Autoregressive(10).WithRegressors(rows, 20) }, Returns[..300]);
    }

    [Theory]
    [InlineData(1e-60)]
    [InlineData(1e60)]
    public void A_change_of_units_moves_mu_alone(double factor)
    {
        SvFit plain = SvModel.Asv.Fit(Returns, Guided);
        SvFit scaled = SvModel.Asv.Fit(Array.ConvertAll(Returns, y => y * factor), Guided);
        Assert.Equal(Sampler.Guided, scaled.Diagnostics.Sampler);
        Assert.Equal(plain["mu"].Median + (2 * Math.Log(factor)), scaled["mu"].Median, 0.02);
        Assert.Equal(plain["sigma"].Mean, scaled["sigma"].Mean, 6 * plain["sigma"].Mcse!.Value);
    }

    [Theory]
    [InlineData("asv")]
    [InlineData("sv-t+ar1")]
    public void Filters_that_share_a_start_forecast_as_those_that_replay_the_series(string name)
    {
        SvModel model = Named(name);
        SvFit fit = model.Fit(Simulated(model, 400).With(390, -8), Guided);
        SvFit replayed = new(model, fit.Prepared, fit.Options, fit.Draws, fit.Diagnostics with { Sampler = Sampler.Mixture });
        FilterOptions options = new() { ParameterDraws = 30 };
        double exact = replayed.CreateFilter(options).GetRisk(0.01).ValueAtRisk;
        double shared = fit.CreateFilter(options).GetRisk(0.01).ValueAtRisk;
        Assert.NotEqual(exact, shared);
        Assert.Equal(exact, shared, 1e-3 * exact);
    }

    [Fact]
    public void Progress_rises_to_one_and_a_cancellation_stops_the_fit()
    {
        using CancellationTokenSource source = new();
        List<double> fractions = [];
        SvModel.Asv.Fit(Returns, Guided, new Callback(progress => fractions.Add(progress.Fraction)));
        Assert.Equal(fractions.Order(), fractions);
        Assert.True(fractions.Count > 10 && fractions[^1] == 1);
        Assert.ThrowsAny<OperationCanceledException>(
            () => SvModel.Asv.Fit(Returns, Guided, new Callback(_ => source.Cancel()), source.Token));
    }

    [Theory]
    [InlineData("superposition")]
    [InlineData("asv-dp")]
    public void A_model_without_one_state_and_a_parametric_law_is_refused_by_name(string name) => Assert.Contains(
        $"The guided sampler cannot fit {name}",
        Assert.Throws<ArgumentException>(() => SvModel.FromName(name).Fit(Returns, Guided)).Message);

    private static void AssertSamePosterior(SvModel model, double[] returns)
    {
        SvFit guided = model.Fit(returns, Guided);
        SvFit block = model.Fit(returns, new() { Sampler = Sampler.Block });
        Assert.Equal(Sampler.Guided, guided.Diagnostics.Sampler);
        foreach ((ParameterSummary one, ParameterSummary other) in guided.Parameters.Zip(block.Parameters))
        {
            Assert.Equal(other.Mean, one.Mean, 4.5 * double.Hypot(one.Mcse!.Value, other.Mcse!.Value));
        }
    }

    private sealed class Callback(Action<FitProgress> action) : IProgress<FitProgress>
    {
        public void Report(FitProgress value) => action(value);
    }
}
