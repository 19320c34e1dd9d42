using OxyPlot;
using OxyPlot.Axes;
using SvFast.Cli.Analyses;
using SvFast.Cli.Output;
using SvFast.Data.Writing;
using SvFast.Parameters;
using static SvFast.Cli.Output.RiskOutput;

namespace SvFast.Cli.Reports;

internal static class FitReport
{
    private const int Horizon = 20;

    // The fan chart's quantiles. The ith from each end bound one band.
    private static readonly double[] Levels = [0.01, 0.05, 0.25, 0.75, 0.95, 0.99];

    public static Page Create(SvFit fit, Input input, IReadOnlyList<string> warnings, CancellationToken cancellation)
    {
        // The forecast stops where the regressors do, which may be at the end of the series.
        int horizon = Math.Min(Horizon, fit.Model.Specification.DaysCovered - fit.Returns.Length);
        IReadOnlyList<Forecast> forecasts =
            horizon == 0 ? [] : fit.Forecast(ForecastOptionsFor(fit.Options) with { Horizon = horizon }, cancellation);
        Parameter[] free = [.. fit.Model.Parameters.Where(parameter => !fit.Model.IsFixed(parameter))];
        BacktestDay[] days = fit.ForecastInSample([0.01]);
        Page page = new("Volatility report", input);
        LevelTests tests = new Backtest(days, fits: 1, []).Levels[0];
        string verdict = Verdict(fit.Draws, fit.Diagnostics, fit.Parameters);
        page.Findings([.. Findings(fit, input, forecasts), Coverage(tests, fit.Model)], verdict, fit.Diagnostics.Converged, warnings);

        page.Section(
            "Returns and volatility",
            $"{DataSummary.Counts(fit.Series, fit.Model)}. Each day's volatility is estimated from the whole series.");
        page.Figures(
            Chart.OverDays($"Returns{input.Units}", 170, input, out double[] x)
                .Line(fit.Returns.ToArray().Select((y, t) => new DataPoint(x[t], y)), Chart.Grey, 0.7),
            Chart.OverDays($"Volatility{input.Units}: posterior mean and 95% band", 250, input, out _, Chart.FromZero())
                .Band(fit.Volatility.Select((day, t) => (x[t], day.Q025, day.Q975)), Chart.Blue, 55)
                .Line(fit.Volatility.Select((day, t) => new DataPoint(x[t], day.Mean)), Chart.Blue, 1.1));

        AddForecast(page, "Forecast", forecasts, fit.PeriodsPerYear);
        page.Section("Parameters", $"Model {fit.Model}. {ModelWords.Describe(fit.Model)} Posteriors are solid and priors dashed.");
        page.Table(ParameterTable(fit));
        page.Figures(free.Select(parameter => PosteriorCharts.PriorAndPosterior(fit, parameter)));
        if (fit.ErrorMixture is { } errors)
        {
            page.Section("The errors", "The posterior mean of their law, beside that of normal errors. Large returns lie to the right.");
            page.Figures(PosteriorCharts.ErrorDensity(errors));
        }

        page.Section(
            "Does the model fit?",
            "Each day is forecast from the days before it, but at parameters from the whole series, which flatters the model; a backtest "
            + "does not. "
            + "A day's transform is the forecast probability of a return no larger than the one that came.");
        page.Figures(RiskCharts.Breaches(days, 0, input), RiskCharts.QuantilePlot(days), RiskCharts.BreachCount(days, 0));

        page.Section(
            "Did the sampler converge?",
            $"Sampler {fit.Diagnostics.Sampler.ToName()}, correction {fit.Options.Correction.ToName()}, seed {fit.Options.Seed}. "
            + $"It accepted {FitOutput.Acceptance(fit.Diagnostics)}. "
            + "The traces, of up to four chains, should overlap, and the autocorrelations should die out.");
        page.Figures(free.Select(parameter => PosteriorCharts.Trace(fit.Draws, parameter.Name)));
        page.Figures(free.Select(parameter => PosteriorCharts.Autocorrelation(fit.Draws, parameter.Name)));
        return page;
    }

    /// <summary>The options of the forecast that a report shows.</summary>
    public static ForecastOptions ForecastOptionsFor(FitOptions run) => new() { Horizon = Horizon, Levels = Levels, Seed = run.Seed };

    public static void AddForecast(Page page, string heading, IReadOnlyList<Forecast> forecasts, double? periodsPerYear)
    {
        if (forecasts.Count == 0)
        {
            return;
        }

        page.Section(
            heading,
            "Value at risk (VaR) and expected shortfall (ES) are a long position's losses on the sum of the returns up to each day. "
            + "They allow for the uncertainty of the parameters.");
        Forecast[] shown = [.. forecasts.Where(day => day.Horizon is 1 or 5 or 10 or Horizon)];
        page.Table(Table(shown, risk => risk.Level < 0.1, periodsPerYear));
        page.Figures(Fan(forecasts), new Chart("Volatility of each coming day", Chart.Half, 240, DaysAhead(), Chart.FromZero())
            .Line(forecasts.Select(day => new DataPoint(day.Horizon, day.Volatility)), Chart.Blue, 2));
    }

    public static TextTable ParameterTable(SvFit fit)
    {
        TextTable table = new("parameter", "mean", "sd", "2.5%", "97.5%", "ESS", "R-hat", "prior");
        foreach ((Parameter parameter, ParameterSummary p) in fit.Model.Parameters.Zip(fit.Parameters))
        {
            string prior = $"{parameter.PriorName} ~ {fit.Model.Priors[parameter]}";
            table.Add(fit.Model.IsFixed(parameter)
                ? [p.Name, $"{p.Mean:F4}", null, null, null, null, null, "fixed"]
                : [p.Name, .. SummaryCells(p), prior]);
        }

        foreach (ParameterSummary p in fit.Hyperparameters)
        {
            table.Add([p.Name, .. SummaryCells(p), null]);
        }

        return table;
    }

    /// <summary>The mean, sd, 95% interval, ESS and R-hat.</summary>
    public static string?[] SummaryCells(ParameterSummary p) =>
        [$"{p.Mean:F4}", $"{p.StandardDeviation:F4}", $"{p.Q025:F4}", $"{p.Q975:F4}", p.Ess?.ToString("F0", null),
            p.RHat?.ToString("F3", null)];

    private static IEnumerable<string> Findings(SvFit fit, Input input, IReadOnlyList<Forecast> forecasts)
    {
        double median = fit.Volatility.Select(day => day.Mean).Order().ElementAt(fit.Volatility.Count / 2);
        double phi = fit["phi"].Median;
        int peak = fit.Volatility.Index().MaxBy(day => day.Item.Mean).Index;
        string range = $"{input.Amount(median)} on a typical day and a peak of {input.Amount(fit.Volatility[peak].Mean)} "
            + $"on {input.DayName(peak)}";
        yield return forecasts is [var next, ..]
            ? $"The next return's volatility is {input.Amount(next.Volatility)}, against {range}. There is a 1% chance of a loss beyond "
                + $"{input.Amount(next.Risk[0].ValueAtRisk)}, and such a loss would average {input.Amount(next.Risk[0].ExpectedShortfall)}."
            : $"The volatility is {range}. There is no forecast, since the regressors end with the series.";
        string memory = phi > 0.5
            ? $"A shock to volatility takes about {Math.Log(0.5) / Math.Log(phi):N0} {input.Periods} to halve."
            : "Shocks to volatility fade almost at once.";
        yield return memory + (!fit.Model.HasLeverage || fit.Model.IsFixed(Parameter.Rho) ? "" : fit["rho"] switch
        {
            { Q975: < 0 } => " Falls raise volatility more than rises do",
            { Q025: > 0 } => " Rises raise volatility more than falls do",
            _ => " There is no clear sign that falls and rises affect volatility differently",
        } + $" (leverage {fit["rho"].Mean:F2}, with a 95% interval of {fit["rho"].Q025:G2} to {fit["rho"].Q975:G2}).");
    }

    private static string Coverage(LevelTests tests, SvModel model) =>
        $"Over the series itself the 1% value at risk was breached {tests.Breaches:N0} times, where {tests.Level * tests.Observations:F1} "
        + $"are expected"
        + (tests.Coverage.PValue >= 0.05 ? ", which is within chance."
            : !BacktestVerdict.HasTooMany(tests) ? ". That is beyond chance: the model overstates its large losses."
            : $". That is beyond chance: the model understates its large losses. {Remedy.ForUnderstatedLosses(model)}".TrimEnd());

    public static string Verdict(PosteriorDraws draws, FitDiagnostics diagnostics, IReadOnlyList<ParameterSummary> parameters)
    {
        string chains = $"{draws.Chains} chains of {draws.PerChain:N0} draws";
        return !diagnostics.Converged ? $"Do not rely on these figures yet: the run ({chains}) has not converged."
            : parameters.Min(p => p.Ess) is not { } ess ? "Every parameter was fixed, so only the volatility was estimated."
            : $"The run converged: {chains} agree (R-hat at most {parameters.Max(p => p.RHat):F3}), "
                + $"and every parameter has at least {Math.Floor(ess):N0} effective draws.";
    }

    private static LinearAxis DaysAhead() => new() { Title = "days ahead", Minimum = 0, Maximum = Horizon, MajorStep = 5 };

    private static Chart Fan(IReadOnlyList<Forecast> forecasts)
    {
        Chart chart = new Chart("Sum of the coming returns: middle 50%, 90% and 98%", Chart.Half, 240, DaysAhead()).ZeroLine();
        for (int i = 0; i < Levels.Length / 2; i++)
        {
            chart.Band(
                [(0, 0, 0), .. forecasts.Select(day => ((double)day.Horizon, -day.Risk[i].ValueAtRisk, -day.Risk[^(i + 1)].ValueAtRisk))],
                Chart.Blue, 50);
        }

        return chart;
    }
}
