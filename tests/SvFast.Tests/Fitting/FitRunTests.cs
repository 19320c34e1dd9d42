using SvFast.Fitting;
using SvFast.Simd;
using static SvFast.Testing.SampleReturns;

namespace SvFast.Tests.Fitting;

public class FitRunTests
{
    private static readonly double[] Returns = Simulated(500);

    [Fact]
    public void A_default_fit_meets_its_target_and_covers_the_truth()
    {
        SvFit fit = SvModel.Asv.Fit(Simulated(1500));
        Assert.True(fit.Diagnostics.Converged);
        Assert.Empty(fit.Warnings);
        Assert.All(fit.Parameters, p => Assert.True(p.Ess >= 1000 && p.RHat <= 1.01));
        Assert.All(SvModel.Asv.Parameters, p => Assert.Equal(Typical[p], fit[p.Name].Mean, 3 * fit[p.Name].StandardDeviation));
        Assert.Equal(fit.PosteriorMean.Rho, fit.Draws["rho"].ToArray().Average(), 1e-12);
        Assert.Equal(fit.Draws["phi"][17], fit.GetDraw(17).Phi);
    }

    [Theory]
    [InlineData(Sampler.Mixture, Correction.Exact)]
    [InlineData(Sampler.Mixture, Correction.Reweight)]
    [InlineData(Sampler.Guided, Correction.Exact)]
    [InlineData(Sampler.GuidedBlock, Correction.Exact)]
    public void The_result_is_the_same_bits_on_any_threads_and_width(Sampler sampler, Correction correction)
    {
        SvFit Run(int threads, LaneWidth width)
        {
            FitOptions options =
                new() { Threads = threads, Chains = 19, Draws = 40, Warmup = 30, Sampler = sampler, Correction = correction };
            RunPlan plan = new(SvModel.Asv.Specification, options, Returns.Length);
            return SingleFit.Run(SvModel.Asv, SvModel.Asv.Prepare(Returns), plan with { Width = width }, null, default);
        }

        SvFit first = Run(1, LaneWidth.Vector);
        Assert.Equal(sampler, first.Diagnostics.Sampler);
        foreach (SvFit other in (SvFit[])[Run(2, LaneWidth.Vector), Run(2, LaneWidth.Vector512), Run(3, LaneWidth.Scalar)])
        {
            Assert.Equal(first.Draws["rho"], other.Draws["rho"]);
            Assert.Equal(first.Parameters, other.Parameters);
            Assert.Equal(first.Volatility, other.Volatility);
            Assert.Equal(first.Diagnostics, other.Diagnostics);
        }
    }

    [Fact]
    public void The_seed_changes_the_draws_and_thinning_keeps_every_kth()
    {
        FitOptions options = new() { Draws = 30, Chains = 1 };
        double[] all = SvModel.Sv.Fit(Returns, options).Draws["phi"].ToArray();
        Assert.NotEqual(all, SvModel.Sv.Fit(Returns, options with { Seed = 2 }).Draws["phi"].ToArray());
        Assert.Equal(
            all.Where((_, i) => i % 3 == 2), SvModel.Sv.Fit(Returns, options with { Draws = 10, Thin = 3 }).Draws["phi"].ToArray());
    }

    [Fact]
    public void A_run_that_reaches_its_cap_says_so()
    {
        SvFit fit = SvModel.Asv.Fit(Returns, new() { TargetEss = 50_000, MaxDraws = 101 });
        Assert.Equal((false, 101), (fit.Diagnostics.Converged, fit.Draws.PerChain));
        Assert.Contains(fit.Warnings, warning => warning.Contains("under 50000") && warning.Contains("cap of 101"));
    }

    [Fact]
    public void Strong_leverage_gets_the_finer_table()
    {
        FitOptions options = new() { Draws = 100 };
        Assert.Equal(MixtureTable.Refitted10, SvModel.Asv.Fit(Returns, options).Diagnostics.Mixture);
        SvFit strong = SvModel.Asv.Fix("rho", -0.97).Fit(Simulated(2000, at: Typical with { Rho = -0.97 }), options);
        Assert.Equal(MixtureTable.Refitted16, strong.Diagnostics.Mixture);
    }

    // Omori, Chib, Shephard and Nakajima (2007, section 3.1) report 0.92 and 0.05 without leverage, and 0.41 at ρ = −0.3. Their
    // offset hides the smallest returns; without it, the formula for log f − log g gives 0.10 in place of 0.05.
    [Theory]
    [InlineData(MixtureTable.Published7, 0, 0.6, 1.3)]
    [InlineData(MixtureTable.Published10, 0, 0.06, 0.16)]
    [InlineData(MixtureTable.Published10, -0.3, 0.2, 0.6)]
    public void The_log_weights_spread_as_published(MixtureTable table, double rho, double least, double most)
    {
        // One series' spread hangs on its few most extreme days, so take the median of several.
        FitOptions options = new() { Draws = 100, Mixture = table, Correction = Correction.None };
        SvModel model = SvModel.Asv.Fix("rho", rho);
        SvParameters design = new(-0.86, 0.97, 0.15, rho);
        SvFit[] fits = [.. Enumerable.Range(1, 9).Select(seed => model.Fit(Simulated(1000, seed, design), options))];
        Assert.InRange(fits.Select(fit => fit.Diagnostics.LogWeightStandardDeviation!.Value).Order().ElementAt(4), least, most);
        Assert.Contains(fits[0].Warnings, warning => warning.Contains("approximate"));
    }

    [Fact]
    public void Progress_rises_to_one()
    {
        List<FitProgress> reports = [];
        SvFit fit = SvModel.Sv.Fit(Returns, progress: new Reporter(reports.Add));
        Assert.InRange(reports.Count, 10, 101);
        Assert.Equal(reports.OrderBy(report => report.Fraction), reports);
        Assert.Equal((1, fit.Draws.PerChain), (reports[^1].Fraction, reports[^1].Draws));
    }

    [Fact]
    public void Cancelling_stops_the_run_before_the_next_report()
    {
        using CancellationTokenSource source = new();
        int reports = 0;
        Reporter cancel = new(_ =>
        {
            reports++;
            source.Cancel();
        });
        Assert.Throws<OperationCanceledException>(() => SvModel.Asv.Fit(Returns, new() { Chains = 32, Threads = 2 }, cancel, source.Token));
        Assert.Equal(1, reports);
    }

    [Fact]
    public void Demeaning_comes_after_the_zeros_are_found_and_leaves_the_returns_alone()
    {
        double[] returns = Array.ConvertAll(Returns, y => y + 1).With(3, 0);
        double[] before = [.. returns];
        FitOptions options = new() { Draws = 20 };
        SvFit fit = (SvModel.Sv with { Demean = true }).Fit(returns, options);
        Assert.Equal((1, 499), (fit.Series.Zeros, fit.Series.Observations));
        Assert.Equal(returns.Sum() / 499, fit.Series.RemovedMean, 1e-12);
        Assert.Equal(before, returns);
        Assert.Equal(before, fit.Returns);
        Assert.DoesNotContain(fit.Warnings, warning => warning.Contains("demean them"));
        Assert.Contains(SvModel.Sv.Fit(returns, options).Warnings, warning => warning.Contains("demean them"));
    }

    [Fact]
    public void A_prior_meant_for_other_units_draws_a_warning() => Assert.Contains(
        (SvModel.Sv with { Priors = Priors.Omori }).Fit(Array.ConvertAll(Returns, y => y / 100), new() { Draws = 20 }).Warnings,
        warning => warning.Contains("units"));

    [Fact]
    public void Contradictory_or_oversized_options_are_refused()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => new FitOptions { Chains = 0 });
        Assert.Throws<ArgumentOutOfRangeException>(() => new FitOptions { Sampler = (Sampler)9 });
        Assert.Throws<ArgumentException>(
            () => SvModel.Sv.Fit(Returns, new() { Sampler = Sampler.SingleMove, Correction = Correction.None }));
        Assert.Throws<ArgumentException>(() => SvModel.Sv.Fit(Returns, new() { Draws = 5_000_000 }));
        Assert.Throws<ArgumentException>(() => SvModel.Sv.Fit(Simulated(40_000), new() { Chains = 1024 }));
        Assert.Throws<SeriesException>(() => SvModel.Sv.Fit(new double[1_000_001]));
    }

    private sealed class Reporter(Action<FitProgress> action) : IProgress<FitProgress>
    {
        public void Report(FitProgress value) => action(value);
    }
}
