using SvFast.Data.Batches;
using SvFast.Data.Writing;

namespace SvFast.Data;

/// <summary>Saves the forecasts of a backtest.</summary>
public static class BacktestFile
{
    /// <summary>
    /// Saves a CSV row per target day: <c>origin</c>, <c>target</c>, <c>return</c>, <c>volatility</c>, then <c>var_0.01</c> and
    /// <c>es_0.01</c> for each level, <c>pit</c>, <c>log_density</c> and <c>side</c>.
    /// </summary>
    /// <param name="backtest">The backtest.</param>
    /// <param name="path">Where to save.</param>
    /// <param name="dates">The dates of the returns that were tested. Without them, days are numbered from 1.</param>
    /// <exception cref="DataFileException">The file cannot be written.</exception>
    public static void SaveForecasts(Backtest backtest, string path, IReadOnlyList<DateTime>? dates = null)
    {
        ArgumentNullException.ThrowIfNull(backtest);
        string[] labels = DayLabels.Of(dates, backtest.Days[^1].Target + 1);
        string side = backtest.Side.ToName();
        CsvOutput.Save(path, csv =>
        {
            csv.Header(["origin", "target", .. NumberNames(backtest), "side"]);
            foreach (BacktestDay day in backtest.Days)
            {
                csv.Text(labels[day.Origin]).Text(labels[day.Target]).Numbers(NumbersOf(day)).Text(side).EndRow();
            }
        });
    }

    internal static string[] NumberNames(Backtest backtest) =>
        ["return", "volatility", .. SummaryTable.RiskNames(backtest.Levels.Select(tests => tests.Level)), "pit", "log_density"];

    internal static double[] NumbersOf(BacktestDay day) =>
    [
        day.Return ?? double.NaN, day.Volatility, .. SummaryTable.RiskValues(day.Risk),
        day.Pit ?? double.NaN, day.LogDensity ?? double.NaN,
    ];
}
