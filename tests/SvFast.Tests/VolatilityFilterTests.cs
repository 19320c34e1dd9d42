using SvFast.Simd;
using static SvFast.Testing.SampleReturns;

namespace SvFast.Tests;

public class VolatilityFilterTests
{
    private static readonly double[] History = Simulated(400);
    private static readonly Lazy<SvFit> Fit = new(() => (SvModel.Asv with { Priors = Priors.Omori }).Fit(History));

    [Fact]
    public void The_particle_filter_follows_the_grid()
    {
        double[] returns = Simulated(200).With(0, double.NaN).With(50, double.NaN);
        VolatilityFilter grid = SvModel.Asv.CreateFilter(Typical);
        VolatilityFilter particles = SvModel.Asv.CreateFilter(Typical, options: new() { Kind = FilterKind.Particle, Particles = 50_000 });
        foreach (double y in returns)
        {
            // h has a deviation of about 0.5, so 50,000 particles give the volatility to about 0.002.
            FilterStep expected = grid.Update(y);
            FilterStep actual = particles.Update(y);
            Assert.Equal(expected.Pit ?? 0, actual.Pit ?? 0, 0.004);
            Assert.Equal(1, actual.FilteredVolatility / expected.FilteredVolatility, 0.015);
            Assert.Equal(1, particles.GetRisk(0.01).ExpectedShortfall / grid.GetRisk(0.01).ExpectedShortfall, 0.015);
        }

        Assert.Equal(grid.LogLikelihood, particles.LogLikelihood, 0.15);
    }

    [Fact]
    public void A_small_particle_filter_s_likelihood_is_unbiased()
    {
        const int Seeds = 300;
        double[] returns = Simulated(20).With(15, -5).With(7, double.NaN);
        double exact = SvModel.Asv.LogLikelihood(returns, Typical).Value;
        double[] ratios = [.. Enumerable.Range(0, Seeds).Select(seed =>
            Math.Exp(
                SvModel.Asv.LogLikelihood(returns, Typical, new() { Kind = FilterKind.Particle, Particles = 32, Seed = seed })
                    .Value - exact))];
        Assert.Equal(1, ratios.Average(), 4 * Math.Sqrt(SvFast.Diagnostics.Moments.Variance(ratios) / Seeds));
    }

    [Theory]
    [InlineData(FilterKind.Grid, 0)]
    [InlineData(FilterKind.Grid, 4)]
    [InlineData(FilterKind.Particle, 0)]
    public void A_tick_allocates_nothing_from_the_first(FilterKind kind, int draws)
    {
        VolatilityFilter filter = Fit.Value.CreateFilter(new() { Kind = kind, Particles = 500, ParameterDraws = draws });
        VolatilityFilter copy = filter.Clone();
        double[] returns = Simulated(100).With(10, double.NaN).With(20, -500).With(30, 0);
        int day = 0;
        double sum = 0;
        void Tick()
        {
            sum += filter.Update(returns[day++]).LogLikelihood + filter.GetRisk(0.01).ExpectedShortfall + filter.Volatility
                + filter.EffectiveDraws;
            copy.CopyFrom(filter);
        }

        Assert.Equal(0, Allocations.During(Tick, returns.Length));
        Assert.True(double.IsFinite(sum));
    }

    [Theory]
    [InlineData(500_000)]
    [InlineData(10_000_000)]
    public void Millions_of_ticks_leave_the_filter_calibrated_and_its_memory_flat(int ticks)
    {
        const int Recent = 1000;
        Slow.SkipSlowest(ticks > 1_000_000);
        double[] returns = Simulated(ticks);
        VolatilityFilter filter = SvModel.Asv.CreateFilter(Typical);
        int day = 0;
        int inTail = 0;
        Assert.Equal(0, Allocations.During(() => inTail += filter.Update(returns[day++]).Pit < 0.01 ? 1 : 0, ticks));
        Assert.Equal(0.01 * ticks, inTail, 4 * Math.Sqrt(0.01 * ticks));

        // No error has built up: it is where a filter that has seen only the last days is, and its probabilities sum to one.
        Assert.Equal(SvModel.Asv.CreateFilter(Typical, returns.AsSpan(ticks - Recent)).Volatility, filter.Volatility, 1e-5);
        Assert.Equal(1, filter.Bank.Tail(-1e6, mirrored: false).Probability, 1e-6);
    }

    [Theory]
    [InlineData(FilterKind.Grid, 100)]
    [InlineData(FilterKind.Grid, 0.01)]
    [InlineData(FilterKind.Particle, 100)]
    public void A_lasting_change_of_scale_is_followed_and_then_forgotten(FilterKind kind, double factor)
    {
        SvParameters at = new(0, 0.99, 0.15, -0.5);
        VolatilityFilter calm = SvModel.Asv.CreateFilter(at, History, new() { Kind = kind, Particles = 2000 });
        VolatilityFilter shifted = calm.Clone();
        foreach ((int day, double y) in Simulated(1200, 2, at).Index())
        {
            calm.Update(y);
            Assert.True(double.IsFinite(shifted.Update(day < 400 ? factor * y : y).LogLikelihood));
            if (day == 399)
            {
                // The model still believes in its old level, which holds the estimate back a little.
                Assert.InRange(shifted.Volatility / calm.Volatility / factor, 0.5, 2);
            }
        }

        Assert.Equal(1, shifted.Volatility / calm.Volatility, kind == FilterKind.Grid ? 1e-4 : 0.05);
    }

    [Fact]
    public void No_parameters_and_no_returns_produce_nan()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            RandomStream random = new(seed, 0);
            double Pick(params double[] choices) => choices[(int)(choices.Length * random.NextUniform())];
            SvParameters at = new(Pick(-30, 0, 5), Pick(-0.99, 0, 0.9, 0.9999), Pick(1e-6, 0.01, 0.3, 3), Pick(-0.99, -0.5, 0, 0.9));
            VolatilityFilter filter =
                (SvModel.Asv with { KeepZeros = true }).CreateFilter(at, options: new() { Kind = (FilterKind)(seed & 1), Particles = 64 });
            for (int day = 0; day < 25; day++)
            {
                FilterStep step = filter.Update(Pick(1, 1, 1, 1, 25, 1e4, 1e30, 1e99, 1e-300, 0, double.NaN) * random.NextNormal());
                RiskMeasure risk = filter.GetRisk(Pick(1e-9, 0.01, 0.5, 0.999));
                Assert.True(
                    double.IsFinite(
                        step.LogLikelihood + step.FilteredVolatility + filter.Volatility + risk.ValueAtRisk + risk.ExpectedShortfall),
                    $"{at} on day {day}: {step} {risk}");
                Assert.InRange(step.Pit ?? 0.5, 0, 1);
            }

            double[] series =
                [.. Enumerable.Range(0, 10).Select(_ => Pick(1, 1, 1, 25, 1e4, 1e99, 1e-300, double.NaN) * random.NextNormal())];
            Estimate likelihood = SvModel.Asv.LogLikelihood(series, at, filter.Bank.Options);
            Assert.True(double.IsFinite(likelihood.Value + likelihood.StandardError), $"{at}: {likelihood}");
            Assert.All(
                filter.Forecast(new() { Horizon = 3, Paths = 1000 }),
                day => Assert.True(double.IsFinite(day.Volatility + day.Risk[0].ExpectedShortfall)));
        }
    }

    [Fact]
    public void A_shock_to_a_clone_leaves_the_original_alone_and_shows_the_leverage()
    {
        VolatilityFilter filter = SvModel.Asv.CreateFilter(Typical, History);
        VolatilityFilter fall = filter.Clone();
        VolatilityFilter rise = filter.Clone();
        RiskMeasure before = filter.GetRisk(0.01);
        fall.Update(-3);
        rise.Update(3);
        Assert.Equal(before, filter.GetRisk(0.01));
        Assert.True(fall.Volatility > 1.2 * rise.Volatility);
        fall.CopyFrom(filter);
        Assert.Equal((before, 0), (fall.GetRisk(0.01), fall.Count));
        Assert.Throws<ArgumentException>(() => fall.CopyFrom(SvModel.Asv.CreateFilter(Typical with { Phi = 0.9 })));
    }

    [Fact]
    public void A_reweighted_bank_agrees_with_a_refit_and_says_when_it_is_worn_out()
    {
        Slow.Skip();
        double[] longer = Simulated(500);
        VolatilityFilter bank = Fit.Value.CreateFilter(new() { ParameterDraws = 1000 });
        Assert.Equal(1000, bank.EffectiveDraws, 1e-6);
        Array.ForEach(longer[400..], y => bank.Update(y));
        SvFit refit = Fit.Value.Model.Fit(longer);

        // The bank's likelihood of the new days is the ratio of the two marginal likelihoods. About 500 draws count, so its error is 0.04.
        Assert.Equal(refit.LogMarginalLikelihood().Value - Fit.Value.LogMarginalLikelihood().Value, bank.LogLikelihood, 0.15);
        Assert.Equal(1, bank.Volatility / refit.Forecast()[0].Volatility, 0.015);
        Assert.InRange(bank.EffectiveDraws, 200, 950);
        Array.ForEach(longer[..200], y => bank.Update(10 * y));
        Assert.True(bank.EffectiveDraws < 20);
    }

    [Fact]
    public void A_demeaning_model_adds_the_mean_back_to_the_risk()
    {
        double[] centred = Array.ConvertAll(History, y => y - History.Average());
        VolatilityFilter plain = SvModel.Asv.CreateFilter(Typical, centred);
        VolatilityFilter drifting = (SvModel.Asv with { Demean = true }).CreateFilter(Typical, Array.ConvertAll(centred, y => y + 2));
        Assert.Equal(plain.Update(-1).Pit!.Value, drifting.Update(1).Pit!.Value, 1e-5);
        Assert.Equal(plain.GetRisk(0.01).ExpectedShortfall - 2, drifting.GetRisk(0.01).ExpectedShortfall, 1e-5);
        ForecastOptions options = new() { Horizon = 3, Paths = 1000 };
        Assert.Equal(plain.Forecast(options)[2].Risk[0].ValueAtRisk - 6, drifting.Forecast(options)[2].Risk[0].ValueAtRisk, 1e-2);
    }

    [Fact]
    public void Bad_input_is_refused_and_changes_nothing()
    {
        VolatilityFilter filter = SvModel.Asv.CreateFilter(Typical, History);
        double before = filter.Volatility;
        Assert.Throws<SeriesException>(() => filter.Update(double.PositiveInfinity));
        Assert.All([0, 1, 99, double.NaN], level => Assert.Throws<ArgumentException>(() => filter.GetRisk(level)));
        Assert.Throws<ArgumentException>(() => SvModel.Asv.CreateFilter(Typical, options: new() { ParameterDraws = 10 }));
        Assert.Throws<ArgumentException>(() => filter.SimulatePaths(3, new double[10]));
        Assert.Equal((before, 0), (filter.Volatility, filter.Count));
    }
}
