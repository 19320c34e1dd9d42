using MathNet.Numerics.Distributions;
using static SvFast.Testing.SampleReturns;

namespace SvFast.Tests.Filters;

public class ExtremeLikelihoodTests
{
    [Theory]
    [InlineData("svml", 0.15, -60)]
    [InlineData("svml", 0.15, 300)]
    [InlineData("asv-boxcox", 0.15, -60)]
    [InlineData("sv-boxcox", 0.15, 60)]
    [InlineData("asv+measure", 0.25, -69.3)]
    [InlineData("asv", 0.25, 100)]
    public void The_likelihood_is_exact_after_a_huge_return(string name, double sigma, double planted)
    {
        SvModel model = Named(name);
        SvParameters at = TypicalOf(model) with { Sigma = sigma };
        SimulatedSeries series = model.Simulate(at, 60, seed: 1);
        double[] returns = series.Returns.ToArray().With(10, double.NaN).With(45, planted);
        double[] measures = series.Measures.IsEmpty ? [] : series.Measures.ToArray().With(45, planted * planted);
        double exact = Quadrature(at, returns, measures);
        Estimate particles = LogLikelihood(model, at, returns, measures, FilterKind.Particle);
        Estimate grid = LogLikelihood(model, at, returns, measures, FilterKind.Grid);
        Assert.Equal(exact, grid.Value, 5e-3);
        Assert.Equal(exact, particles.Value, 4 * particles.StandardError);
        Assert.False(grid.IsApproximate || particles.IsApproximate);
    }

    [Fact]
    public void The_likelihood_of_a_superposition_says_when_it_is_approximate()
    {
        SvModel model = Named("superposition");
        double[] returns = Simulated(model, 30);
        FilterOptions options = new() { Particles = 1000 };
        Assert.False(model.LogLikelihood(returns, TypicalOf(model), options).IsApproximate);
        Assert.True(model.LogLikelihood(returns.With(20, -200), TypicalOf(model), options).IsApproximate);
    }

    [Theory]
    [InlineData("svml", FilterKind.Grid)]
    [InlineData("svml", FilterKind.Particle)]
    [InlineData("asv+measure", FilterKind.Grid)]
    public void So_does_any_likelihood_after_an_absurd_return(string name, FilterKind kind)
    {
        SvModel model = Named(name);
        SimulatedSeries series = model.Simulate(TypicalOf(model), 60, seed: 1);
        double[] measures = series.Measures.IsEmpty ? [] : series.Measures.ToArray().With(45, 1e60);
        double[] returns = series.Returns.ToArray().With(45, 1e30);
        Estimate estimate = LogLikelihood(model, TypicalOf(model), returns, measures, kind);
        Assert.True(estimate.IsApproximate);
        Assert.InRange(estimate.Value, -1e7, 0);
    }

    private static Estimate LogLikelihood(SvModel model, SvParameters at, double[] returns, double[] measures, FilterKind kind)
    {
        FilterOptions options = new() { Kind = kind, Particles = 2000 };
        return measures.Length == 0
            ? model.LogLikelihood(returns, at, options)
            : model.LogLikelihood(new MeasuredReturns(returns, measures), at, options);
    }

    private static double MeasureDensity(SvParameters at, double measure, double volatility, double shock)
    {
        double mean =
            at["m_bias"] + (2 * Math.Log(volatility)) + (at["m_sign"] * shock) + (at["m_size"] * (Math.Log(1 + (shock * shock)) - 0.5));
        return Normal.PDF(mean, at["m_noise"], Math.Log(measure));
    }

    /// <summary>The filter on a fixed grid in double precision, with normal errors and any mean, Box-Cox link or measure.</summary>
    private static double Quadrature(SvParameters at, double[] returns, double[] measures)
    {
        const double Lowest = -4, Step = 0.05;
        double highest = at.Delta < 0 ? (-1 / at.Delta) - Step : 11;
        double[] states = [.. Enumerable.Range(0, (int)((highest - Lowest) / Step)).Select(i => Lowest + (i * Step))];
        double[] volatilities =
            Array.ConvertAll(states, x => at.Delta == 0 ? Math.Exp(x / 2) : Math.Pow(1 + (at.Delta * x), 0.5 / at.Delta));
        double[] masses = Array.ConvertAll(states, x => Step * Normal.PDF(at.Mu, at.StationaryDeviation, x));
        double sum = 0;
        foreach ((int t, double y) in returns.Index())
        {
            bool observed = !double.IsNaN(y);
            double[] shocks = Array.ConvertAll(volatilities, volatility => observed ? (y / volatility) - at.Beta : 0);
            double[] posterior = [.. masses.Select((mass, i) => observed ? mass * Normal.PDF(0, 1, shocks[i]) / volatilities[i] : mass)];
            if (observed && measures.Length > 0)
            {
                posterior = [.. posterior.Select((mass, i) => mass * MeasureDensity(at, measures[t], volatilities[i], shocks[i]))];
            }

            double total = posterior.Sum();
            sum += Math.Log(total);
            double deviation = observed ? at.ResidualDeviation : at.Sigma;
            Array.Clear(masses);
            for (int i = 0; i < states.Length; i++)
            {
                double mean = at.Mu + (at.Phi * (states[i] - at.Mu)) + (at.Rho * at.Sigma * shocks[i]);
                for (int j = 0; j < states.Length; j++)
                {
                    masses[j] += posterior[i] / total * Step * Normal.PDF(mean, deviation, states[j]);
                }
            }
        }

        return sum;
    }
}
