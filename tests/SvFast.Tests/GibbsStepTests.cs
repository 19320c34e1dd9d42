using SvFast.Diagnostics;
using static SvFast.Testing.SampleReturns;

namespace SvFast.Tests;

public class GibbsStepTests
{
    [Fact]
    public void Sweeps_on_unchanged_returns_reach_the_posterior_of_each_series()
    {
        const int Sweeps = 4000;
        double[][] series = [Simulated(400), Simulated(400, 2, new(-3, 0.9, 0.4, 0.3))];
        GibbsStep step = new(SvModel.Asv, 400, seriesCount: 2);
        double[][] rhos = [new double[Sweeps], new double[Sweeps]];
        for (int sweep = -step.Warmup; sweep < Sweeps; sweep++)
        {
            step.SetReturns(series[0], 0);
            step.SetReturns(series[1], 1);
            step.Sweep();
            rhos[0][Math.Max(0, sweep)] = step.GetParameters(0).Rho;
            rhos[1][Math.Max(0, sweep)] = step.GetParameters(1).Rho;
        }

        for (int i = 0; i < 2; i++)
        {
            ParameterSummary expected = SvModel.Asv.Fit(series[i])["rho"];
            ParameterSummary actual = ParameterSummary.Of("rho", new ChainMatrix(rhos[i], 1), [], 1);
            Assert.Equal(expected.Mean, actual.Mean, 4 * double.Hypot(expected.Mcse!.Value, actual.Mcse!.Value));
            Assert.InRange(step.GetAcceptance(i), 0.8, 0.999);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(19)]
    public void A_whole_iteration_allocates_nothing(int seriesCount)
    {
        double[] returns = Simulated(100);
        double[] h = new double[101];
        GibbsStep step = new(SvModel.Asv, 100, seriesCount, warmup: 12);
        void Iterate()
        {
            for (int i = 0; i < seriesCount; i++)
            {
                step.SetReturns(returns, i);
            }

            step.Sweep();
            step.CopyLogVariance(h);
            returns[0] = step.GetParameters().Phi;
        }

        Iterate();
        Assert.Equal(0, Allocations.During(Iterate, 30));
    }

    [Fact]
    public void Misuse_is_refused_by_name()
    {
        GibbsStep step = new(SvModel.Sv, 20, seriesCount: 2);
        step.SetReturns(Simulated(20));
        Assert.Contains("Series 1", Assert.Throws<InvalidOperationException>(step.Sweep).Message);
        Assert.Throws<InvalidOperationException>(() => step.GetParameters());
        Assert.Throws<ArgumentException>(() => step.SetReturns(Simulated(21)));
        Assert.Throws<ArgumentOutOfRangeException>(() => step.SetReturns(Simulated(20), 2));
        Assert.Throws<SeriesException>(() => step.SetReturns(Simulated(20).With(3, double.PositiveInfinity)));
    }
}
