using SvFast.Cli.Analyses;
using SvFast.Cli.Output;
using SvFast.Data.Writing;
using static SvFast.Cli.Output.RiskOutput;

namespace SvFast.Cli.Reports;

internal static class BacktestReport
{
    private const double Significance = 0.05;
    private const int ChartedLevels = 3;

    public static Page Create(Backtest backtest, string design, Input input, IReadOnlyList<string> warnings)
    {
        Page page = new("Backtest", input);
        string[] failures = [.. Failures(backtest)];
        string verdict = failures.Length == 0
            ? "No test rejects the forecasts at the 5% level."
            : $"At the 5% level the tests find that {string.Join("; that ", failures)}.";
        page.Findings(
            [$"{design}. No forecast uses its own day or a later one.", .. backtest.Levels.Select(Summary)], verdict, failures.Length == 0,
            warnings);

        int[] charted = [.. Enumerable.Range(0, Math.Min(ChartedLevels, backtest.Levels.Count))];
        page.Section(
            "Value at risk", "A breach is a loss beyond the forecast value at risk. A small p-value is evidence against the forecasts.");
        page.Table(RiskOutput.Table(backtest));
        page.Figures(charted.Select(level => RiskCharts.Breaches(backtest.Days, level, input)));
        page.Figures(charted.Select(level => RiskCharts.BreachCount(backtest.Days, level)));

        page.Section(
            "The whole distribution",
            "A day's transform is the forecast probability of a return no larger than the one that came. Right forecasts make the "
            + "transforms independent and uniform.");
        page.Table(PitTable(backtest));
        page.Figures(RiskCharts.QuantilePlot(backtest.Days));
        return page;
    }

    public static bool HasTooMany(LevelTests tests) => tests.Breaches > tests.Level * tests.Observations;

    private static string Summary(LevelTests tests) =>
        $"The {Percent(tests.Level)} value at risk was breached on {tests.Breaches:N0} of {tests.Observations:N0} days "
        + $"({100.0 * tests.Breaches / tests.Observations:F2}%), "
        + $"where {tests.Level * tests.Observations:F1} are expected. The Basel light for the last {Math.Min(250, tests.Observations)} "
        + $"days is {tests.Zone.ToName()}.";

    private static IEnumerable<string> Failures(Backtest backtest)
    {
        IEnumerable<(HypothesisTest Test, string Meaning)> findings = backtest.Levels.SelectMany(tests => ((HypothesisTest, string)[])
        [
            (tests.Coverage, $"breaches at {Percent(tests.Level)} are too {(HasTooMany(tests) ? "many" : "few")}"),
            (tests.Independence, $"a breach at {Percent(tests.Level)} changes the chance of another the next day"),
            (tests.Shortfall, $"the shortfall at {Percent(tests.Level)} is {(tests.Shortfall.Statistic > 0 ? "under" : "over")}stated"),
        ]).Concat(
        [
            (backtest.Uniformity, "the forecast distribution has the wrong shape or centre"),
            (backtest.Independence, "returns are partly predictable from those before"),
            (backtest.SizeIndependence, "some pattern in the size of returns is left over"),
        ]);
        return findings.Where(finding => finding.Test.PValue < Significance).Select(finding => finding.Meaning);
    }
}
