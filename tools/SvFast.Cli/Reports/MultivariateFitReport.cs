using OxyPlot;
using OxyPlot.Axes;
using SvFast.Cli.Analyses;
using SvFast.Cli.Output;
using SvFast.Multivariate.Factor;
using static SvFast.Cli.Output.RiskOutput;

namespace SvFast.Cli.Reports;

internal static class MultivariateFitReport
{
    private const int MostInMatrix = 12, MostParameters = 250, MostHoldings = 15, Traced = 4;

    public static Page Create(
        MultivariateFit fit, Input input, double[] weights, IReadOnlyList<string> warnings, CancellationToken cancellation)
    {
        ForecastOptions options = FitReport.ForecastOptionsFor(fit.Options);
        IReadOnlyList<Forecast> forecasts = fit.Forecast(weights, options, cancellation);
        RiskContributions risk =
            fit.Forecast(weights, options with { Horizon = 1, Contributions = true }, cancellation)[0].Contributions[0];
        string portfolio = weights.Distinct().Count() == 1 ? "An equally weighted portfolio" : "The portfolio";
        bool isCorrelated = fit.Returns.Names.Count > 1 && fit.Model.Name != MultivariateModel.CommonSvm.Name;
        Correlations? correlations = isCorrelated ? new(fit) : null;
        Page page = new("Covariance report", input);
        page.Findings(
            [
                $"{portfolio} has a volatility of {Amount(forecasts[0].Volatility)} on the next day. There is a 1% chance of a loss beyond "
                + $"{Amount(forecasts[0].Risk[0].ValueAtRisk)}, and such a loss would average "
                + $"{Amount(forecasts[0].Risk[0].ExpectedShortfall)}.",
                correlations?.Describe(input) ?? "In this model the returns are uncorrelated given their volatility.",
            ],
            FitReport.Verdict(fit.Draws, fit.Diagnostics, fit.Parameters), fit.Diagnostics.Converged, warnings);
        page.Section("Volatility", $"{DataSummary.Counts(fit.Series, fit.Model)}. Each day is estimated from all the days.");
        page.Figures(Volatility(fit, input));
        if (correlations is not null)
        {
            AddCorrelations(page, fit, input, correlations);
        }

        AddLoadings(page, fit, input);
        FitReport.AddForecast(page, portfolio, forecasts, fit.Returns.PeriodsPerYear);
        AddContributions(page, risk);
        page.Section(
            "Parameters",
            $"Model {fit.Model}. {ModelWords.Describe(fit.Model)}"
            + (fit.Parameters.Count > MostParameters ? $" These are the first {MostParameters}; fit.json has the rest." : ""));
        TextTable table = new("parameter", "mean", "sd", "2.5%", "97.5%", "ESS", "R-hat");
        foreach (ParameterSummary parameter in fit.Parameters.Take(MostParameters))
        {
            table.Add([parameter.Name, .. FitReport.SummaryCells(parameter)]);
        }

        page.Table(table);
        page.Section("Did the sampler converge?", "The slowest parameters. The traces should overlap, and the autocorrelations die out.");
        string[] slowest = [.. fit.Parameters.OrderBy(p => p.Ess).Take(Traced).Select(p => p.Name)];
        page.Figures(slowest.Select(name => PosteriorCharts.Trace(fit.Draws, name)));
        page.Figures(slowest.Select(name => PosteriorCharts.Autocorrelation(fit.Draws, name)));
        return page;
    }

    private static Chart Volatility(MultivariateFit fit, Input input)
    {
        IReadOnlyList<string> names = fit.Returns.Names;
        double[][] days = [.. Enumerable.Range(0, input.Days).Select(fit.Paths.Volatilities)];
        if (names.Count > Chart.Palette.Length)
        {
            return BandChart(
                "Volatility: the median series and the middle 80%", input, Array.ConvertAll(days, Quantiles), Chart.FromZero());
        }

        var chart = Chart.OverDays("Volatility", 260, input, out double[] x, Chart.FromZero());
        return names.Index().Aggregate(
            chart, (all, one) =>
                all.Line(days.Select((day, t) => new DataPoint(x[t], day[one.Index])), Chart.Palette[one.Index], 1, one.Item));
    }

    private static void AddCorrelations(Page page, MultivariateFit fit, Input input, Correlations correlations)
    {
        IReadOnlyList<string> names = fit.Returns.Names;
        page.Section("Correlations", "Posterior means, given each day's volatilities."
            + (names.Count > MostInMatrix ? "" : " The table is the last day's."));
        LinearAxis axis = new() { Maximum = 1, Minimum = Math.Min(0, correlations.Days.Min(day => day.Lower) - 0.05) };
        page.Figures(BandChart("Correlation: the median pair and the middle 80%", input, correlations.Days, axis));
        if (names.Count <= MostInMatrix)
        {
            TextTable table = new(["", .. names]);
            double[,] last = fit.GetCorrelation(input.Days - 1);
            foreach ((int i, string name) in names.Index())
            {
                table.Add([name, .. names.Select((_, j) => j <= i ? $"{last[i, j]:F2}" : "")]);
            }

            page.Table(table);
        }
    }

    private static void AddLoadings(Page page, MultivariateFit fit, Input input)
    {
        if (fit.Structure is not FactorStructure structure)
        {
            return;
        }

        Chart Of(string factor) => Chart.Intervals(
            $"Loadings on {factor}",
            [.. structure.Series.Select(name => (name, fit[$"loading[{name},{factor}]"])).OrderByDescending(row => row.Item2.Mean)]);
        page.Section(
            "Loadings",
            "A series' return per unit of a factor at its usual volatility, with 95% intervals. "
            + $"The returns' correlations suggest {fit.SuggestedFactors} as the number of strong factors.");
        page.Figures(structure.FactorNames.Select(Of));
        var chart = Chart.OverDays("The main factors' volatility, over its usual level", 240, input, out double[] x, Chart.FromZero());
        foreach ((int j, string factor) in structure.FactorNames.Take(Chart.Palette.Length).Index())
        {
            double State(int day) => fit.Paths.States[(day * structure.States) + structure.Series.Length + j];
            chart.Line(x.Select((place, day) => new DataPoint(place, Math.Exp(State(day) / 2))), Chart.Palette[j], 1, factor);
        }

        page.Figures(chart);
    }

    private static void AddContributions(Page page, RiskContributions risk)
    {
        page.Section(
            "Where the next day's risk comes from",
            "If a holding or a source grew by 1%, each measure would grow by 1% of its contribution. A hedge's is negative.");
        page.Table(ContributionOutput.HoldingsTable(risk, MostHoldings));
        if (risk.Sources.Count > 0)
        {
            page.Table(ContributionOutput.SourcesTable(risk));
        }
    }

    private static Chart BandChart(string caption, Input input, (double Lower, double Median, double Upper)[] days, Axis vertical) =>
        Chart.OverDays(caption, 260, input, out double[] x, vertical)
            .Band(days.Select((day, t) => (x[t], day.Lower, day.Upper)), Chart.Blue, 55)
            .Line(days.Select((day, t) => new DataPoint(x[t], day.Median)), Chart.Blue, 1.1);

    private static (double Lower, double Median, double Upper) Quantiles(double[] values)
    {
        Diagnostics.OrderStatistics order = new(values);
        return (order.Quantile(0.1), order.Quantile(0.5), order.Quantile(0.9));
    }

    private sealed class Correlations(MultivariateFit fit)
    {
        public (double Lower, double Median, double Upper)[] Days { get; } =
            [.. Enumerable.Range(0, fit.Returns.Days).Select(day => Quantiles(fit.MomentsOf(day, asCorrelations: true).Covariances))];

        public string Describe(Input input)
        {
            (int low, var least) = Days.Index().MinBy(day => day.Item.Median);
            (int high, var most) = Days.Index().MaxBy(day => day.Item.Median);
            return $"The median correlation between two series is {Days[^1].Median:F2} on the last day"
                + (most.Median - least.Median < 0.005 ? ", as on every other."
                : $". It has been as low as {least.Median:F2} ({input.Labels[low]}) "
                    + $"and as high as {most.Median:F2} ({input.Labels[high]}).");
        }
    }
}
