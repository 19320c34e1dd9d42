using SvFast.Diagnostics;
using SvFast.Simd;
using static SvFast.Testing.SampleReturns;

namespace SvFast.Tests.Filters;

/// <summary>Every model's filter and forecast against its simulator, which shares no code with the filters.</summary>
public class ModelFamilyTests
{
    public static TheoryData<string> Names { get; } =
    [
        "sv-t", "asv-t", "asv-g", "svml", "asv-boxcox", "superposition", "asv-dp", "asv+ar1", "superposition-t", "asv-t-boxcox+ar1",
        "asv-su", "asv-su-boxcox+ar1",
    ];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_filter_is_calibrated_and_a_tick_allocates_nothing(string name)
    {
        const int Days = 20_000;
        SvModel model = Named(name);
        double[] returns = Simulated(model, Days);
        double[] pits = new double[Days];
        int day = 0;
        int breaches = 0;
        VolatilityFilter filter = model.CreateFilter(TypicalOf(model), options: new() { Particles = 400 });
        void Tick()
        {
            breaches += -returns[day] > filter.GetRisk(0.01).ValueAtRisk ? 1 : 0;
            pits[day] = filter.Update(returns[day++]).Pit!.Value;
        }

        Assert.Equal(0, Allocations.During(Tick, Days));
        Assert.Equal(0.01 * Days, breaches, 4 * Math.Sqrt(0.01 * Days));
        Assert.True(SvFast.Risk.PitTests.Uniformity(pits).PValue > 1e-3);
        Assert.True(SvFast.Risk.PitTests.SizeIndependence(pits).PValue > 1e-3);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_likelihood_of_two_days_is_the_density_of_simulated_pairs(string name)
    {
        // The second day's tail after a fall, which involves the leverage, by counting and by integrating over the first day.
        const int Pairs = 400_000, Nodes = 16;
        SvModel model = Named(name);
        VolatilityFilter start = model.CreateFilter(TypicalOf(model), options: new() { Particles = 50_000 });
        double[] pairs = new double[2 * Pairs];
        start.SimulatePaths(2, pairs);
        double counted = pairs.Chunk(2).Average(pair => pair[0] is > -3 and < -1 && pair[1] < -2 ? 1.0 : 0);
        double integral = 0;
        for (int node = 0; node < Nodes; node++)
        {
            VolatilityFilter filter = start.Clone();
            integral += Math.Exp(filter.Update(-3 + (2 * (node + 0.5) / Nodes)).LogLikelihood) * filter.Update(-2).Pit!.Value * 2 / Nodes;
        }

        Assert.Equal(counted, integral, 4 * Math.Sqrt(counted / Pairs));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Forecasts_match_brute_force_scenarios(string name)
    {
        Slow.Skip();
        const int Horizon = 4, Paths = 100_000;
        SvModel model = Named(name);
        VolatilityFilter filter = model.CreateFilter(TypicalOf(model), [.. Simulated(model, 50), -3]);
        double[] returns = new double[Horizon * Paths];
        filter.SimulatePaths(Horizon, returns, seed: 2);
        foreach (Forecast day in filter.Forecast(new() { Horizon = Horizon, Levels = [0.02, 0.9], Paths = 2 * Paths }))
        {
            double[] own = [.. returns.Chunk(Horizon).Select(path => path[day.Horizon - 1])];
            double[] losses = [.. returns.Chunk(Horizon).Select(path => -path[..day.Horizon].Sum())];
            AssertMean(day.Mean, own);
            Assert.Equal(1, day.Volatility / Math.Sqrt(Moments.Variance(own)), 0.04);
            foreach ((double level, double valueAtRisk, double shortfall) in day.Risk)
            {
                AssertMean(level, Array.ConvertAll(losses, loss => loss > valueAtRisk ? 1.0 : 0));
                AssertMean(shortfall, Array.ConvertAll(losses, loss => valueAtRisk + (Math.Max(0, loss - valueAtRisk) / level)));
            }
        }

        static void AssertMean(double expected, double[] values) =>
            Assert.Equal(expected, values.Average(), 5 * Math.Sqrt(Moments.Variance(values) / Paths));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void No_return_produces_nan(string name)
    {
        SvModel model = Named(name) with { KeepZeros = true };
        for (int seed = 0; seed < 12; seed++)
        {
            RandomStream random = new(seed, 0);
            double Pick(params double[] choices) => choices[(int)(choices.Length * random.NextUniform())];
            FilterOptions options = new() { Kind = seed % 2 == 0 ? null : FilterKind.Particle, Particles = 64 };
            VolatilityFilter filter = model.CreateFilter(TypicalOf(model), options: options);
            for (int day = 0; day < 20; day++)
            {
                FilterStep step = filter.Update(Pick(1, 1, 1, 1, 25, 1e4, 1e30, 1e99, 1e-300, 0, double.NaN) * random.NextNormal());
                RiskMeasure risk = filter.GetRisk(Pick(1e-9, 0.01, 0.5, 0.999));
                double sum = step.LogLikelihood + step.FilteredVolatility + filter.Volatility + risk.ValueAtRisk + risk.ExpectedShortfall;
                Assert.True(double.IsFinite(sum), $"Seed {seed}, day {day}: {step} {risk}");
                Assert.InRange(step.Pit ?? 0.5, 0, 1);
            }

            Forecast last = filter.Forecast(new() { Horizon = 3, Paths = 1000 })[^1];
            Assert.True(double.IsFinite(last.Mean + last.Volatility + last.Risk[0].ExpectedShortfall), $"Seed {seed}");
        }
    }

    [Fact]
    public void Student_t_errors_keep_the_value_at_risk_that_normal_ones_lose()
    {
        Slow.Skip();
        double[] returns = SvModel.FromName("sv-t").Simulate(new(0, 0.97, 0.1) { Nu = 5 }, 32_000, seed: 3).Returns.ToArray();
        double Rate(string name, double level)
        {
            VolatilityFilter filter =
                SvModel.FromName(name).Fix("phi", 0.97).Fit(returns.AsSpan(0, 2000), new() { TargetEss = 200 }).CreateFilter();
            return returns[2000..].Average(y => filter.Update(y).Pit < level ? 1.0 : 0);
        }

        // The bounds are those of 2,000 days, from which the parameters came.
        Assert.Equal(0.01, Rate("sv-t", 0.01), 2 * Math.Sqrt(0.01 / 2000));
        Assert.True(Rate("sv", 0.001) > 2 * Rate("sv-t", 0.001));
    }
}
