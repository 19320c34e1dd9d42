using System.Globalization;
using MathNet.Numerics;
using SvFast.Risk;
using SvFast.Risk.Baselines;
using SvFast.Simd;
using static SvFast.Testing.SampleReturns;

namespace SvFast.Tests.Risk;

public class GjrTests
{
    private static readonly GarchEquation Truth = new(Mean: 0.05, Omega: 0.03, AlphaRise: 0.02, AlphaFall: 0.16, Beta: 0.88);

    [Theory]
    [InlineData(4.5, -0.4)]
    [InlineData(8, 0.7)]
    [InlineData(300, 0)]
    public void The_skewed_t_s_moments_quantiles_and_shortfalls_match_quadrature(double nu, double lambda)
    {
        SkewedT law = new(nu, lambda);

        // z = sinh u reaches far into the tails with evenly spaced points.
        double Integral(Func<double, double> f, double from) => MathNet.Numerics.Integration.SimpsonRule.IntegrateComposite(
            u => f(Math.Sinh(u)) * Math.Cosh(u), Math.Asinh(from), 12, 20_000);
        double Moment(int power) => Integral(z => Math.Pow(z, power) * Math.Exp(law.LogDensity(z)), -1e5);
        Assert.Equal(1, Moment(0), 1e-7);
        Assert.Equal(0, Moment(1), 1e-7);
        Assert.Equal(1, Moment(2), 1e-6);
        foreach (PositionSide side in Enum.GetValues<PositionSide>())
        {
            double Density(double loss) => Math.Exp(law.LogDensity(side == PositionSide.Long ? -loss : loss));
            foreach (double level in (double[])[1e-4, 0.01, 0.45, 0.5, 0.9])
            {
                var risk = RiskMeasure.Of(law, level, 0, side);
                Assert.Equal(1, Integral(Density, risk.ValueAtRisk) / level, 2e-5);
                Assert.Equal(risk.ExpectedShortfall, Integral(loss => loss * Density(loss), risk.ValueAtRisk) / level, 2e-4);
            }
        }
    }

    [Fact]
    public void The_gradient_is_that_of_the_likelihood()
    {
        GjrLikelihood likelihood = new(new(Simulated(200).With(7, double.NaN).With(8, double.NaN), centre: 0));
        double[] point = [0.1, 0.05, 0.03, 0.15, 0.95, 0.15, -0.2];
        double[] gradient = new double[point.Length];
        likelihood.Evaluate(point, gradient, null);
        double At(int i, double step) => likelihood.Evaluate(point.With(i, point[i] + step), new double[point.Length], null);
        Assert.All(gradient, (slope, i) => Assert.Equal((At(i, 1e-6) - At(i, -1e-6)) / 2e-6, slope, 1e-4));
    }

    [Fact]
    public void A_fit_recovers_the_parameters_of_a_long_series()
    {
        var fit = GjrFit.Of(Simulate(20_000));
        double unit = fit.Window.Unit;
        Assert.True(fit.Converged);
        Assert.Equal(Truth.Mean, fit.Window.Centre + (unit * fit.Equation.Mean), 0.02);
        Assert.Equal(Truth.Omega, unit * unit * fit.Equation.Omega, 0.008);
        Assert.Equal(Truth.AlphaRise, fit.Equation.AlphaRise, 0.012);
        Assert.Equal(Truth.AlphaFall, fit.Equation.AlphaFall, 0.025);
        Assert.Equal(Truth.Beta, fit.Equation.Beta, 0.018);
        Assert.Equal(6, fit.Errors.Nu, 0.7);
        Assert.Equal(-0.2, fit.Errors.Lambda, 0.03);
    }

    [Theory]
    [InlineData(1e-60)]
    [InlineData(1e60)]
    public void Forecasts_scale_with_the_units(double unit)
    {
        double[] returns = Simulate(400).With(50, double.NaN).With(350, 0);
        Backtest plain = Baselines(returns, 300)[0];
        Backtest scaled = Baselines(Array.ConvertAll(returns, y => y * unit), 300)[0];
        Assert.Equal(1, scaled.Levels[0].QuantileLoss / plain.Levels[0].QuantileLoss / unit, 1e-4);
        Assert.Equal(plain.LogScore!.Value - Math.Log(unit), scaled.LogScore!.Value, 1e-4);
    }

    [Theory]
    [InlineData("gaps")]
    [InlineData("zeros")]
    [InlineData("stale")]
    [InlineData("outliers")]
    [InlineData("no clustering")]
    [InlineData("two values")]
    [InlineData("gross returns")]
    [InlineData("short")]
    public void Every_baseline_gives_finite_forecasts_of_an_awkward_series(string kind)
    {
        RandomStream random = new(1, 0);
        double[] returns = [.. Simulate(kind == "short" ? 60 : 600).Select((y, t) => kind switch
        {
            "gaps" => t % 3 == 0 || t is > 100 and < 250 ? double.NaN : y,
            "zeros" => t % 3 == 0 ? 0 : y,
            "stale" => t is < 90 or (> 350 and < 500) ? 0 : y,
            "outliers" => t % 200 == 150 ? -1e4 : y,
            "no clustering" => random.NextNormal(),
            "two values" => Math.Sign(y),
            "gross returns" => 1 + (y / 100),
            _ => y,
        })];
        Assert.All(Baselines(returns, kind == "short" ? 10 : 300, keepZeros: true), result =>
        {
            Assert.Empty(result.Warnings);
            Assert.All(result.Days, day => Assert.True(
                double.IsFinite(day.Volatility + day.Risk[0].ExpectedShortfall + (day.LogDensity ?? 0))
                && day.Pit is null or (>= 0 and <= 1) && day.Risk[0].ExpectedShortfall >= day.Risk[0].ValueAtRisk));
        });
    }

    [Fact]
    public void The_scores_of_thirteen_market_series_are_those_on_file()
    {
        static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
        Assert.All(File.ReadLines(TestFiles.Market("league/BASELINE.tsv")).Skip(1).Select(line => line.Split('\t')), row =>
        {
            string[][] cells = [.. File.ReadLines(TestFiles.Market($"league/{row[0]}.csv")).Select(line => line.Split(','))];
            double[] closes = [.. cells.Skip(1).Select(day => Number(day[Array.IndexOf(cells[0], "close")]))];
            double[] returns = [.. closes.Zip(closes.Skip(1), (before, after) => 100 * Math.Log(after / before))];
            BacktestOptions options = new() { RefitEvery = 250, Levels = [0.01, 0.025, 0.05, 0.99] };
            Backtest gjr = Run(BacktestBaseline.Gjr, returns, options, keepZeros: false);
            Assert.Empty(gjr.Warnings);
            Assert.Equal(Number(row[1]), gjr.Levels[0].Observations);
            Assert.Equal(Number(row[2]), gjr.LogScore!.Value, 2e-4);
            Assert.All(gjr.Levels, (tests, i) => Assert.Equal(1, tests.QuantileLoss / Number(row[3 + i]), 0.001));
            Assert.Equal(Number(row[7]), gjr.Levels[0].Breaches, 1.0);
        });
    }

    private static Backtest Run(BacktestBaseline baseline, double[] returns, BacktestOptions options, bool keepZeros) =>
        BacktestRun.RunBaseline(baseline, returns, keepZeros, BacktestRun.PlanWindows(returns.Length, options), options, default);

    private static Backtest[] Baselines(double[] returns, int window, bool keepZeros = false)
    {
        BacktestOptions options = new() { Window = window, RefitEvery = window / 3 };
        return Array.ConvertAll(Enum.GetValues<BacktestBaseline>(), baseline => Run(baseline, returns, options, keepZeros));
    }

    /// <summary>A series of <see cref="Truth"/> with ν = 6 and λ = −0.2, drawn without the code under test.</summary>
    private static double[] Simulate(int length)
    {
        const double Nu = 6, Lambda = -0.2;
        double a = 4 * Lambda * SpecialFunctions.Gamma((Nu + 1) / 2) / SpecialFunctions.Gamma(Nu / 2) * Math.Sqrt((Nu - 2) / Math.PI)
            / (Nu - 1);
        double b = Math.Sqrt(1 + (3 * Lambda * Lambda) - (a * a));
        RandomStream random = new(1, 0);
        double[] returns = new double[length];
        double variance = 1;
        for (int t = 0; t < length; t++)
        {
            double size = Math.Abs(random.NextNormal()) * Math.Sqrt((Nu - 2) / (2 * Math.Exp(random.NextLogGamma(Nu / 2))));
            double x = size * (random.NextUniform() < (1 - Lambda) / 2 ? Lambda - 1 : Lambda + 1);
            double e = Math.Sqrt(variance) * (x - a) / b;
            returns[t] = Truth.Mean + e;
            variance = Truth.Omega + ((e < 0 ? Truth.AlphaFall : Truth.AlphaRise) * e * e) + (Truth.Beta * variance);
        }

        return returns;
    }
}
