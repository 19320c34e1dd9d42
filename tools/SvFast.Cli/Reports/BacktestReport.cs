using SvFast.Cli.Analyses;
using SvFast.Cli.Output;
using SvFast.Data.Writing;
using static SvFast.Cli.Output.RiskOutput;

namespace SvFast.Cli.Reports;

internal static class BacktestReport
{
    private const int ChartedLevels = 3;

    public static Page Create(Backtest backtest, string design, string remedy, Input input, IReadOnlyList<string> warnings)
    {
        Page page = new("Backtest", input);
        IEnumerable<string> findings =
        [
            $"{design}. No forecast uses its own day or a later one.", .. backtest.Levels.Select(Summary),
            .. ScoreOutput.Verdicts(backtest),
        ];
        page.Findings(findings, BacktestVerdict.Describe(backtest, remedy), BacktestVerdict.Passes(backtest), warnings);

        int[] charted = [.. Enumerable.Range(0, Math.Min(ChartedLevels, backtest.Levels.Count))];
        page.Section(
            $"Value at risk of {Position(backtest.Side)}",
            "A breach is a loss beyond the forecast value at risk. A small p-value is evidence against the forecasts.");
        page.Table(RiskOutput.Table(backtest));
        page.Figures(charted.Select(level => RiskCharts.Breaches(backtest.Days, level, input)));
        page.Figures(charted.Select(level => RiskCharts.BreachCount(backtest.Days, level)));

        AddScores(page, backtest, input);

        page.Section(
            "The whole distribution",
            "A day's transform is the forecast probability of a return no larger than the one that came. Right forecasts make the "
            + "transforms independent and uniform.");
        page.Table(PitTable(backtest));
        page.Figures(RiskCharts.QuantilePlot(backtest.Days));
        return page;
    }

    private static void AddScores(Page page, Backtest backtest, Input input)
    {
        page.Section(
            "Scores",
            "The log score is the mean log density that the forecasts gave to the returns that came. The quantile loss judges the value at "
            + "risk, and the joint loss (FZ0) judges it together with the expected shortfall. A dash is a score that is undefined: "
            + "historical simulation has no density, and the joint loss needs a positive shortfall on every day.");
        page.Table(ScoreOutput.Scores(backtest));
        if (backtest.Baselines.Count == 0)
        {
            return;
        }

        page.Section(
            "Who wins?",
            "Each baseline forecast the same days from the same windows. The p-values are Diebold and Mariano's, for equal scores; a "
            + "winner is named where p is below 0.05. A dash is a score that is undefined, or has too few days for a test.");
        page.Table(ScoreOutput.Winners(backtest));
        if (backtest.Baselines.Any(baseline => baseline.Result.LogScore is not null))
        {
            page.Figures(RiskCharts.LogScoreLead(backtest, input));
        }
    }

    private static string Summary(LevelTests tests) =>
        $"The {Percent(tests.Level)} value at risk was breached on {tests.Breaches:N0} of {tests.Observations:N0} days "
        + $"({100.0 * tests.Breaches / tests.Observations:F2}%), "
        + $"where {tests.Level * tests.Observations:F1} are expected. The Basel light for the last {Math.Min(250, tests.Observations)} "
        + $"days is {tests.Zone.ToName()}.";
}
