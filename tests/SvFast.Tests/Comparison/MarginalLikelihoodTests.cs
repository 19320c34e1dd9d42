using MathNet.Numerics.Distributions;
using static SvFast.Testing.SampleReturns;

namespace SvFast.Tests.Comparison;

public class MarginalLikelihoodTests
{
    [Theory]
    [MemberData(nameof(ReferenceCase.WithPosterior), MemberType = typeof(ReferenceCase))]
    public void Every_method_matches_the_exact_value(string key)
    {
        ReferenceCase.SkipMarketAsSlow(key);
        var reference = ReferenceCase.Load(key);
        Slow.SkipSlowest(reference.Returns.Length > 300 && !key.StartsWith("gbpusd", StringComparison.Ordinal));
        Slow.SkipSlowest(key == "simulated/sv-boxcox");
        reference.SkipAsSlow("sv", "svm", "sv-t", "asv-t", "sv-g", "asv-g", "asv-boxcox");
        SvFit fit = reference.CreateModel().Fit(reference.Returns, new() { TargetEss = reference.IsBasic ? 1000 : 400 });
        Estimate importance = fit.LogMarginalLikelihood();
        double error = double.Hypot(importance.StandardError, reference.LogMarginalLikelihoodSe);
        AssertWithin(Math.Min(0.05, 4 * error), importance, "importance");
        if (reference.IsBasic)
        {
            // The standard error is capped, so that an estimate cannot pass by claiming a large one.
            Estimate chib = fit.LogMarginalLikelihood(MarginalLikelihoodMethod.Chib);
            AssertWithin(3 * Math.Min(chib.StandardError, 0.05), chib, "chib");
        }

        void AssertWithin(double tolerance, Estimate estimate, string method)
        {
            TestContext.Current.TestOutputHelper!.WriteLine(
                $"{method} off by {estimate.Value - reference.LogMarginalLikelihood:F3} ± {estimate.StandardError:F3}");
            Assert.Equal(reference.LogMarginalLikelihood, estimate.Value, tolerance);
        }
    }

    [Fact]
    public void A_superposition_whose_second_component_is_still_has_the_evidence_of_the_first()
    {
        Slow.Skip();
        // Holding phi_2 at 0 cuts phi's prior to positive values, whose constant has to be found too.
        double[] returns = Simulated(100);
        Estimate superposed = SvModel.FromName("superposition").Fix("mu", 0).Fix("phi_2", 0).Fix("sigma_2", 1e-3).Fix("rho_2", 0)
            .Fit(returns, new() { TargetEss = 300 }).LogMarginalLikelihood();
        Estimate single = SvModel.Asv.Fix("mu", 0).Fit(returns).LogMarginalLikelihood();
        double positive = SvModel.Asv.Fix("mu", 0).Fit(returns).Draws["phi"].ToArray().Average(phi => phi > 0 ? 1.0 : 0);
        Assert.Equal(
            single.Value + Math.Log(positive / (1 - Beta.CDF(5, 1.5, 0.5))), superposed.Value,
            4 * double.Hypot(single.StandardError, superposed.StandardError));
    }

    [Theory]
    [InlineData(MarginalLikelihoodMethod.Importance)]
    [InlineData(MarginalLikelihoodMethod.Chib)]
    public void With_one_free_parameter_it_is_the_integral_of_the_likelihood(MarginalLikelihoodMethod method)
    {
        const int Points = 200;
        double[] returns = Simulated(100).With(50, -12);
        SvModel model = SvModel.Asv.Fix("mu", 0).Fix("phi", 0.95).Fix("sigma", 0.25);
        double integral = Enumerable.Range(0, Points).Select(i => (i + 0.5) / Points)
            .Average(u => Beta.PDF(4, 4, u) * Math.Exp(model.LogLikelihood(returns, Typical with { Rho = (2 * u) - 1 }).Value));
        Estimate estimate = model.Fit(returns).LogMarginalLikelihood(method);
        Assert.Equal(Math.Log(integral), estimate.Value, 4 * estimate.StandardError);
        Assert.InRange(estimate.StandardError, 1e-4, 0.05);
    }

    [Fact]
    public void With_none_it_is_the_likelihood_and_with_too_few_draws_it_is_refused()
    {
        double[] returns = Simulated(100);
        Assert.Equal(SvModel.Asv.LogLikelihood(returns, Typical), SvModel.Asv.FixedAt(Typical).Fit(returns).LogMarginalLikelihood());
        Assert.Throws<InvalidOperationException>(() => SvModel.Asv.Fit(returns, new() { Draws = 3 }).LogMarginalLikelihood());
    }

    [Fact]
    public void The_scores_of_a_constant_volatility_are_those_of_a_log_chi_square()
    {
        double[] returns = Simulated(200);
        double[] largest = [.. returns.Select(Math.Abs).OrderDescending().Take(10)];
        static double LogDensity(double y) => ChiSquared.PDFLn(1, y * y) + Math.Log(y * y);
        PredictiveScores scores =
            SvModel.Sv.FixedAt(new(0, 0, 1e-8)).Fit([.. returns, double.NaN, 0], new() { Draws = 1 }).ScorePredictions();
        Assert.Equal(-returns.Average(LogDensity), scores.LogPredictiveScore, 1e-5);
        Assert.Equal(0.05, scores.Tails[1].Share);
        Assert.Equal(Math.Log(2 * Normal.CDF(0, 1, -largest[^1])) - largest.Average(LogDensity), scores.Tails[1].Score, 1e-4);
    }
}
