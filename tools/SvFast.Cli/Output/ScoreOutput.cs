using SvFast.Data.Writing;
using static SvFast.Cli.Output.RiskOutput;

namespace SvFast.Cli.Output;

/// <summary>A backtest's scores beside its baselines', as tables and sentences for the terminal and the report.</summary>
internal static class ScoreOutput
{
    public static string Title(BacktestBaseline baseline) => baseline switch
    {
        BacktestBaseline.Gjr => "GJR-GARCH with skewed t errors",
        BacktestBaseline.Ewma => "EWMA",
        _ => "historical simulation",
    };

    public static TextTable Scores(Backtest backtest)
    {
        Backtest[] all = [backtest, .. backtest.Baselines.Select(baseline => baseline.Result)];
        TextTable table = new(["score", "model", .. Names(backtest)]);
        void Row(string name, Func<Backtest, string?> cell) => table.Add([name, .. all.Select(cell)]);
        Row("log score (higher is better)", one => one.LogScore?.ToString("F4", null));
        foreach ((int i, LevelTests tests) in backtest.Levels.Index())
        {
            string level = Percent(tests.Level);
            Row($"{level} quantile loss (lower)", one => Amount(one.Levels[i].QuantileLoss));
            Row($"{level} joint loss (lower)", one => one.Levels[i].JointLoss?.ToString("F4", null));
            Row($"{level} breaches ({tests.Level * tests.Observations:F1} expected)", one => $"{one.Levels[i].Breaches}");
        }

        return table;
    }

    /// <summary>For each score and baseline, who is better and the p-value of the difference.</summary>
    public static TextTable Winners(Backtest backtest)
    {
        TextTable table = new(["winner (Diebold-Mariano p)", .. Names(backtest).Select(name => $"model or {name}")]);
        foreach ((string score, Func<BaselineComparison, HypothesisTest?> testOf) in Tests(backtest))
        {
            table.Add([score, .. backtest.Baselines.Select(baseline => Winner(baseline.Baseline, testOf(baseline)))]);
        }

        return table;
    }

    /// <summary>A sentence or two for each baseline on who wins.</summary>
    public static IEnumerable<string> Verdicts(Backtest backtest) => backtest.Baselines.Select(baseline => Verdict(backtest, baseline));

    private static string Verdict(Backtest backtest, BaselineComparison baseline)
    {
        (string Score, HypothesisTest? Test)[] tests =
            [.. Tests(backtest).Select(one => (one.Score, Test: one.Of(baseline))).Where(one => one.Test is not null)];
        string[] won = [.. tests.Where(one => Outcome(one.Test!.Value) > 0).Select(one => one.Score)];
        string[] lost = [.. tests.Where(one => Outcome(one.Test!.Value) < 0).Select(one => one.Score)];
        string title = Title(baseline.Baseline);
        string rest = won.Length + lost.Length < tests.Length ? " The other differences are within chance." : "";
        string On(string[] scores) => scores.Length == tests.Length && tests.Length > 1 ? "every score tested" : $"the {Join(scores)}";
        return (won, lost) switch
        {
            _ when tests.Length == 0 => $"There are too few days to tell the model from {title}.",
            ([], []) => $"Neither the model nor {title} wins: every difference is within chance.",
            (_, []) => $"The model beats {title} on {On(won)}.{rest}",
            ([], _) => $"The model loses to {title} on {On(lost)}.{rest}",
            _ => $"The model beats {title} on {On(won)}, but loses on {On(lost)}.{rest}",
        };
    }

    private static IEnumerable<(string Score, Func<BaselineComparison, HypothesisTest?> Of)> Tests(Backtest backtest)
    {
        yield return ("log score", baseline => baseline.LogScoreTest);
        foreach ((int i, LevelTests tests) in backtest.Levels.Index())
        {
            yield return ($"{Percent(tests.Level)} quantile loss", baseline => baseline.QuantileLossTests[i]);
            yield return ($"{Percent(tests.Level)} joint loss", baseline => baseline.JointLossTests[i]);
        }
    }

    /// <summary>1 if the model is significantly better, −1 if the baseline is, and otherwise 0.</summary>
    private static int Outcome(HypothesisTest test) => test.PValue < BacktestVerdict.Significance ? Math.Sign(test.Statistic) : 0;

    private static string? Winner(BacktestBaseline baseline, HypothesisTest? test) =>
        test is { } made ? $"{Outcome(made) switch { > 0 => "model", < 0 => baseline.ToName(), _ => "neither" }} ({PValue(made)})" : null;

    private static IEnumerable<string> Names(Backtest backtest) => backtest.Baselines.Select(baseline => baseline.Baseline.ToName());

    private static string Join(string[] items) => items.Length == 1 ? items[0] : $"{string.Join(", ", items[..^1])} and {items[^1]}";
}
