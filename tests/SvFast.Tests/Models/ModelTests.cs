using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using SvFast.Models;
using SvFast.Parameters;

namespace SvFast.Tests.Models;

public class ModelTests
{
    [Fact]
    public void The_simulator_has_the_model_s_moments_and_leverage_timing()
    {
        const int Length = 200_000;
        SvParameters at = new(-1, 0.9, 0.3, -0.6);
        SimulatedSeries series = SvModel.Asv.Simulate(at, Length);
        double[] h = series.LogVariance.ToArray();
        double[] epsilon = [.. series.Returns.ToArray().Zip(h, (y, logVariance) => y * Math.Exp(-logVariance / 2))];
        double[] eta = [.. h.Zip(h.Skip(1), (today, tomorrow) => (tomorrow - at.Mu - (at.Phi * (today - at.Mu))) / at.Sigma)];
        double error = 4 / Math.Sqrt(Length);
        Assert.Equal(0, eta.Mean(), error);
        Assert.Equal(1, eta.StandardDeviation(), error);
        Assert.Equal(1, epsilon.StandardDeviation(), error);
        Assert.Equal(at.Rho, Correlation.Pearson(epsilon[..^1], eta), error);
        Assert.Equal(0, Correlation.Pearson(epsilon[1..], eta), error);
    }

    [Theory]
    [InlineData("normal(0.3,0.2)")]
    [InlineData("gamma(2.5,4)")]
    [InlineData("inverse-gamma(2.5,0.7)")]
    [InlineData("log-normal(-1,0.8)")]
    [InlineData("uniform(0.01,2)")]
    [InlineData("beta(20,1.5)")]
    public void A_prior_has_its_family_s_density_and_the_gradient_of_that_density(string text)
    {
        var prior = Prior.Parse(text);
        double a = prior.First;
        double b = prior.Second;
        (Parameter parameter, Func<double, double> logDensity) = prior.Family.Name switch
        {
            "normal" => (Parameter.Rho, x => Normal.PDFLn(a, b, x) - Math.Log(Normal.CDF(a, b, 1) - Normal.CDF(a, b, -1))),
            "beta" => (Parameter.Phi, x => Beta.PDFLn(a, b, (x + 1) / 2) - Math.Log(2)),
            "gamma" => (Parameter.Sigma, x => Gamma.PDFLn(a, b, x * x) + Math.Log(2 * x)),
            "inverse-gamma" => (Parameter.Sigma, x => InverseGamma.PDFLn(a, b, x * x) + Math.Log(2 * x)),
            "log-normal" => (Parameter.Sigma, x => LogNormal.PDFLn(a, b, x * x) + Math.Log(2 * x)),
            _ => (Parameter.Sigma, new Func<double, double>(x => Math.Log(2 * x / (b - a)))),
        };
        SvModel model = SvModel.Asv with { Priors = Priors.Stochvol.With(parameter.PriorName, prior) };
        model = model.ParameterNames.Except([parameter.Name]).Aggregate(model, (held, name) => held.Fix(name, 0.5));
        ParameterSpace space = new(model.Specification, Role.State);
        (double LogDensity, SvParameters Values, double Gradient, double Rate) At(double u)
        {
            SvParameters values = space.Fixed;
            double[] gradient = [0];
            double[] rates = [0];
            return (space.Constrain([u], ref values, gradient, rates), values, gradient[0], rates[0]);
        }

        Assert.Equal(text, prior.ToString());
        foreach (double u in (double[])[-2, -0.3, 1.5])
        {
            Assert.Equal(logDensity(At(u).Values[parameter]) + Math.Log(At(u).Rate), At(u).LogDensity + space.LogNormaliser, 1e-9);
            Assert.Equal(u, space.Unconstrain(0, At(u).Values), 1e-9);
            Assert.Equal((At(u + 1e-6).LogDensity - At(u - 1e-6).LogDensity) / 2e-6, At(u).Gradient, 1e-5);
            Assert.Equal((At(u + 1e-6).Values[parameter] - At(u - 1e-6).Values[parameter]) / 2e-6, At(u).Rate, 1e-7);
        }
    }

    [Fact]
    public void A_tight_prior_far_from_the_usual_values_is_followed()
    {
        Priors priors = Priors.Stochvol with { Phi = Prior.Normal(0.2, 1e-4), Rho = Prior.Uniform(0.5, 0.6), Mu = Prior.Normal(1, 1e-3) };
        SvFit fit = (SvModel.Asv with { Priors = priors }).Fit(SampleReturns.Simulated(300));
        Assert.True(fit.Diagnostics.Converged);
        Assert.Equal(0.2, fit["phi"].Mean, 2e-5);
        Assert.Equal(1, fit["mu"].Mean, 3e-4);
        Assert.All(fit.Draws["rho"].ToArray(), rho => Assert.InRange(rho, 0.5, 0.6));
    }

    [Fact]
    public void Bad_models_are_refused_with_the_way_out()
    {
        static void Refused(string words, Func<object> action) =>
            Assert.Contains(words, Assert.ThrowsAny<ArgumentException>(action).Message);
        Refused("choose one of sv, asv", () => SvModel.FromName("garch"));
        Refused("it has mu, phi, sigma", () => SvModel.Sv.Fix("rho", 0));
        Refused("strictly between", () => SvModel.Sv.Fix("phi", 1));
        Refused("strictly between", () => SvModel.Sv.Fix("sigma", double.NaN));
        Refused("has no leverage", () => SvModel.Sv.Simulate(SampleReturns.Typical, 10));
        Refused("overflow", () => SvModel.Sv.Simulate(new(400, 0.9999, 19), 10_000));
        Refused("rho has no value", () => SvModel.Asv.ToParameters(SvModel.Sv.FixedAt(SampleReturns.Typical).FixedValues));
        Refused("needs normal errors", () => SvModel.FromName("svml-t"));
        Refused("do not combine", () => SampleReturns.Named("asv-dp+ar1").Fit(SampleReturns.Simulated(50)));
        Refused("cannot also demean", () => (SvModel.FromName("svm") with { Demean = true }).Fit(SampleReturns.Simulated(50)));
        Refused("cannot fit asv-boxcox", () => SvModel.FromName("asv-boxcox").Fit([.. SampleReturns.Simulated(50)], new() { Sampler = 0 }));
        Refused("falling phi", () => SvModel.FromName("superposition").Simulate(new SvParameters(0, 0, 1).With("sigma_2", 1), 10));
        Refused("sd > 0", () => Prior.Normal(0, 0));
        Refused("does not suit phi", () => Priors.Omori with { Phi = Prior.Gamma(1, 1) });
        Refused("does not suit rho", () => Priors.Omori with { Rho = Prior.Uniform(-2, 0) });
        Refused("sigma2", () => Priors.Omori.With("sigma", Prior.Gamma(1, 1)));
        Assert.Contains("inverse-gamma", Assert.Throws<FormatException>(() => Prior.Parse("cauchy(0,1)")).Message);
    }

    [Fact]
    public void Models_compare_by_value()
    {
        Assert.Equal(SvModel.Asv.Fix("mu", 0).Fix("rho", -0.5), SvModel.FromName("asv").Fix("rho", -0.5).Fix("mu", 0));
        Assert.NotEqual(SvModel.Asv, SvModel.Asv.Fix("mu", 0));
        Assert.Equal(Priors.Omori, Priors.Omori.With("phi", Prior.Parse(" Beta( 20, 1.5 ) ")));
    }
}
