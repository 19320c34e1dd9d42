using MathNet.Numerics.LinearAlgebra;
using SvFast.Simd;

namespace SvFast.Tests.Fitting;

/// <summary>The models that have no exact reference, on data simulated from known values.</summary>
public class RecoveryTests
{
    private static readonly FitOptions Quick = new() { TargetEss = 200 };

    [Fact]
    public void A_superposition_recovers_both_components()
    {
        Slow.Skip();
        var model = SvModel.FromName("superposition");
        SvParameters truth = new SvParameters(0, 0.99, 0.08, -0.4).With("phi_2", 0.6).With("sigma_2", 0.4).With("rho_2", -0.4);
        SvFit fit = model.Fit(model.Simulate(truth, 3000, seed: 2).Returns, new() { Chains = 8, Draws = 1000 });
        AssertNear(truth, fit);
        Assert.True(fit["phi_2"].Q975 < 0.9 && fit["sigma_2"].Q025 > 0.2 && fit["rho_2"].Q975 < 0);
    }

    /// <summary>Delatola and Griffin's design. One series can miss a 95% interval by chance, so the errors of four are averaged.</summary>
    [Fact]
    public void On_heavy_tails_the_Dirichlet_process_covers_what_normal_errors_overstate()
    {
        Slow.Skip();
        SvParameters truth = new(0, 0.97, 0.15, -0.6) { Nu = 7 };
        BatchSeries[] series = [.. Enumerable.Range(2, 4)
            .Select(seed => new BatchSeries("", SvModel.FromName("asv-t").Simulate(truth, 3000, seed).Returns.ToArray()))];
        SvFit[] FitAll(string name)
        {
            var fits = new SvFit[series.Length];
            (SvModel.FromName(name) with { Priors = Priors.Omori }).FitBatch(series, result => fits[result.Index] = result.Fit!, Quick);
            return fits;
        }

        SvFit[] flexible = FitAll("asv-dp");
        SvFit[] normal = FitAll("asv");
        foreach (string name in (string[])["phi", "sigma", "rho"])
        {
            Assert.InRange(flexible.Count(fit => fit[name].Q025 < truth[name] && truth[name] < fit[name].Q975), 3, 4);
            Assert.InRange(flexible.Sum(fit => (fit[name].Mean - truth[name]) / fit[name].StandardDeviation) / 2, -3, 3);
        }

        Assert.InRange(normal.Count(fit => fit["sigma"].Q025 > truth.Sigma), 3, 4);
        Assert.All(flexible.Zip(normal), pair => Assert.True(pair.Second["sigma"].Mean > 1.15 * pair.First["sigma"].Mean));

        // log ε² of the unit-variance t(7) has a density of 0.0114 at 2.5, where the normal's is 0.0032.
        Assert.Equal(0.0114, flexible.Average(fit => fit.ErrorMixture!.DensityOfLogSquare(2.5)), 0.003);
    }

    [Fact]
    public void At_a_constant_volatility_the_mean_equation_is_least_squares()
    {
        const int Days = 300;
        RandomStream random = new(1, 0);
        double[] rows = [.. Enumerable.Range(0, Days + 1).SelectMany(t => (double[])[random.NextNormal(), 1000 + t])];
        SvModel model = SvModel.Sv with { Mean = MeanEquation.Autoregressive(1).WithRegressors(rows, 2) };
        SvParameters truth = new SvParameters(0, 0, 1e-6).With("intercept", 2).With("ar1", 0.5).With("x1", -1).With("x2", 0.003);
        double[] y = model.Simulate(truth, Days).Returns.ToArray();
        SvFit fit = model.Fix("mu", 0).Fix("phi", 0).Fix("sigma", 1e-6).Fit(y, new() { TargetEss = 4000 });

        double[] Terms(int t) => [1, t == 0 ? 0 : y[t - 1], rows[2 * t], rows[(2 * t) + 1]];
        Matrix<double> design = Matrix<double>.Build.DenseOfRowArrays(Enumerable.Range(0, Days).Select(Terms));
        Matrix<double> covariance =
            (design.TransposeThisAndMultiply(design) + Matrix<double>.Build.DiagonalOfDiagonalArray([1e-4, 1, 1e-4, 1e-4])).Inverse();
        Vector<double> mean = covariance * design.TransposeThisAndMultiply(Vector<double>.Build.Dense(y));
        foreach ((int k, ParameterSummary p) in fit.Parameters.Skip(3).Index())
        {
            Assert.Equal(mean[k], p.Mean, 4 * p.Mcse!.Value);
            Assert.Equal(1, p.StandardDeviation / Math.Sqrt(covariance[k, k]), 0.05);
        }

        Assert.Equal(mean.DotProduct(Vector<double>.Build.Dense(Terms(Days))), fit.Forecast()[0].Mean, 0.04);
        Assert.Contains("a row", Assert.ThrowsAny<InvalidOperationException>(() => fit.Forecast(new() { Horizon = 2 })).Message);
    }

    [Fact]
    public void A_regressor_that_repeats_the_intercept_is_refused()
    {
        SvModel model = SvModel.Sv with { Mean = MeanEquation.Constant.WithRegressors([.. Enumerable.Repeat(3.0, 50)], 1) };
        Assert.Contains("x1", Assert.Throws<SeriesException>(() => model.Fit(SampleReturns.Simulated(50))).Message);
    }

    private static void AssertNear(SvParameters truth, SvFit fit) =>
        Assert.All(fit.Parameters, p => Assert.Equal(truth[p.Name], p.Mean, 3 * p.StandardDeviation));
}
