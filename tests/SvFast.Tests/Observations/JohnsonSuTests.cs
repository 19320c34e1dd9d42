using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using SvFast.Filters;
using SvFast.Observations;
using SvFast.Risk;
using SvFast.Simd;

namespace SvFast.Tests.Observations;

public class JohnsonSuTests
{
    /// <summary>From the limits to usual values, and on both sides of the tail at which the shortfall changes its formula.</summary>
    public static MatrixTheoryData<double, double> Shapes => new([2e-9, 1e-4, 0.02, 0.249, 0.251, 0.7, 2], [-4, -0.4, 0, 1]);

    [Theory]
    [MemberData(nameof(Shapes))]
    public void The_errors_have_mean_zero_and_variance_one(double tail, double skew)
    {
        JohnsonSuShape shape = new(new SvParameters { Tail = tail, Skew = skew });
        Assert.Equal(0, Beyond(-15, shape.ErrorAt), 1e-9);
        Assert.Equal(1, Beyond(-15, shock => Math.Pow(shape.ErrorAt(shock), 2)), 1e-9);
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Single_precision_keeps_the_digits_of_the_shock_the_density_and_both_tails(double tail, double skew)
    {
        SvParameters at = new() { Tail = tail, Skew = skew };
        JohnsonSuShape shape = new(at);
        JohnsonSuDensity<ScalarLane> law = default;
        law.Set(0, at);
        JohnsonSuKernel<ScalarLane> kernel = new(at, capacity: 0);
        ScalarLane[] one = [1f];
        for (double shock = -5.5; shock < 6; shock += 0.5)
        {
            // Where z barely moves with ε, its own rounding to a float decides the error.
            double z = shape.ErrorAt(shock);
            double slope = tail * Math.Cosh((tail * shock) + skew) / shape.Scale;
            double shockError = 2e-6 + (3e-7 * (Math.Abs(z) + 1) / slope);
            double relativeError = 1e-5 + (2 * shockError * (Math.Abs(shock) + tail));
            double deviance = Lanes.Get(law.Deviance((float)z, 0f, out ScalarLane found), 0);
            Assert.Equal(shock, Lanes.Get(found, 0), shockError);
            Assert.Equal((shock * shock) + (2 * Math.Log(slope)), deviance, relativeError);
            foreach (int sign in (int[])[1, -1])
            {
                double loss = -sign * z;
                (double probability, double density, double excess) = kernel.Tail(loss, sign, new(one, one, 1, 1));
                double exact = Normal.CDF(0, 1, sign * shock);
                double exactExcess = Beyond(-sign * shock, e => (-sign * shape.ErrorAt(-sign * e)) - loss);
                Assert.Equal(1, probability / exact, relativeError);
                Assert.Equal(1, density * slope / Normal.PDF(0, 1, shock), relativeError);
                Assert.Equal(exactExcess, excess, 3e-5 * (exactExcess + (Math.Abs(loss) * exact)));
            }
        }
    }

    [Fact]
    public void With_a_vanishing_tail_the_model_is_the_normal_one()
    {
        double[] returns = SampleReturns.Simulated(300);
        VolatilityFilter normal = SvModel.Asv.CreateFilter(SampleReturns.Typical, returns);
        VolatilityFilter su = SvModel.Risk.CreateFilter(SampleReturns.Typical with { Tail = 1e-8, Skew = -0.5 }, returns);
        Assert.Equal(normal.Update(-3).LogLikelihood, su.Update(-3).LogLikelihood, 1e-5);
        Assert.Equal(normal.GetRisk(0.01).ExpectedShortfall, su.GetRisk(0.01).ExpectedShortfall, 1e-4);
    }

    [Theory]
    [InlineData(2e-9, 4.9)]
    [InlineData(0.5, -0.4)]
    [InlineData(2.9, -4.9)]
    public void Absurd_returns_leave_every_result_finite(double tail, double skew)
    {
        VolatilityFilter filter = SvModel.Risk.CreateFilter(SampleReturns.Typical with { Tail = tail, Skew = skew });
        foreach (double y in (double[])[1e-200, -1e30, 0.5, 1e100, -1])
        {
            FilterStep step = filter.Update(y);
            RiskMeasure risk = filter.GetRisk(0.01);
            double[] results = [step.LogLikelihood, step.Pit!.Value, filter.Volatility, risk.ValueAtRisk, risk.ExpectedShortfall];
            Assert.All(results, result => Assert.True(double.IsFinite(result)));
        }
    }

    [Fact]
    public void A_forecast_keeps_each_draw_s_own_law_for_its_last_day()
    {
        // The sum of one day is then exact in the errors, even at a level that the paths would never reach.
        SvParameters calm = new(0, 0.5, 1e-4, -0.5) { Tail = 0.1, Skew = 1 };
        FilterBank bank = new(SvModel.Risk.Specification, [calm, calm with { Tail = 0.9, Skew = -0.5 }, calm with { Tail = 0.5 }], new());
        var paths = ForecastPaths.Create(bank, new() { Paths = 3003 });
        paths.Extend();
        foreach (double level in (double[])[1e-6, 0.01, 1 - 1e-6])
        {
            Assert.Equal(
                1, RiskMeasure.Of(paths, level, 0, default).ValueAtRisk / RiskMeasure.Of(bank, level, 0, default).ValueAtRisk, 1e-3);
        }
    }

    [Fact]
    public void The_risk_model_is_a_preset_with_its_own_prior()
    {
        Assert.Equal(SvModel.FromName("asv-su") with { Priors = Priors.FromName("daily") }, SvModel.FromName("risk"));
        Assert.Equal(SvModel.Risk, SvModel.FromName("risk"));
        Assert.Equal(Priors.Stochvol with { Phi = Prior.Beta(1500, 8) }, SvModel.Risk.Priors);
        Assert.Equal(Priors.Stochvol, SvModel.FromName("asv-su").Priors);
    }

    [Fact]
    public void What_has_no_sampler_is_refused_by_name()
    {
        Assert.Contains("No sampler can fit superposition-su", Refusal(() => SvModel.FromName("superposition-su")));
        Assert.Contains("normal errors", Refusal(() => SvModel.FromName("svm-su")));
        Assert.Contains("Only the guided sampler fits asv-su", Refusal(() => new GibbsStep(SvModel.Risk, 100)));
        FitOptions block = new() { Sampler = Sampler.Block };
        Assert.Contains("cannot fit asv-su", Refusal(() => SvModel.Risk.Fit(SampleReturns.Simulated(50), block)));

        static string Refusal(Func<object> call) => Assert.ThrowsAny<ArgumentException>(call).Message;
    }

    /// <summary>E[f(ε); ε &gt; lower] for a standard normal ε.</summary>
    private static double Beyond(double lower, Func<double, double> f) =>
        Integrate.GaussLegendre(shock => f(shock) * Normal.PDF(0, 1, shock), lower, 15, 96);
}
