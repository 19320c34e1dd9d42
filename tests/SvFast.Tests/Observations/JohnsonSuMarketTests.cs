using System.Globalization;

namespace SvFast.Tests.Observations;

/// <summary>The exact values of asv-su on daily closes, without a measure and with each kind.</summary>
public class JohnsonSuMarketTests
{
    public static TheoryData<string, string> Cases =>
        [("league/sp500.csv", "none"), ("league/ibm.csv", "none"), ("league/sp500.csv", "range"), ("league/spy.csv", "rv")];

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_posterior_and_the_marginal_likelihood_match(string file, string measure)
    {
        Slow.Skip();
        (MarketCase exact, SvModel model, MeasuredReturns data) = Load(file, measure);
        FitOptions options = new() { TargetEss = 20_000 };
        SvFit fit = model.Measure == MeasureKind.None ? model.Fit(data.Returns, options) : model.Fit(data, options);
        Assert.Equal(Sampler.Guided, fit.Diagnostics.Sampler);
        Assert.Empty(fit.Warnings);
        Assert.Equal(model.ParameterNames.Order(), exact.Parameters.Keys.Order());
        foreach ((string name, ReferenceCase.Moments moments) in exact.Parameters)
        {
            Assert.Equal(moments.Mean, fit[name].Mean, 0.05 * moments.Sd);

            // μ has a long tail, so the reference's few thousand points fix its sd less well than its mean.
            Assert.Equal(moments.Sd, fit[name].StandardDeviation, (0.05 * moments.Sd) + (name == "mu" ? moments.Mcse : 0));
        }

        Estimate evidence = fit.LogMarginalLikelihood();
        double error = double.Hypot(evidence.StandardError, exact.LogMarginalLikelihoodSe);
        Assert.Equal(exact.LogMarginalLikelihood, evidence.Value, Math.Min(0.05, 4 * error));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_likelihood_and_the_value_at_risk_on_both_sides_match(string file, string measure)
    {
        (MarketCase exact, SvModel model, MeasuredReturns data) = Load(file, measure);
        SvParameters at = model.ToParameters(exact.Likelihood.At);
        bool isPlain = model.Measure == MeasureKind.None;
        VolatilityFilter filter = isPlain ? model.CreateFilter(at, data.Returns) : model.CreateFilter(at, data);
        Assert.Equal(exact.Likelihood.Value, (isPlain ? model.LogLikelihood(data.Returns, at) : model.LogLikelihood(data, at)).Value, 0.01);
        Assert.Equal(exact.ValueAtRisk["0.01"], filter.GetRisk(0.01).ValueAtRisk, 1e-3);
        Assert.Equal(-exact.ValueAtRisk["0.99"], filter.GetRisk(0.01, PositionSide.Short).ValueAtRisk, 1e-3);
    }

    /// <summary>A case starts at the date of its first return, so it needs the close before that.</summary>
    private static (MarketCase Exact, SvModel Model, MeasuredReturns Data) Load(string file, string measure)
    {
        MarketCase exact = ReferenceCase.Read<MarketCase[]>(TestFiles.Market("reference-su.json"))
            .Single(one => one.File == file && one.Measure == measure);
        string[][] rows = [.. File.ReadLines(TestFiles.Market(file)).Select(line => line.Split(','))];
        int first = Array.FindIndex(rows, 1, row => string.CompareOrdinal(row[0], exact.From) >= 0);
        double[] Column(string name) =>
            [.. rows[(first - 1)..].Select(row => double.Parse(row[Array.IndexOf(rows[0], name)], CultureInfo.InvariantCulture))];
        double[] closes = Column("close");
        double[] returns = [.. closes.Zip(closes[1..], (before, after) => 100 * Math.Log(after / before))];
        SvModel model = SvModel.FromName(exact.Model) with { Priors = Priors.FromName(exact.Prior) };
        return measure switch
        {
            "none" => (exact, model, new(returns, new double[returns.Length])),
            "range" =>
                (exact, model with { Measure = MeasureKind.Range }, MeasuredReturns.FromPrices(Column("high"), Column("low"), closes)),
            _ => (exact, model with { Measure = MeasureKind.Custom }, new(returns, Column(measure).AsSpan(1))),
        };
    }

    private sealed record MarketCase(
        string File, string From, string Model, string Prior, string Measure, double LogMarginalLikelihood, double LogMarginalLikelihoodSe,
        Dictionary<string, ReferenceCase.Moments> Parameters, ReferenceCase.Point Likelihood, Dictionary<string, double> ValueAtRisk);
}
