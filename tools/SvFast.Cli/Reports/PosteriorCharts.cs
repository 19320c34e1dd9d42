using OxyPlot;
using OxyPlot.Axes;
using SvFast.Diagnostics;
using SvFast.Parameters;

namespace SvFast.Cli.Reports;

/// <summary>Charts of one parameter's draws.</summary>
internal static class PosteriorCharts
{
    private const int Height = 170;

    public static Chart PriorAndPosterior(SvFit fit, Parameter parameter)
    {
        const int Points = 120;
        ParameterSummary summary = fit[parameter.Name];
        Prior prior = fit.Model.Priors[parameter];
        Interval support = prior.Support(parameter.Domain)!.Value;
        double Unsquare(double value) => parameter.PriorIsOnSquare ? Math.Sqrt(value) : value;
        double width = Math.Max(summary.Q975 - summary.Q025, 1e-9);
        double from = Math.Max(summary.Q025 - (0.5 * width), Unsquare(support.Lower));
        double to = Math.Min(summary.Q975 + (0.5 * width), Unsquare(support.Upper));
        double[] grid = [.. Enumerable.Range(0, Points).Select(i => from + ((i + 0.5) * (to - from) / Points))];
        double[] density = Density(fit.Draws[parameter.Name], fit.Draws.Weights, grid, width / 22);
        double PriorDensity(double x) => (parameter.PriorIsOnSquare ? 2 * x : 1)
            * Math.Exp(prior.LogKernel(parameter.PriorIsOnSquare ? x * x : x, support).Value - prior.LogMass(support));

        return new Chart(
            parameter.Name, Chart.Quarter, Height, AxisWithFewTicks(),
            new LinearAxis { Minimum = 0, Maximum = Math.Max(1.1 * density.Max(), 1e-9) })
            .Band(grid.Select((x, i) => (x, 0.0, density[i])), Chart.Blue, 50)
            .Line(grid.Select((x, i) => new DataPoint(x, density[i])), Chart.Blue)
            .Line(grid.Select(x => new DataPoint(x, Math.Min(PriorDensity(x), 10 * density.Max()))), Chart.Red, dashed: true);
    }

    /// <summary>The density of log ε², and its logarithm, which shows the tails.</summary>
    public static Chart[] ErrorDensity(ErrorMixture errors)
    {
        double[] grid = [.. Enumerable.Range(-120, 171).Select(i => i / 10.0)];
        Chart Plot(string caption, Axis vertical, Func<double, double> shown) =>
            new Chart(caption, Chart.Half, 240, new LinearAxis { Title = "log of the squared error" }, vertical)
                .Line(grid.Select(x => new DataPoint(x, shown(errors.DensityOfLogSquare(x)))), Chart.Blue, 2, "estimated")
                .Line(grid.Select(x => new DataPoint(x, shown(ErrorMixture.NormalDensityOfLogSquare(x)))), Chart.Red, 1.4, "normal", true);
        return
        [
            Plot("Density", Chart.FromZero(), density => density),
            Plot("Log density", new LinearAxis { Minimum = -12, Maximum = 0 }, density => Math.Max(Math.Log(density), -20)),
        ];
    }

    public static Chart Trace(PosteriorDraws all, string name)
    {
        const int Shown = 200;
        ChainMatrix draws = new(all[name].ToArray(), all.Chains);
        Chart chart = new($"{name}: trace", Chart.Quarter, Height, AxisWithFewTicks());
        for (int c = 0; c < Math.Min(draws.Chains, Chart.Palette.Length); c++)
        {
            IEnumerable<DataPoint> points = draws[c].ToArray().Select((value, i) => new DataPoint(i + 1, value));
            chart.Line(points.Where((_, i) => i % ((draws.Length / Shown) + 1) == 0), OxyColor.FromAColor(170, Chart.Palette[c]), 0.7);
        }

        return chart;
    }

    public static Chart Autocorrelation(PosteriorDraws all, string name)
    {
        const int Lags = 40;
        Autocovariance covariance = new(new(all[name].ToArray(), all.Chains));
        double variance = covariance[0];
        return new Chart(
            $"{name}: autocorrelation", Chart.Quarter, Height, AxisWithFewTicks(),
            new LinearAxis { Minimum = -0.25, Maximum = 1.02, MajorStep = 0.5 })
            .ZeroLine()
            .Line(
                Enumerable.Range(0, Math.Min(Lags + 1, all.PerChain)).Select(lag => new DataPoint(lag, covariance[lag] / variance)),
                Chart.Blue);
    }

    private static LinearAxis AxisWithFewTicks() => new() { IntervalLength = 45, MinimumPadding = 0, MaximumPadding = 0 };

    /// <summary>A kernel density estimate on an even grid, from the draws binned onto it.</summary>
    private static double[] Density(ReadOnlySpan<double> draws, ReadOnlySpan<double> weights, double[] grid, double bandwidth)
    {
        double[] mass = new double[grid.Length];
        double step = grid[1] - grid[0];
        for (int i = 0; i < draws.Length; i++)
        {
            double bin = Math.Round((draws[i] - grid[0]) / step);
            if (bin >= 0 && bin < grid.Length)
            {
                mass[(int)bin] += weights.IsEmpty ? 1.0 / draws.Length : weights[i];
            }
        }

        // Dividing by the part of the kernel that is on the grid corrects the estimate's downward bias at a bound.
        double[] Kernel(double x) => Array.ConvertAll(grid, at => Math.Exp(-0.5 * Math.Pow((x - at) / bandwidth, 2)));
        return [.. grid.Select(Kernel).Select(kernel => kernel.Zip(mass, (k, m) => k * m).Sum() / kernel.Sum() / step)];
    }
}
