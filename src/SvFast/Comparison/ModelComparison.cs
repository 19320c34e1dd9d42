namespace SvFast.Comparison;

/// <summary>Models fitted to the same series, each compared with the best.</summary>
internal sealed class ModelComparison(ModelComparison.Entry[] entries)
{
    public IReadOnlyList<Entry> Entries => entries;

    /// <summary>If a model has no marginal likelihood, all are ranked by their predictive scores instead.</summary>
    public bool IsRankedByEvidence => Array.TrueForAll(entries, entry => entry.Evidence is not null);

    public Entry[] Ranked =>
        field ??= [.. entries.OrderBy(entry => IsRankedByEvidence ? -entry.Evidence?.Value : entry.Scores.LogPredictiveScore)];

    /// <summary>The log Bayes factor against the model with the most evidence: zero or less.</summary>
    public Estimate? LogBayesFactor(Entry entry) => (entry.Evidence, entries.MaxBy(other => other.Evidence?.Value)?.Evidence) switch
    {
        ({ } own, { } best) when own == best => default(Estimate),
        ({ } own, { } best) => new(own.Value - best.Value, double.Hypot(own.StandardError, best.StandardError)),
        _ => null,
    };

    /// <summary>The model's posterior probability among those with evidence, under equal prior probabilities.</summary>
    public double? Probability(Entry entry) => BayesFactor(entry) / entries.Sum(BayesFactor);

    private double? BayesFactor(Entry entry) => LogBayesFactor(entry) is { } factor ? Math.Exp(factor.Value) : null;

    /// <summary>A fit, its log marginal likelihood (the evidence) if it has one, and its predictive scores.</summary>
    /// <remarks>The name is the one that the user gave, since two presets may differ in their prior alone.</remarks>
    internal sealed record Entry(string Name, SvFit Fit, Estimate? Evidence, PredictiveScores Scores);
}
