using SvFast.Reference;

namespace SvFast.Tests.Observations;

/// <summary>Models with a measure against quadratures that share no code with the engine.</summary>
public class MeasureReferenceTests
{
    [Fact]
    public void The_simulated_case_matches_and_the_program_still_gives_it()
    {
        var reference = ReferenceCase.Load(ReferenceCase.MeasuredKey);
        Case one = Case.Measured;
        Model exact = new(one.Truth, refinement: Generator.Fine);
        Assert.Equal(reference.Measures, Reference.Simulation.Series(exact, Case.Days, one.MissingDays, one.Seed).Measures);
        Assert.Equal(reference.Likelihood.Value, new QuadratureFilter(exact, reference.Series, reference.Measures).LogLikelihood, 1e-9);

        MeasuredReturns data = new(reference.Returns, WithNaN(reference.Measures));
        AssertMatches(reference, reference.CreateModel(), data);
        VolatilityFilter filter = reference.CreateModel().CreateFilter(reference.FixedParameters(), data);
        Assert.All(reference.Risk, risk => Assert.Equal(risk.ValueAtRisk, filter.GetRisk(risk.Level).ValueAtRisk, 1e-4));
        Assert.All(reference.Risk, risk => Assert.Equal(risk.ExpectedShortfall, filter.GetRisk(risk.Level).ExpectedShortfall, 1e-4));
    }

    [Fact]
    public void The_block_form_of_the_sampler_matches_it_too()
    {
        var reference = ReferenceCase.Load(ReferenceCase.MeasuredKey);
        MeasuredReturns data = new(reference.Returns, WithNaN(reference.Measures));
        SvFit fit = reference.CreateModel().Fit(data, new() { Sampler = Sampler.GuidedBlock, TargetEss = 600 });
        Assert.All(reference.Parameters, one => Assert.Equal(one.Value.Mean, fit[one.Key].Mean, 0.16 * one.Value.Sd));
    }

    [Theory]
    [InlineData("sv", 0.5)]
    [InlineData("asv-su", 0.5)]
    [InlineData("asv-su", 0.15)]
    [InlineData("asv-su", 0.04)]
    [InlineData("asv-su+ar1", 0.5)]
    [InlineData("svml", 0.5)]
    [InlineData("asv-boxcox", 0.5)]
    public void Both_filters_and_the_sampler_s_weights_give_the_exact_likelihood(string name, double noise)
    {
        SvModel model = SampleReturns.Named($"{name}+measure");
        SvParameters at = SampleReturns.TypicalOf(model).With("m_noise", noise);
        Model exact = ExactModel(model, at);
        (double?[] returns, double?[]? measures) = Reference.Simulation.Series(exact, days: 60, missingDays: [0, 20, 21], seed: 5);
        double expected = new QuadratureFilter(exact, returns, measures).LogLikelihood;
        MeasuredReturns data = new(WithNaN(returns), WithNaN(measures!));
        Assert.Equal(expected, model.LogLikelihood(data, at).Value, 1e-3);
        Estimate particles = model.LogLikelihood(data, at, new() { Kind = FilterKind.Particle, Particles = 2000 });
        Assert.Equal(expected, particles.Value, Math.Min(4 * particles.StandardError, 1));

        // With one parameter free within a narrow range, the marginal likelihood is the mean weight of the paths.
        Priors narrow = model.Priors with { Mu = Prior.Normal(at.Mu, 0.001) };
        SvModel held = model.ParameterNames.Skip(1).Aggregate(model with { Priors = narrow }, (all, one) => all.Fix(one, at[one]));
        SvFit fit = held.Fit(data, new() { TargetEss = 200 });

        // A very precise measure pins the state more narrowly than the anchors' least width.
        Assert.Equal(noise < 0.05 ? Sampler.GuidedBlock : Sampler.Guided, fit.Diagnostics.Sampler);
        Assert.Equal(expected, fit.LogMarginalLikelihood().Value, 0.04);
    }

    /// <summary>A bivariate normal gives this exactly, however far beyond the predicted grid the measure puts the state.</summary>
    [Theory]
    [InlineData(2, 0.5)]
    [InlineData(6, 0.05)]
    [InlineData(-5.5, 0.05)]
    [InlineData(12, 0.5)]
    [InlineData(-9, 0.5)]
    [InlineData(200, 0.5)]
    public void The_grid_follows_an_extreme_measure(double logMeasure, double noise)
    {
        const double Tiny = 1e-9;
        SvModel model = SampleReturns.Named("sv+measure");
        SvParameters at = new SvParameters(mu: 0, phi: 0.8, sigma: 0.45).With("m_noise", noise);

        // A return next to zero has the likelihood exp(−h/2) / √2π, which moves the state's normal law down by half its variance.
        double variance = at.Sigma * at.Sigma / (1 - (at.Phi * at.Phi));
        double total = variance + (noise * noise);
        double surprise = logMeasure + (variance / 2);
        double ofReturn = (variance / 8) - (Math.Log(Math.Tau) / 2);
        double expected = ofReturn - ((Math.Log(Math.Tau * total) + (surprise * surprise / total)) / 2);
        double tolerance = 1e-4 + (1e-6 * Math.Abs(expected));
        Assert.Equal(expected, model.LogLikelihood(new MeasuredReturns([Tiny], [Math.Exp(logMeasure)]), at).Value, tolerance);

        FilterStep step = model.CreateFilter(at).UpdateWithMeasure(Tiny, Math.Exp(logMeasure));
        double mean = (surprise * variance / total) - (variance / 2);
        Assert.Equal(ofReturn, step.LogLikelihood, 1e-5);
        Assert.Equal(surprise / Math.Sqrt(total), step.MeasureResidual!.Value, 2e-3);
        Assert.Equal(mean + (variance * noise * noise / total / 2), 2 * Math.Log(step.FilteredVolatility), 1e-3);
    }

    private static double[] WithNaN(double?[] values) => Array.ConvertAll(values, value => value ?? double.NaN);

    private static Model ExactModel(SvModel model, SvParameters at) =>
        new(model.ParameterNames.ToDictionary(name => name, name => at[name]), refinement: 2);

    private static void AssertMatches(ReferenceCase reference, SvModel model, MeasuredReturns data)
    {
        double likelihood = model.LogLikelihood(data, model.ToParameters(reference.Likelihood.At)).Value;
        Assert.Equal(reference.Likelihood.Value, likelihood, 1e-3);
        SvFit fit = model.Fit(data, new() { TargetEss = 10_000 });
        Assert.Equal(Sampler.Guided, fit.Diagnostics.Sampler);
        Assert.Empty(fit.Warnings);
        Assert.Equal(model.ParameterNames.Order(), reference.Parameters.Keys.Order());
        double Worst(Func<ParameterSummary, ReferenceCase.Moments, double> error) =>
            reference.Parameters.Max(one => Math.Abs(error(fit[one.Key], one.Value)) / one.Value.Sd);
        double meanError = Worst((own, exact) => own.Mean - exact.Mean);
        double sdError = Worst((own, exact) => own.StandardDeviation - exact.Sd);
        Estimate evidence = fit.LogMarginalLikelihood();
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"Off by: likelihood {likelihood - reference.Likelihood.Value:G2}, means {meanError:F3} sd, sds {sdError:F3} sd, "
            + $"marginal likelihood {evidence.Value - reference.LogMarginalLikelihood:F3}.");
        Assert.InRange(meanError, 0, 0.05);
        Assert.InRange(sdError, 0, 0.05);
        Assert.Equal(
            reference.LogMarginalLikelihood, evidence.Value, 4 * double.Hypot(evidence.StandardError, reference.LogMarginalLikelihoodSe));
    }
}
