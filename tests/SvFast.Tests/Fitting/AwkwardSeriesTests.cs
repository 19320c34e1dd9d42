using static SvFast.Testing.SampleReturns;

namespace SvFast.Tests.Fitting;

/// <summary>The inputs on which volatility packages are known to go wrong.</summary>
public class AwkwardSeriesTests
{
    private static readonly double[] Long = Simulated(2000);
    private static readonly Lazy<SvFit> LongFit = new(() => SvModel.Asv.Fit(Long));

    [Theory]
    [InlineData(0.01)]
    [InlineData(1e-60)]
    [InlineData(1e60)]
    public void A_change_of_units_moves_mu_alone(double factor)
    {
        SvFit fit = SvModel.Asv.Fit(Array.ConvertAll(Long, y => y * factor));
        AssertSamePosterior(LongFit.Value, fit, muShift: 2 * Math.Log(factor));
        Assert.Equal(1, fit.Volatility.Zip(LongFit.Value.Volatility, (a, b) => a.Mean / b.Mean / factor).Average(), 0.005);
    }

    [Theory]
    [InlineData(0, 1, 1)]
    [InlineData(0, -1, 1)]
    [InlineData(1e-300, 1, 0)]
    public void One_zero_or_tiny_return_barely_moves_the_posterior(double size, int sign, int zeros)
    {
        int day = Array.FindIndex(Long, 1000, y => Math.Abs(y) < 0.3);
        SvFit fit = SvModel.Asv.Fit(Long.With(day, Math.CopySign(size, sign)));
        AssertSamePosterior(LongFit.Value, fit);
        Assert.Equal((zeros, zeros, 2000 - zeros), (fit.Series.Zeros, fit.Series.Missing, fit.Series.Observations));
        Assert.Empty(fit.Warnings);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.01)]
    public void A_constant_series_is_refused(double value) =>
        Assert.Contains("constant", Assert.Throws<SeriesException>(() => SvModel.Asv.Fit([.. Enumerable.Repeat(value, 500)])).Message);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Tick_rounded_returns_give_a_finite_fit_and_a_warning(bool keepZeros)
    {
        SvFit fit =
            (SvModel.Asv with { KeepZeros = keepZeros }).Fit([.. Long.Take(500).Select(y => Math.Round(y))], new() { MaxDraws = 2000 });
        Assert.InRange(fit.Series.Zeros, 150, 250);
        Assert.Contains(fit.Warnings, warning => warning.Contains("exactly zero"));
        AssertFinite(fit);
    }

    [Fact]
    public void Prices_and_squared_returns_draw_a_warning()
    {
        double price = 100;
        double[] prices = [.. Long[..300].Select(y => price *= Math.Exp(y / 100))];
        double[] squares = [.. Long[..300].Select(y => y * y)];
        foreach (double[] values in (double[][])[prices, squares])
        {
            SvFit fit = SvModel.Asv.Fit(values, new() { Draws = 200 });
            Assert.Contains(fit.Warnings, warning => warning.Contains("Every value is positive"));
            AssertFinite(fit);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void Too_few_returns_are_refused(int length) =>
        Assert.Contains("at least 10", Assert.Throws<SeriesException>(() => SvModel.Asv.Fit(Long.AsSpan(0, length))).Message);

    [Theory]
    [InlineData(10)]
    [InlineData(40)]
    public void A_short_series_gives_wide_intervals_and_a_warning(int length)
    {
        SvFit fit = SvModel.Asv.Fit(Long.AsSpan(0, length));
        Assert.Contains(fit.Warnings, warning => warning.Contains($"only {length} returns"));
        Assert.True(fit["phi"].Q975 - fit["phi"].Q025 > 0.5);
        AssertFinite(fit);
    }

    [Fact]
    public void Independent_returns_give_a_small_sigma()
    {
        SvFit fit = SvModel.Asv.Fit(Simulated(600, at: new(0, 0, 1e-8)));
        Assert.True(fit["sigma"].Q025 < 0.03 && fit.Diagnostics.Converged);
        AssertFinite(fit);
    }

    [Fact]
    public void A_near_unit_root_is_found()
    {
        SvFit fit = SvModel.Asv.Fit(Simulated(2000, at: new(0, 0.9995, 0.1, -0.3)));
        Assert.True(fit["phi"].Mean > 0.995 && fit.Diagnostics.Converged);
        AssertFinite(fit);
    }

    [Fact]
    public void Gaps_anywhere_leave_no_nan_and_widen_the_bands()
    {
        SvFit fit = SvModel.Asv.Fit([.. Long.Select((y, t) => t is < 3 or (>= 1000 and < 1020) or >= 1997 ? double.NaN : y)]);
        static double Width(VolatilityEstimate day) => Math.Log(day.Q975 / day.Q025);
        AssertFinite(fit);
        Assert.Equal(26, fit.Series.Missing);
        Assert.True(Width(fit.Volatility[1010]) > 1.3 * Width(LongFit.Value.Volatility[1010]));
    }

    [Theory]
    [InlineData(-25)]
    [InlineData(1000)]
    public void A_crash_or_a_bad_tick_does_not_stall_the_sampler(double outlier)
    {
        SvFit fit = SvModel.Asv.Fit(Long.With(500, outlier).AsSpan(0, 1000));
        Assert.True(fit.Diagnostics.Converged);
        Assert.InRange(fit.Diagnostics.PathAcceptance, 0.7, 1);
    }

    [Fact]
    public void An_infinite_return_is_refused_by_its_position() =>
        Assert.Equal(7, Assert.Throws<SeriesException>(() => SvModel.Asv.Fit(Long.With(7, double.NegativeInfinity))).Index);

    [Fact]
    public void Every_subset_of_the_parameters_can_be_fixed_with_any_number_of_draws()
    {
        (string Name, double Value)[] truth = [("mu", 0), ("phi", 0.95), ("sigma", 0.25), ("rho", -0.6)];
        for (int subset = 0; subset < 16; subset++)
        {
            (string Name, double Value)[] held = [.. truth.Where((_, i) => (subset & (1 << i)) != 0)];
            SvModel model = held.Aggregate(SvModel.Asv, (all, one) => all.Fix(one.Name, one.Value));
            SvFit fit = model.Fit(Long.AsSpan(0, 500), new() { TargetEss = 200 });
            SvFit single = model.Fit(Long.AsSpan(0, 500), new() { Draws = 1, Chains = 1 });
            Assert.True(fit.Diagnostics.Converged);
            Assert.All(held, one => Assert.Equal((one.Value, 0), (fit[one.Name].Mean, fit[one.Name].StandardDeviation)));
            Assert.All(truth.Except(held), one => Assert.Equal(one.Value, fit[one.Name].Mean, 4 * fit[one.Name].StandardDeviation));
            Assert.Equal(subset < 15, single.Warnings.Any(warning => warning.Contains("too few")));
            AssertFinite(fit);
            AssertFinite(single);
        }
    }

    private static void AssertSamePosterior(SvFit expected, SvFit actual, double muShift = 0)
    {
        foreach ((ParameterSummary one, ParameterSummary other) in expected.Parameters.Zip(actual.Parameters))
        {
            double error = double.Hypot(one.Mcse!.Value, other.Mcse!.Value);
            Assert.Equal(one.Mean + (one.Name == "mu" ? muShift : 0), other.Mean, 4 * error);
        }
    }

    private static void AssertFinite(SvFit fit)
    {
        IEnumerable<double?> summaries = fit.Parameters.SelectMany(
            p => (double?[])[p.Mean, p.StandardDeviation, p.Q025, p.Median, p.Q975, p.Mcse, p.Ess, p.TailEss, p.RHat, p.GewekeZ])
            .Concat(fit.Parameters.Select(p => p.Inefficiency));
        IEnumerable<double?> path =
            fit.Volatility.SelectMany(v => (double?[])[v.Mean, v.StandardDeviation, v.Q025, v.Median, v.Q975, v.MeanLogVariance]);
        Assert.All(
            summaries.Concat(path).Append(fit.Diagnostics.LogWeightStandardDeviation), value => Assert.True(double.IsFinite(value ?? 0)));
        Assert.DoesNotContain("NaN", fit + string.Concat(fit.Warnings));
    }
}
