using MathNet.Numerics.Distributions;
using SvFast.Diagnostics;
using SvFast.Samplers;
using SvFast.Simd;
using static SvFast.Testing.SampleReturns;

namespace SvFast.Tests.Samplers;

/// <summary>The coordinates of the parameters, the map that proposes them, and its fit.</summary>
public class ParameterProposalTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(15)]
    public void A_draw_has_the_density_that_the_inverse_map_gives_with_that_gradient(int dimension)
    {
        const double Step = 1e-6;
        RandomStream random = new(dimension, 0);
        TransportMap map = Curved(dimension, random);
        double[] x = new double[dimension];
        double[] gradient = new double[map.Coefficients.Length];
        for (int draw = 0; draw < 5; draw++)
        {
            double logDensity = map.Draw(random, x);
            Assert.Equal(logDensity, map.LogDensity(x, gradient), 1e-9);
            for (int i = 0; i < gradient.Length; i++)
            {
                double[] moved = map.Coefficients.ToArray();
                moved[i] += Step;
                Assert.Equal(gradient[i], (map.With(moved).LogDensity(x, []) - logDensity) / Step, 1e-3 * (1 + Math.Abs(gradient[i])));
            }
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    public void The_density_is_that_of_the_draws(int dimension)
    {
        // Then the mean of any other density over it is one.
        RandomStream random = new(dimension, 0);
        WeightTally weights = Weigh(Curved(dimension, random), point => point.Sum(entry => Normal.PDFLn(1, 2, entry)), 20_000, random);
        Assert.InRange(weights.LogMeanError, 0, 0.01);
        Assert.Equal(0, weights.LogMean, 4 * weights.LogMeanError);
    }

    [Fact]
    public void The_fit_follows_a_skewed_and_curved_posterior()
    {
        // The log of a gamma variate, and a normal whose mean and spread depend on it.
        static double LogPosterior(double[] point)
        {
            double u = (point[0] - 1) / 4;
            return (4 * (u - Math.Exp(u))) + Normal.PDFLn(1 + (2 * u * u), 2 * Math.Exp(-u / 2), point[1]);
        }

        RandomStream random = new(1, 0);
        TransportMap map = Plain(2);
        double before = Weigh(map, LogPosterior, 5000, random).Efficiency;
        MapFit fit = new();
        for (int round = 0; round < 2; round++)
        {
            Weigh(map, LogPosterior, 128, random, fit);
            map = fit.Improve(map);
        }

        Assert.InRange(before, 0, 0.7);
        Assert.InRange(Weigh(map, LogPosterior, 5000, random).Efficiency, 0.9, 1);
    }

    [Theory]
    [InlineData("asv-t")]
    [InlineData("sv-g")]
    [InlineData("svml-boxcox+ar1")]
    public void The_density_of_a_point_is_the_prior_times_the_Jacobian(string name)
    {
        const double Step = 1e-6;
        SvModel model = Named(name);
        GuidedSpace space = new(new GuidedSeries(model.Specification, model.Prepare(Simulated(model, 100))));
        SvFast.Models.ParameterSpace axes = new(model.Specification, role: null);
        SvParameters typical = TypicalOf(model);

        // The last two lie where the root scales have given way to straight lines.
        SvParameters[] cases = [typical, typical with { Phi = 0.99999 }, typical with { Sigma = 1e-4, Phi = -0.99999 }];
        foreach (SvParameters at in cases)
        {
            double[] point = space.Unconstrain(at);
            double logDensity = space.Constrain(point, out SvParameters back);
            Assert.All(model.ParameterNames, parameter => Assert.Equal(at[parameter], back[parameter], 1e-9));

            double[] Position(double[] moved)
            {
                space.Constrain(moved, out SvParameters parameters);
                return [.. Enumerable.Range(0, axes.Dimension).Select(axis => axes.Unconstrain(axis, parameters))];
            }

            double[] position = Position(point);
            var jacobian = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.Dense(
                point.Length, point.Length, (i, j) => (Position(point.With(j, point[j] + Step))[i] - position[i]) / Step);
            SvParameters unused = axes.Fixed;
            Assert.Equal(axes.Constrain(position, ref unused) + Math.Log(Math.Abs(jacobian.Determinant())), logDensity, 1e-3);
        }
    }

    /// <summary>N(1, 4) in every coordinate, but for the defensive part.</summary>
    private static TransportMap Plain(int dimension)
    {
        SquareMatrix root = new(dimension);
        for (int i = 0; i < dimension; i++)
        {
            root[i, i] = 2;
        }

        return new([.. Enumerable.Repeat(1.0, dimension)], root, widening: 1);
    }

    private static TransportMap Curved(int dimension, RandomStream random)
    {
        TransportMap plain = Plain(dimension);
        return plain.With([.. plain.Coefficients.ToArray().Select(_ => 0.05 * random.NextNormal())]);
    }

    private static WeightTally Weigh(TransportMap map, Func<double[], double> logTarget, int count, RandomStream random, MapFit? fit = null)
    {
        WeightTally weights = new();
        double[] x = new double[map.Dimension];
        double[] point = new double[map.Dimension];
        for (int i = 0; i < count; i++)
        {
            double logProposal = map.Draw(random, x);
            map.ToPoint(x, point);
            double logWeight = logTarget(point) - logProposal;
            weights.Add(logWeight);
            fit?.Add(x, logWeight, logProposal);
        }

        return weights;
    }
}
