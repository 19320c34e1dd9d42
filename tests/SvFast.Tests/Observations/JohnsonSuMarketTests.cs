using System.Globalization;

namespace SvFast.Tests.Observations;

/// <summary>The exact values of asv-su on daily closes.</summary>
public class JohnsonSuMarketTests
{
    public static TheoryData<string> Files => ["league/sp500.csv", "league/ibm.csv"];

    [Theory]
    [MemberData(nameof(Files))]
    public void The_posterior_and_the_marginal_likelihood_match(string file)
    {
        (MarketCase exact, SvModel model, double[] returns) = Load(file);
        SvFit fit = model.Fit(returns, new() { TargetEss = 20_000 });
        Assert.Equal(model.ParameterNames, exact.Parameters.Keys);
        foreach ((string name, ReferenceCase.Moments moments) in exact.Parameters)
        {
            Assert.Equal(moments.Mean, fit[name].Mean, 0.05 * moments.Sd);
            Assert.Equal(moments.Sd, fit[name].StandardDeviation, 0.05 * moments.Sd);
        }

        Estimate evidence = fit.LogMarginalLikelihood();
        double error = double.Hypot(evidence.StandardError, exact.LogMarginalLikelihoodSe);
        Assert.Equal(exact.LogMarginalLikelihood, evidence.Value, Math.Min(0.05, 4 * error));
    }

    [Theory]
    [MemberData(nameof(Files))]
    public void The_likelihood_and_the_value_at_risk_on_both_sides_match(string file)
    {
        (MarketCase exact, SvModel model, double[] returns) = Load(file);
        SvParameters at = model.ToParameters(exact.Likelihood.At);
        VolatilityFilter filter = model.CreateFilter(at, returns);
        Assert.Equal(exact.Likelihood.Value, model.LogLikelihood(returns, at).Value, 0.01);
        Assert.Equal(exact.ValueAtRisk["0.01"], filter.GetRisk(0.01).ValueAtRisk, 1e-3);
        Assert.Equal(exact.ValueAtRisk["0.99"], filter.GetRisk(0.99).ValueAtRisk, 1e-3);
    }

    private static (MarketCase Exact, SvModel Model, double[] Returns) Load(string file)
    {
        MarketCase exact = ReferenceCase.Read<MarketCase[]>(TestFiles.Market("reference-su.json"))
            .Single(one => one.File == file && one.Measure == "none");
        string[][] rows = [.. File.ReadLines(TestFiles.Market(file)).Select(line => line.Split(','))];
        int column = Array.IndexOf(rows[0], "close");
        double[] closes =
        [
            .. rows.Skip(1).Where(row => string.CompareOrdinal(row[0], exact.From) >= 0)
                .Select(row => double.Parse(row[column], CultureInfo.InvariantCulture)),
        ];
        double[] returns = [.. closes.Zip(closes.Skip(1), (before, after) => 100 * Math.Log(after / before))];
        return (exact, SvModel.FromName(exact.Model) with { Priors = Priors.FromName(exact.Prior) }, returns);
    }

    private sealed record MarketCase(
        string File, string From, string Model, string Prior, string Measure, double LogMarginalLikelihood, double LogMarginalLikelihoodSe,
        Dictionary<string, ReferenceCase.Moments> Parameters, ReferenceCase.Point Likelihood, Dictionary<string, double> ValueAtRisk);
}
