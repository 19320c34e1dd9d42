using MathNet.Numerics.Distributions;
using SvFast.Diagnostics;
using SvFast.Multivariate;
using SvFast.Multivariate.Factor;
using SvFast.Multivariate.Factor.Filter;
using SvFast.Simd;

namespace SvFast.Tests.Multivariate;

public class FactorisedFilterTests
{
    private static readonly FilterOptions Factorised = new() { Kind = FilterKind.Factorised };

    public static TheoryData<string> Models => ["factor", "factor-t", "factor-su"];

    [Fact]
    public void It_is_the_default_beyond_five_series_unless_particles_are_asked_for()
    {
        MultivariateModel model = MultivariateModel.Factor;
        FilterKind KindOf(int series, FilterOptions? options = null) =>
            model.CreateFilter(SamplePanels.StocksOf(model, series), options: options).Kind;
        Assert.Equal(
            [FilterKind.Particle, FilterKind.Factorised, FilterKind.Factorised, FilterKind.Particle],
            [KindOf(5), KindOf(5, Factorised), KindOf(6), KindOf(6, new() { Particles = 100 })]);
        Assert.Contains("no particles", Assert.Throws<ArgumentException>(() => KindOf(6, Factorised with { Particles = 100 })).Message);
        Assert.Contains("Only a factor model", Assert.Throws<ArgumentException>(
            () => MultivariateModel.Masv.CreateFilter(SamplePanels.TypicalOf(MultivariateModel.Masv), options: Factorised)).Message);
        Assert.Contains("several series", Assert.Throws<ArgumentException>(
            () => SvModel.Asv.CreateFilter(SampleReturns.TypicalOf(SvModel.Asv), options: Factorised)).Message);
    }

    [Fact]
    public void At_constant_volatility_it_is_exact_with_missing_cells()
    {
        MultivariateModel model = MultivariateModel.Factor;
        MultivariateParameters at = SamplePanels.TypicalOf(model, ("sigma", 1e-4));
        ReturnMatrix returns = SamplePanels.Simulated(model, 30);
        Estimate estimate = model.LogLikelihood(returns, at, Factorised);
        Assert.Equal(model.LogLikelihood(returns, at, new() { Particles = 16 }).Value, estimate.Value, 5e-3);
        Assert.True(estimate.IsApproximate);
    }

    [Theory]
    [InlineData("factor", 3, 0.03, 0.07)]
    [InlineData("factor", 5, 0.03, 0.07)]
    [InlineData("factor-su", 5, 0.04, 0.08)]
    [InlineData("factor-t", 5, 0.04, 0.08)]
    public void Its_value_at_risk_and_likelihood_follow_many_particles(string name, int series, double usual, double rare)
    {
        Slow.Skip();
        const int Days = 400;
        MultivariateModel model = MultivariateModel.FromName(name) with { Factors = series / 2 };
        MultivariateParameters at = SamplePanels.StocksOf(model, series);
        ReturnMatrix returns = model.Simulate(at, Days).Returns;
        MultivariateFilter filter = model.CreateFilter(at, options: Factorised);
        MultivariateFilter particles = model.CreateFilter(at, options: new() { Particles = 100_000 });
        double[] weights = Equal(series);
        double[] errors = new double[Days];
        for (int day = 0; day < Days; day++)
        {
            double[] row = returns[day].ToArray().With(day % series, day % 7 == 0 ? double.NaN : returns[day][day % series]);
            filter.Update(row);
            particles.Update(row);
            errors[day] = Math.Abs((filter.GetRisk(weights, 0.01).ValueAtRisk / particles.GetRisk(weights, 0.01).ValueAtRisk) - 1);
        }

        OrderStatistics order = new(errors);
        Assert.InRange(order.Quantile(0.9), 0, usual);
        Assert.InRange(order.Quantile(0.99), 0, rare);
        Assert.Equal(particles.LogLikelihood / Days, filter.LogLikelihood / Days, name == "factor-t" ? 0.03 : 0.005);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void On_300_series_the_value_at_risk_is_breached_at_its_rate(string name)
    {
        Slow.Skip();
        const int Days = 8000, Series = 300;
        MultivariateModel model = MultivariateModel.FromName(name) with { Factors = 3 };
        MultivariateParameters at = SamplePanels.StocksOf(model, Series);
        ReturnMatrix returns = model.Simulate(at, Days).Returns;
        MultivariateFilter filter = model.CreateFilter(at);
        double[][] portfolios = [Equal(Series), new double[Series].With(0, 1).With(1, -1)];
        int[] breaches = new int[portfolios.Length];
        for (int day = 0; day < Days; day++)
        {
            foreach ((int k, double[] weights) in portfolios.Index())
            {
                breaches[k] += -Moments.Dot(weights, returns[day]) > filter.GetRisk(weights, 0.01).ValueAtRisk ? 1 : 0;
            }

            filter.Update(returns[day]);
        }

        Assert.All(breaches, count => Assert.InRange(Binomial.CDF(0.01, Days, count), 0.002, 0.998));
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void A_day_of_ten_percent_in_every_series_collapses_particles_but_not_it(string name)
    {
        const int Series = 40;
        MultivariateModel model = MultivariateModel.FromName(name) with { Factors = 2 };
        MultivariateParameters at = SamplePanels.StocksOf(model, Series);
        ReturnMatrix history = model.Simulate(at, 60).Returns;
        MultivariateFilter filter = model.CreateFilter(at, history);
        MultivariateFilter particles = model.CreateFilter(at, history, new() { Particles = 1000 });
        double before = filter.GetVolatility(Equal(Series));
        double[] jump = [.. Enumerable.Repeat(10.0, Series)];
        filter.Update(jump);
        particles.Update(jump);
        Assert.Equal((false, true), (filter.HasCollapsed, particles.HasCollapsed));
        Assert.InRange(filter.GetVolatility(Equal(Series)) / before, 1.05, 5);
        Assert.All(filter.State.GetStates()[(Series + 2)..], variance => Assert.InRange(variance, 0.05, 1));
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void A_tick_allocates_nothing_and_it_recovers_from_any_return(string name)
    {
        const int Series = 11;
        MultivariateModel model = MultivariateModel.FromName(name) with { Factors = 2 };
        MultivariateParameters at = SamplePanels.StocksOf(model, Series);
        ReturnMatrix history = model.Simulate(at, 600).Returns;
        MultivariateFilter filter = model.CreateFilter(at);
        double[] weights = Equal(Series);
        double[] returns = history[0].ToArray().With(3, double.NaN);
        double Tick() => filter.Update(returns) + filter.GetVolatility(weights) + filter.GetRisk(weights, 0.01).ExpectedShortfall;
        Tick();
        Assert.Equal(0, Allocations.During(() => Tick(), 10));
        double[] wild = [1e90, -1e90, 1e-300, 0, 1, 1e6, -300, double.NaN];
        RandomStream random = new(5, 0);
        for (int day = 0; day < 400; day++)
        {
            double common = wild[day / 10 % wild.Length];
            returns = Array.ConvertAll(returns, _ => day % 10 < 5 ? common : wild[(int)(random.NextUniform() * wild.Length)]);
            Assert.True(double.IsFinite(Tick()), $"day {day}");
        }

        filter.State.UpdateAll(history.Values, default);
        Assert.Equal(1, filter.GetVolatility(weights) / model.CreateFilter(at, history).GetVolatility(weights), 0.01);
    }

    [Theory]
    [InlineData(FilterKind.Factorised)]
    [InlineData(FilterKind.Particle)]
    public void A_risk_does_not_depend_on_what_was_asked_before(FilterKind kind)
    {
        MultivariateModel model = MultivariateModel.FromName("factor-t");
        MultivariateFilter filter = model.CreateFilter(SamplePanels.StocksOf(model, 3), options: new() { Kind = kind });
        double[] weights = [0.5, 0.3, 0.2], other = [1, -1, 0];
        Action[] earlierCalls =
        [
            () => filter.GetRisk(weights, 0.05, PositionSide.Short),
            () => filter.GetContributions(weights, 0.05),
            () => filter.GetVolatility(other),
            () => filter.Forecast(other),
            () => filter.Update([-3, -2, 1]),
            () => weights[0] = 2,
        ];
        foreach (Action call in earlierCalls)
        {
            filter.GetVolatility(weights);
            call();
            Assert.Equal(filter.Clone().GetRisk(weights, 0.01), filter.GetRisk(weights, 0.01));
        }
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Every_width_gives_the_same_risk_but_for_rounding(string name)
    {
        MultivariateModel model = MultivariateModel.FromName(name) with { Factors = 3 };
        MultivariateParameters at = SamplePanels.StocksOf(model, 21);
        ReturnMatrix returns = model.Simulate(at, 50).Returns;
        (double LogLikelihood, double Tail) Run(LaneWidth width)
        {
            PanelFilter filter = FactorisedFilter.Create((FactorStructure)at.Structure, at.Values, Factorised, width).StartStationary();
            return (filter.UpdateAll(returns.Values, default), filter.Project(Equal(21)).Tail(3, mirrored: false).Probability);
        }

        (double logLikelihood, double tail) = Run(LaneWidth.Scalar);
        Assert.All([Run(LaneWidth.Vector), Run(LaneWidths.Widest)], other =>
        {
            Assert.Equal(logLikelihood, other.LogLikelihood, 0.02);
            Assert.Equal(1, other.Tail / tail, 2e-3);
        });
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Its_forecasts_agree_with_its_covariances(string name)
    {
        MultivariateModel model = SamplePanels.Named(name);
        MultivariateFilter filter = model.CreateFilter(SamplePanels.TypicalOf(model), SamplePanels.Simulated(model, 50), Factorised);
        double[] weights = [0.7, -0.2, 0.5];
        IReadOnlyList<double[,]> covariances = filter.ForecastCovariance(5);
        IReadOnlyList<Forecast> days = filter.Forecast(weights, new() { Horizon = 5 });
        double Variance(double[,] c) => weights.Select((w, i) => w * weights.Select((other, j) => other * c[i, j]).Sum()).Sum();
        Assert.Equal(filter.GetRisk(weights, 0.01), days[0].Risk[0]);
        Assert.All(days.Zip(covariances), day => Assert.Equal(1, day.First.Volatility / Math.Sqrt(Variance(day.Second)), 0.01));
    }

    /// <summary>The day is that on which 10,000 particles gave about half of the refit's value, or nine tenths, by the seed.</summary>
    [Fact]
    public void On_the_industries_in_March_2020_it_stays_near_a_refit()
    {
        Slow.Skip();
        ReturnMatrix returns = TestFiles.MarketPanel("panels/industries-10-returns.csv");
        int Day(int year, int month, int day) => returns.Dates.Count(date => date < new DateTime(year, month, day));
        (int first, int end, int target) = (Day(2015, 1, 1), Day(2020, 1, 1), Day(2020, 3, 25));
        MultivariateModel model = MultivariateModel.Factor with { Factors = 2, Priors = Priors.Daily };
        FitOptions options = new() { Chains = 2, Draws = 150 };
        MultivariateFilter filter = model.Fit(returns.Slice(first, end - first), options).CreateFilter();
        filter.State.UpdateAll(returns.Slice(end, target - end).Values, default);
        double refit = model.Fit(returns.Slice(first, target - first), options).Forecast(Equal(10))[0].Risk[0].ValueAtRisk;
        Assert.Equal(1, filter.GetRisk(Equal(10), 0.01).ValueAtRisk / refit, 0.2);
    }

    private static double[] Equal(int series) => [.. Enumerable.Repeat(1.0 / series, series)];
}
