namespace SvFast.Tests.Multivariate;

public class ContributionTests
{
    private static readonly double[] Weights = [0.7, -0.3, 0.5];

    public static TheoryData<string, FilterKind, PositionSide> Cases => new()
    {
        { "factor", FilterKind.Factorised, PositionSide.Long },
        { "factor-t", FilterKind.Factorised, PositionSide.Short },
        { "factor-su", FilterKind.Factorised, PositionSide.Long },
        { "factor-su", FilterKind.Factorised, PositionSide.Short },
        { "factor", FilterKind.Particle, PositionSide.Short },
        { "factor-t", FilterKind.Particle, PositionSide.Long },
        { "factor-su", FilterKind.Particle, PositionSide.Long },
        { "masv", FilterKind.Particle, PositionSide.Long },
        { "common-svm", FilterKind.Particle, PositionSide.Short },
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_next_day_s_sum_to_the_total_and_are_the_derivatives_by_the_weights(string name, FilterKind kind, PositionSide side)
    {
        MultivariateFilter filter = FilterOf(name, kind);
        RiskContributions risk = filter.GetContributions(Weights, 0.01, side, new(1e6));
        Assert.Equal((filter.GetVolatility(Weights), filter.GetRisk(Weights, 0.01, side, new(1e6))), (risk.Volatility, risk.Risk));
        Assert.Equal(SamplePanels.Names, risk.Holdings.Select(part => part.Name));
        AssertSums(risk);
        AssertDerivatives(risk, weights => (filter.GetVolatility(weights), filter.GetRisk(weights, 0.01, side)));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void So_do_those_of_several_days(string name, FilterKind kind, PositionSide side)
    {
        Slow.Skip();
        MultivariateFilter filter = FilterOf(name, kind);
        ForecastOptions options = new() { Horizon = 3, Levels = [0.05], Side = side, Paths = 200_000 };
        Assert.Empty(filter.Forecast(Weights, options with { Paths = 1000 })[^1].Contributions);
        RiskContributions risk = filter.Forecast(Weights, options with { Contributions = true })[^1].Contributions[0];
        AssertSums(risk);
        AssertDerivatives(risk, weights => filter.Forecast(weights, options)[^1] is var day ? (day.Volatility, day.Risk[0]) : default);
    }

    [Fact]
    public void A_fit_s_are_the_derivatives_too()
    {
        MultivariateModel model = SamplePanels.Named("factor") with { Demean = true };
        MultivariateFit fit = model.Fit(SamplePanels.Simulated(model, 100), new() { Draws = 50, Warmup = 50 });
        RiskContributions risk = fit.Forecast(Weights, new() { Contributions = true })[0].Contributions[0];
        Assert.Equal(["factor1", "residuals", "mean"], risk.Sources.Select(part => part.Name));
        AssertSums(risk);
        AssertDerivatives(risk, weights => fit.Forecast(weights)[0] is var day ? (day.Volatility, day.Risk[0]) : default);
    }

    /// <summary>Growing a factor's loadings grows that source alone, so its contribution is the derivative by their size.</summary>
    [Theory]
    [InlineData(FilterKind.Factorised)]
    [InlineData(FilterKind.Particle)]
    public void A_factor_s_is_the_derivative_by_its_loadings(FilterKind kind)
    {
        MultivariateModel model = SamplePanels.Named("factor-su");
        MultivariateParameters at = SamplePanels.TypicalOf(model);
        RiskContributions Grown(double size) => model.CreateFilter(
            model.ToParameters(SamplePanels.Names, at.Names.ToDictionary(
                name => name, name => at[name] * (name.EndsWith(",factor1]", StringComparison.Ordinal) ? size : 1))),
            options: new() { Kind = kind }).GetContributions(Weights, 0.01);
        (RiskContributions down, RiskContribution factor, RiskContributions up) = (Grown(0.98), Grown(1).Sources[0], Grown(1.02));
        Assert.Equal((up.Volatility - down.Volatility) / 0.04, factor.Volatility, 2e-3);
        Assert.Equal((up.Risk.ValueAtRisk - down.Risk.ValueAtRisk) / 0.04, factor.ValueAtRisk, 0.01);
        Assert.Equal((up.Risk.ExpectedShortfall - down.Risk.ExpectedShortfall) / 0.04, factor.ExpectedShortfall, 0.01);
    }

    [Fact]
    public void Holdings_in_money_are_priced_as_a_position_or_with_a_short_one_linearly()
    {
        MultivariateFilter filter = FilterOf("factor", FilterKind.Factorised);
        Holdings owned = new([300, 0, 100]);
        Assert.Equal([0.75, 0, 0.25], owned.Weights.ToArray());
        Assert.Equal(new Position(400), owned.Position);
        Holdings hedged = new([300, -300, 0]);
        RiskMeasure risk = filter.GetRisk(hedged.Weights, 0.01, PositionSide.Long, hedged.Position);
        Assert.Equal(filter.GetRisk([3, -3, 0], 0.01).ValueAtRisk, risk.ValueAtRiskAmount!.Value, 1e-3);
        Assert.Throws<ArgumentException>(() => new Holdings([0, 0]));
        Assert.Throws<ArgumentException>(() => new Holdings([1, double.NaN]));
    }

    private static MultivariateFilter FilterOf(string name, FilterKind kind)
    {
        MultivariateModel model = SamplePanels.Named(name);
        model = model with { Demean = !model.InMean };
        return model.CreateFilter(SamplePanels.TypicalOf(model), SamplePanels.Simulated(model, 40), new() { Kind = kind });
    }

    private static void AssertSums(RiskContributions risk) => Assert.All(
        risk.Sources.Count > 0 ? [risk.Holdings, risk.Sources] : (IReadOnlyList<RiskContribution>[])[risk.Holdings], parts =>
        {
            Assert.Equal(risk.Volatility, parts.Sum(part => part.Volatility), 1e-12);
            Assert.Equal(risk.Risk.ValueAtRisk, parts.Sum(part => part.ValueAtRisk), 1e-12);
            Assert.Equal(risk.Risk.ExpectedShortfall, parts.Sum(part => part.ExpectedShortfall), 1e-12);
            Assert.Equal(risk.Risk.ValueAtRiskAmount ?? 0, parts.Sum(part => part.ValueAtRiskAmount ?? 0), 1e-6);
            Assert.Equal(risk.Risk.ExpectedShortfallAmount ?? 0, parts.Sum(part => part.ExpectedShortfallAmount ?? 0), 1e-6);
        });

    /// <summary>Central differences of 2% of each weight must agree to a 500th of the total.</summary>
    private static void AssertDerivatives(RiskContributions risk, Func<double[], (double Volatility, RiskMeasure Risk)> measure) =>
        Assert.All(risk.Holdings.Index(), holding =>
        {
            const double Step = 0.02, Share = 0.002;
            (int i, RiskContribution part) = holding;
            (double lower, RiskMeasure down) = measure(Weights.With(i, Weights[i] * (1 - Step)));
            (double upper, RiskMeasure up) = measure(Weights.With(i, Weights[i] * (1 + Step)));
            Assert.Equal((upper - lower) / (2 * Step), part.Volatility, Share * risk.Volatility);
            Assert.Equal((up.ValueAtRisk - down.ValueAtRisk) / (2 * Step), part.ValueAtRisk, Share * risk.Risk.ValueAtRisk);
            Assert.Equal(
                (up.ExpectedShortfall - down.ExpectedShortfall) / (2 * Step), part.ExpectedShortfall, Share * risk.Risk.ExpectedShortfall);
        });
}
