using SvFast.Cli.Output;

namespace SvFast.Cli;

/// <summary>Models fitted to the same series, set against the best of them.</summary>
internal sealed class Contest(Contest.Entry[] entries)
{
    public IReadOnlyList<Entry> Entries => entries;

    public Entry[] Ranked { get; } = [.. entries.OrderByDescending(entry => entry.Evidence.Value)];

    /// <summary>The log Bayes factor against the best model: zero or less.</summary>
    public Estimate LogBayesFactor(Entry entry) => entry == Ranked[0]
        ? default
        : new(
            entry.Evidence.Value - Ranked[0].Evidence.Value, double.Hypot(entry.Evidence.StandardError, Ranked[0].Evidence.StandardError));

    /// <summary>The model's posterior probability, had all been equally likely before.</summary>
    public double Probability(Entry entry) =>
        Math.Exp(LogBayesFactor(entry).Value) / entries.Sum(other => Math.Exp(LogBayesFactor(other).Value));

    public TextTable Table()
    {
        IEnumerable<string> tails = entries[0].Scores.Tails.Select(tail => $"CL {RiskOutput.Percent(tail.Share)}");
        TextTable table = new(
            ["model", "log marginal likelihood", "s.e.", "log Bayes factor", "probability", "LPS", .. tails]);
        foreach (Entry entry in entries)
        {
            table.Add(
            [
                entry.Name, $"{entry.Evidence.Value:F2}", $"{entry.Evidence.StandardError:F3}", $"{LogBayesFactor(entry).Value:F2}",
                $"{Probability(entry):F3}", $"{entry.Scores.LogPredictiveScore:F4}",
                .. entry.Scores.Tails.Select(tail => $"{tail.Score:F4}"),
            ]);
        }

        return table;
    }

    internal sealed record Entry(SvFit Fit, Estimate Evidence, PredictiveScores Scores)
    {
        public string Name => Fit.Model.Name;
    }
}
