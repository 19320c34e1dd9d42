using MathNet.Numerics.Distributions;
using static SvFast.Testing.SampleReturns;

namespace SvFast.Tests.Filters;

public class ExtremeLikelihoodTests
{
    [Theory]
    [InlineData("svml", -60)]
    [InlineData("svml", 300)]
    [InlineData("asv-boxcox", -60)]
    [InlineData("sv-boxcox", 60)]
    [InlineData("asv+measure", -60)]
    public void The_likelihood_is_exact_after_a_huge_return(string name, double planted)
    {
        SvModel model = Named(name);
        SvParameters at = TypicalOf(model) with { Sigma = 0.15 };
        SimulatedSeries series = model.Simulate(at, 25, seed: 1);
        double[] returns = series.Returns.ToArray().With(18, double.NaN).With(20, planted);
        double[] measures = series.Measures.IsEmpty ? [] : [.. Enumerable.Repeat(double.NaN, returns.Length)];
        Estimate Estimate(FilterOptions options) => measures.Length == 0
            ? model.LogLikelihood(returns, at, options)
            : model.LogLikelihood(new MeasuredReturns(returns, measures), at, options);
        double exact = Quadrature(at, returns);
        Estimate particles = Estimate(new() { Kind = FilterKind.Particle, Particles = 2000 });
        Assert.Equal(exact, Estimate(new()).Value, 5e-3);
        Assert.Equal(exact, particles.Value, 4 * particles.StandardError);
        Assert.False(particles.IsApproximate);
    }

    [Fact]
    public void With_measures_the_grid_and_the_particles_agree_after_a_huge_return()
    {
        SvModel model = Named("asv+measure");
        SvParameters at = TypicalOf(model).With("m_noise", 2).With("m_size", 0).With("m_sign", 0) with { Sigma = 0.15 };
        SimulatedSeries series = model.Simulate(at, 25, seed: 1);
        MeasuredReturns data = new(series.Returns.ToArray().With(20, -200), series.Measures.ToArray().With(20, 4e4));
        Estimate particles = model.LogLikelihood(data, at, new() { Kind = FilterKind.Particle, Particles = 2000 });
        Assert.InRange(particles.StandardError, 0, 0.3);
        Assert.Equal(model.LogLikelihood(data, at).Value, particles.Value, 4 * particles.StandardError);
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

    /// <summary>The filter on a fixed grid in double precision, with normal errors, volatility in mean and a Box-Cox link.</summary>
    private static double Quadrature(SvParameters at, double[] returns)
    {
        const double Lowest = -4, Step = 0.025;
        double highest = at.Delta < 0 ? (-1 / at.Delta) - Step : 11;
        double[] states = [.. Enumerable.Range(0, (int)((highest - Lowest) / Step)).Select(i => Lowest + (i * Step))];
        double[] volatilities =
            Array.ConvertAll(states, x => at.Delta == 0 ? Math.Exp(x / 2) : Math.Pow(1 + (at.Delta * x), 0.5 / at.Delta));
        double[] masses = Array.ConvertAll(states, x => Step * Normal.PDF(at.Mu, at.StationaryDeviation, x));
        double sum = 0;
        foreach (double y in returns)
        {
            bool observed = !double.IsNaN(y);
            double[] shocks = Array.ConvertAll(volatilities, volatility => observed ? (y / volatility) - at.Beta : 0);
            double[] posterior = [.. masses.Select((mass, i) => observed ? mass * Normal.PDF(0, 1, shocks[i]) / volatilities[i] : mass)];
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
