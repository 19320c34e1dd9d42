using OxyPlot;
using OxyPlot.Axes;
using SvFast.Cli.Analyses;
using SvFast.Cli.Output;

namespace SvFast.Cli.Reports;

/// <summary>Charts of one-day forecasts against what happened, for a fit and a backtest alike.</summary>
internal static class RiskCharts
{
    public static Chart Breaches(IReadOnlyList<BacktestDay> days, int level, Input input)
    {
        string name = $"{RiskOutput.Percent(days[0].Risk[level].Level)} value at risk";
        int lossToReturn = -RiskMeasure.Sign(days[0].Side);
        return Chart.OverDays(
            $"Breaches of the {name}", 280, input, out double[] x, new LinearAxis { MaximumPadding = 0.04, MinimumPadding = 0.04 })
            .Line(days.Select(day => new DataPoint(x[day.Target], day.Return ?? double.NaN)), Chart.Grey, 0.7, "return")
            .Line(
                days.Select(day => new DataPoint(x[day.Target], lossToReturn * day.Risk[level].ValueAtRisk)), Chart.Blue, 1.2,
                "value at risk")
            .Dots(
                days.Where(day => day.IsBreach(level)).Select(day => new DataPoint(x[day.Target], day.Return!.Value)), Chart.Red, 2.6,
                "breach");
    }

    /// <summary>The running count of breaches, with its pointwise 95% band under correct forecasts.</summary>
    public static Chart BreachCount(IReadOnlyList<BacktestDay> days, int level)
    {
        double p = days[0].Risk[level].Level;
        List<DataPoint> counts = [];
        int count = 0;
        foreach (BacktestDay day in days.Where(day => day.Pit is not null))
        {
            count += day.IsBreach(level) ? 1 : 0;
            counts.Add(new DataPoint(counts.Count + 1, count));
        }

        double Margin(double n) => 1.96 * Math.Sqrt(n * p * (1 - p));
        return new Chart(
            $"Breaches at {RiskOutput.Percent(p)} so far", Chart.Half, 300, new LinearAxis { Title = "days tested" }, Chart.FromZero())
            .Band(
                counts.Select(point => (point.X, Math.Max(0, (point.X * p) - Margin(point.X)), (point.X * p) + Margin(point.X))),
                Chart.Blue, 40)
            .Line(counts.Select(point => new DataPoint(point.X, point.X * p)), Chart.Blue, 1, "expected", dashed: true)
            .Line(counts, Chart.Red, 1.6, "observed");
    }

    /// <summary>The running sum of the model's log density less that of each baseline that has one.</summary>
    public static Chart LogScoreLead(Backtest backtest, Input input)
    {
        LinearAxis axis = new() { MaximumPadding = 0.04, MinimumPadding = 0.04 };
        Chart chart = Chart.OverDays("The model's running lead in log score over", 260, input, out double[] x, axis).ZeroLine();
        foreach (BaselineComparison baseline in backtest.Baselines.Where(baseline => baseline.Result.LogScore is not null))
        {
            List<DataPoint> points = [];
            double lead = 0;
            foreach ((BacktestDay day, BacktestDay other) in backtest.Days.Zip(baseline.Result.Days))
            {
                lead += (day.LogDensity - other.LogDensity) ?? 0;
                points.Add(new DataPoint(x[day.Target], lead));
            }

            chart.Line(points, Chart.Palette[(int)baseline.Baseline], name: ScoreOutput.Title(baseline.Baseline));
        }

        return chart;
    }

    public static Chart QuantilePlot(IReadOnlyList<BacktestDay> days)
    {
        const int AllInTail = 60, InMiddle = 150;
        double[] pits = [.. days.Select(day => day.Pit).OfType<double>().Order()];
        int n = pits.Length;
        int[] ranks = [.. Enumerable.Range(0, n).Where(i => i < AllInTail || i >= n - AllInTail || i % ((n / InMiddle) + 1) == 0)];
        static double NormalScore(double u) => Residual.NormalScoreOf(u);
        double Expected(int i) => NormalScore((i + 0.5) / n);

        // The 95% range of an order statistic. The kth smallest of n uniforms is Beta(k, n + 1 − k), which is near a scaled gamma in
        // the tails, so its quantiles come from the Wilson-Hilferty cube-root approximation. The upper half mirrors the lower.
        (double, double, double) Range(int i)
        {
            double k = Math.Min(i + 1, n - i);
            double side = i < n / 2.0 ? 1 : -1;
            double finiteSampleFactor = Math.Sqrt(1 - (k / (n + 1)));
            double Bound(double z) =>
                side * NormalScore(k / (n + 1) * Math.Pow(1 - (1 / (9 * k)) + (z * finiteSampleFactor / (3 * Math.Sqrt(k))), 3));
            return (Expected(i), Math.Min(Bound(-1.96), Bound(1.96)), Math.Max(Bound(-1.96), Bound(1.96)));
        }

        LinearAxis Axis(string title) => new() { Title = title, MinimumPadding = 0.03, MaximumPadding = 0.03 };
        return new Chart("Normal QQ plot of the transforms, with 95% range", Chart.Half, 300, Axis("expected"), Axis("observed"))
            .Band(ranks.Select(Range), Chart.Blue, 40)
            .Line([new(Expected(0), Expected(0)), new(Expected(n - 1), Expected(n - 1))], Chart.Grey, 1)
            .Dots(ranks.Select(i => new DataPoint(Expected(i), NormalScore(pits[i]))), Chart.Blue, 1.8);
    }
}
