using OxyPlot;
using OxyPlot.Axes;
using SvFast.Cli.Output;
using SvFast.Data;
using SvFast.Data.Batches;

namespace SvFast.Cli.Reports;

internal static class BatchReport
{
    private const int MostListed = 300, Riskiest = 15;

    public static Page Create(BatchFolder folder)
    {
        BatchRow[] fitted = [.. folder.Rows.Where(row => row.IsOk)];
        BatchRow[] doubtful =
            [.. folder.Rows.Where(row => !row.Converged || row.Warnings.Count > 0).OrderBy(row => (row.IsOk, row.Converged))];
        int failed = folder.Rows.Count - fitted.Length;
        int unconverged = fitted.Count(row => !row.Converged);
        string? latest = fitted.Select(row => row.LastDate).Max(StringComparer.Ordinal);
        BatchRow[] stale = Array.FindAll(fitted, row => row.LastDate is not null && row.LastDate != latest);
        Page page =
            new("Batch overview", $"{folder.Rows.Count:N0} series, model {folder.Model}{(latest is null ? "" : $", up to {latest}")}");
        page.Findings(
            [$"{fitted.Length:N0} of {folder.Rows.Count:N0} series were fitted.", .. Typical(fitted, folder.Model)],
            doubtful.Length == 0
                ? "Every series converged, and none has a warning."
                : $"{doubtful.Length:N0} series need a look: {failed:N0} failed, {unconverged:N0} did not converge, "
                    + $"and {doubtful.Length - failed - unconverged:N0} others have warnings.",
            doubtful.Length == 0,
            []);
        List(
            page, "Series that need a look", "Failures come first.", doubtful,
            row => row.IsOk ? string.Join(' ', row.Warnings) : $"Failed. {row.Status}");
        List(
            page, "Series that end early", "Their risk is for the day after their own last value.", stale,
            row => $"Ends on {row.LastDate}.");
        if (fitted.Length == 0)
        {
            return page;
        }

        IEnumerable<string> means = folder.Model.ParameterNames.Select(name => $"{name}_mean");
        string[] columns = ["volatility", .. SummaryTable.RiskNames(folder.Manifest.Levels.Take(1)), .. means];
        TextTable table = new(["series", .. columns]);
        foreach (BatchRow row in fitted.OrderByDescending(row => row.Values["volatility"]).Take(Riskiest))
        {
            table.Add([row.Series, .. columns.Select(column => Cell(row, column))]);
        }

        page.Section(
            "Highest volatility on the next day",
            "In each series' own units, which are percent for prices. Value at risk and expected shortfall are the losses of "
            + $"{RiskOutput.Position(folder.Side)}. summary.csv has every series.");
        page.Table(table);
        page.Section("Across the series", "Each dot is one series' posterior mean.");
        page.Figures(Scatter(fitted, "phi", "sigma"), Scatter(fitted, "mu", folder.Model.HasLeverage ? "rho" : "phi"));
        return page;
    }

    // A series that was fitted without the batch's measure has none of its parameters.
    private static string? Cell(BatchRow row, string column) =>
        row.Values.TryGetValue(column, out double value) ? RiskOutput.Amount(value) : null;

    private static IEnumerable<string> Typical(BatchRow[] rows, SvModel model)
    {
        IEnumerable<string> medians =
            from name in model.ParameterNames
            let means = rows.Where(row => row.Values.ContainsKey($"{name}_mean")).Select(row => row.Values[$"{name}_mean"]).ToArray()
            where means.Length > 0
            select $"{name} {means.Order().ElementAt(means.Length / 2):F3}";
        return rows.Length == 0 ? [] : [$"The medians of their posterior means are {string.Join(", ", medians)}."];
    }

    private static void List(Page page, string heading, string explanation, BatchRow[] rows, Func<BatchRow, string> describe)
    {
        if (rows.Length > 0)
        {
            page.Section(
                heading, explanation + (rows.Length > MostListed ? $" These are the first {MostListed}; summary.csv has the rest." : ""));
            page.Definitions(rows.Take(MostListed).Select(row => (row.Series, describe(row))));
        }
    }

    private static Chart Scatter(BatchRow[] rows, string x, string y) =>
        new Chart($"{y} against {x}", Chart.Half, 300, Axis(x), Axis(y))
            .Dots(
                rows.Select(row => new DataPoint(row.Values[$"{x}_mean"], row.Values[$"{y}_mean"])), OxyColor.FromAColor(150, Chart.Blue),
                2.2);

    private static LinearAxis Axis(string title) => new() { Title = title, MinimumPadding = 0.04, MaximumPadding = 0.04 };
}
