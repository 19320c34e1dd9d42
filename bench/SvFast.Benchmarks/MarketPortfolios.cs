using SvFast.Data;
using SvFast.Multivariate;
using SvFast.Risk;
using SvFast.Simd;

namespace SvFast.Benchmarks;

/// <summary>The factorised filter on market data: against the baselines on stocks, and against daily refits in a crash.</summary>
internal static class MarketPortfolios
{
    private const double Level = 0.01;
    private const int Stocks = 100, Window = 1000, PerKind = 20;

    private static readonly MultivariateModel Normal = MultivariateModel.Factor with { Priors = Priors.Daily };
    private static readonly MultivariateModel Skewed = Normal with { ErrorLaw = ErrorLaw.JohnsonSu };

    /// <summary>One fit of the first days, and a filter through the rest. Each baseline is fitted to the portfolio's own returns.</summary>
    public static void AgainstBaselines(string path, TextWriter output)
    {
        ReturnMatrix all = SeriesFile.Read(path).ToMatrix();
        ReturnMatrix returns = new(all.Names.Take(Stocks), [.. Enumerable.Range(0, all.Days).SelectMany(t => all[t][..Stocks].ToArray())]);
        RandomStream random = new(1, 0);
        (string Kind, double[] Weights)[] portfolios =
        [
            ("equal", Pick(Stocks, shorts: 0, random)),
            .. Enumerable.Range(0, PerKind).Select(_ => ("concentrated", Pick(5, shorts: 0, random))),
            .. Enumerable.Range(0, PerKind).Select(_ => ("long-short", Pick(20, shorts: 10, random))),
        ];
        output.WriteLine("model                  portfolios    1% quantile loss over: EWMA's   GJR's  breaches");
        foreach (MultivariateModel model in (MultivariateModel[])[Normal with { Factors = 3 }, Skewed with { Factors = 3 }])
        {
            MultivariateFit fit = model.Fit(returns.Slice(0, Window), new() { TargetEss = 100 });
            foreach (IGrouping<string, (string, double[] Weights)> kind in portfolios.GroupBy(one => one.Kind))
            {
                (double Ewma, double Gjr, double Breaches)[] scores = [.. kind.Select(one => Score(fit, returns, one.Weights))];
                output.WriteLine(
                    $"{model,-23}{kind.Key,-12}{scores.Average(s => s.Ewma),32:F3}{scores.Average(s => s.Gjr),8:F3}"
                    + $"{scores.Average(s => s.Breaches),10:P2}");
            }
        }
    }

    /// <summary>A fit of 2015 to 2019, filtered through March 2020, over a refit up to each day of that month.</summary>
    public static void AgainstRefits(string path, TextWriter output)
    {
        ReturnMatrix returns = SeriesFile.Read(path).ToMatrix();
        int First(int year, int month) => returns.Dates.Count(date => date < new DateTime(year, month, 1));
        double[] weights = PortfolioLaw.EqualWeights(returns.Names.Count);
        output.WriteLine("model                  1% value at risk over a refit's: least    most");
        foreach (MultivariateModel model in (MultivariateModel[])[Normal with { Factors = 2 }, Skewed with { Factors = 2 }])
        {
            MultivariateFit FitUpTo(int day) =>
                model.Fit(returns.Slice(First(2015, 1), day - First(2015, 1)), new() { Chains = 2, Draws = 300 });
            MultivariateFilter filter = FitUpTo(First(2020, 1)).CreateFilter();
            List<double> ratios = [];
            for (int day = First(2020, 1); day < First(2020, 4); day++)
            {
                if (day >= First(2020, 3))
                {
                    ratios.Add(filter.GetRisk(weights, Level).ValueAtRisk / FitUpTo(day).Forecast(weights)[0].Risk[0].ValueAtRisk);
                }

                filter.Update(returns[day]);
            }

            output.WriteLine($"{model,-23}{ratios.Min(),38:F3}{ratios.Max(),8:F3}");
        }
    }

    /// <summary>Holdings of equal size in stocks picked at random.</summary>
    private static double[] Pick(int count, int shorts, RandomStream random)
    {
        double[] weights = new double[Stocks];
        foreach ((int rank, int stock) in Enumerable.Range(0, Stocks).OrderBy(_ => random.NextUniform()).Take(count).Index())
        {
            weights[stock] = (rank < shorts ? -1.0 : 1.0) / count;
        }

        return weights;
    }

    private static (double Ewma, double Gjr, double Breaches) Score(MultivariateFit fit, ReturnMatrix returns, double[] weights)
    {
        BacktestOptions options = new() { Window = Window, RefitEvery = returns.Days, Levels = [Level] };
        double[] own = returns.Portfolio(weights);
        double LossOf(BacktestBaseline baseline) =>
            BacktestRun.RunBaseline(baseline, own, keepZeros: false, [0..Window], options, default).Levels[0].QuantileLoss;
        MultivariateFilter filter = fit.CreateFilter();
        List<double> margins = [];
        for (int day = Window; day < returns.Days; day++)
        {
            margins.AddRange(double.IsNaN(own[day]) ? [] : [own[day] + filter.GetRisk(weights, Level).ValueAtRisk]);
            filter.Update(returns[day]);
        }

        double loss = margins.Average(margin => margin * (Level - (margin < 0 ? 1 : 0)));
        double breaches = margins.Average(margin => margin < 0 ? 1.0 : 0);
        return (loss / LossOf(BacktestBaseline.Ewma), loss / LossOf(BacktestBaseline.Gjr), breaches);
    }
}
