using static SvFast.Cli.Output.RiskOutput;

namespace SvFast.Cli.Output;

/// <summary>What the tests of a backtest find, in words that are the same for the terminal and the report.</summary>
internal static class BacktestVerdict
{
    public const double Significance = 0.05;

    public static bool Passes(Backtest backtest) => !Failures(backtest).Any();

    /// <summary>The findings and, if losses are understated, the <paramref name="remedy"/>.</summary>
    public static string Describe(Backtest backtest, string remedy)
    {
        string findings = Passes(backtest)
            ? "No test rejects the forecasts at the 5% level."
            : $"At the 5% level the tests find that {string.Join("; that ", Failures(backtest))}.";
        return backtest.Levels.Any(UnderstatesLosses) ? $"{findings} The model understates its losses. {remedy}".TrimEnd() : findings;
    }

    public static bool HasTooMany(LevelTests tests) => tests.Breaches > tests.Level * tests.Observations;

    private static bool UnderstatesLosses(LevelTests tests) =>
        (tests.Coverage.PValue < Significance && HasTooMany(tests)) || tests.Shortfall is { PValue: < Significance, Statistic: > 0 };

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
