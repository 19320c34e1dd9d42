using MathNet.Numerics.Statistics;
using static SvFast.Testing.SampleReturns;

namespace SvFast.Tests.Fitting;

/// <summary>
/// The series on which an independence sampler is most likely to look converged and be wrong. Many short fits must scatter as their ESS
/// says, and together have the quantiles of a long run of the block sampler.
/// </summary>
public class GuidedHardSeriesTests
{
    private const int Seeds = 40;

    [Theory]
    [InlineData("60 days")]
    [InlineData("no clustering")]
    [InlineData("simulated jumps")]
    [InlineData("Treasury yields")]
    [InlineData("a stock with jumps")]
    public void Short_fits_scatter_as_reported_and_have_the_right_quantiles(string series)
    {
        Slow.Skip();
        Slow.SkipSlowest(series == "a stock with jumps");
        double[] returns = Load(series);
        FitOptions options = new() { Sampler = Sampler.Guided, TargetEss = 400 };
        SvFit[] fits = [.. Enumerable.Range(1, Seeds).Select(seed => SvModel.Asv.Fit(returns, options with { Seed = seed }))];
        SvFit block = SvModel.Asv.Fit(returns, new() { Sampler = Sampler.Block, TargetEss = 8000 });
        int guided = fits.Count(fit => fit.Diagnostics.Sampler == Sampler.Guided);
        Report($"{guided} of {Seeds} fits stayed with the guided sampler");

        // The others went on with the mixture sampler, which would say nothing about this one.
        Assert.InRange(guided, Seeds / 2, Seeds);
        Assert.All(fits, fit => Assert.True(fit.Diagnostics.Converged));
        foreach (string name in SvModel.Asv.ParameterNames)
        {
            // The ratio of two standard deviations, of which one rests on 40 values, has a standard error of 0.11.
            double scatter = fits.Select(fit => fit[name].Mean).StandardDeviation();
            double ratio = scatter / fits.Select(fit => fit[name].StandardDeviation / Math.Sqrt(fit[name].Ess!.Value)).RootMeanSquare();
            Report($"{name}: the means scatter {ratio:F2} times as widely as the ESS says");
            Assert.InRange(ratio, 0.55, 1.45);
            foreach ((double level, double quantile) in ((double, double)[])[(0.025, block[name].Q025), (0.975, block[name].Q975)])
            {
                double Below(double value) => value < quantile ? 1 : 0;
                double[] fractions = Array.ConvertAll(fits, fit => fit.Draws[name].ToArray().Average(Below));
                double error = double.Hypot(fractions.StandardDeviation() / Math.Sqrt(Seeds), block.StandardError(name, Below));
                Report($"  {fractions.Average():F4} ± {error:F4} lie below the block sampler's {level} quantile");
                Assert.InRange(error, 0, 0.004);
                Assert.Equal(level, fractions.Average(), 4 * error);
            }
        }
    }

    private static void Report(string line) => TestContext.Current.TestOutputHelper!.WriteLine(line);

    private static double[] Load(string series) => series switch
    {
        "60 days" => Simulated(60),
        "no clustering" => Simulated(300, at: new(0, 0, 1e-8)),
        "simulated jumps" => [.. Simulated(400).Select((y, t) => t % 63 == 30 ? 4.5 * Math.Sign(y) : y)],
        "Treasury yields" => TestFiles.MarketReturns("series/treasury-excess-2001-2023.csv"),
        _ => StockReturns("K"),
    };

    private static double[] StockReturns(string ticker)
    {
        string[][] rows = [.. File.ReadLines(TestFiles.Market("panels/stocks-300-prices.csv")).Select(line => line.Split(','))];
        int column = Array.IndexOf(rows[0], ticker);
        double[] prices = [.. rows.Skip(1).Select(row => double.Parse(row[column], System.Globalization.CultureInfo.InvariantCulture))];
        return [.. prices.Zip(prices.Skip(1), (before, after) => 100 * Math.Log(after / before))];
    }
}
