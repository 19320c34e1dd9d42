namespace SvFast.Cli.Output;

/// <summary>The result of <c>backtest</c>, as text.</summary>
internal static class BacktestOutput
{
    public static void Print(Backtest backtest, string remedy, TextWriter output)
    {
        TextTable[] winners = backtest.Baselines.Count > 0 ? [ScoreOutput.Winners(backtest)] : [];
        TextTable[] tables = [RiskOutput.Table(backtest), RiskOutput.PitTable(backtest), ScoreOutput.Scores(backtest), .. winners];
        foreach (TextTable table in tables)
        {
            table.Print(output);
            output.WriteLine();
        }

        output.WriteLine(string.Join('\n', [.. ScoreOutput.Verdicts(backtest), BacktestVerdict.Describe(backtest, remedy)]));
    }
}
