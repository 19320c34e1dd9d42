using SvFast.Comparison;

namespace SvFast.Cli.Output;

/// <summary>The result of <c>compare</c>, as a table.</summary>
internal static class ComparisonOutput
{
    public static TextTable Table(ModelComparison comparison)
    {
        IEnumerable<string> tails = comparison.Entries[0].Scores.Tails.Select(tail => $"CL {RiskOutput.Percent(tail.Share)}");
        TextTable table = new(
            ["model", "log marginal likelihood", "s.e.", "log Bayes factor", "probability", "LPS", .. tails]);
        foreach (ModelComparison.Entry entry in comparison.Entries)
        {
            table.Add(
            [
                entry.Name, Cell(entry.Evidence?.Value, "F2"), Cell(entry.Evidence?.StandardError, "F3"),
                Cell(comparison.LogBayesFactor(entry)?.Value, "F2"), Cell(comparison.Probability(entry), "F3"),
                $"{entry.Scores.LogPredictiveScore:F4}", .. entry.Scores.Tails.Select(tail => $"{tail.Score:F4}"),
            ]);
        }

        return table;
    }

    private static string? Cell(double? value, string format) => value?.ToString(format, null);
}
