using System.Text.Json;
using SvFast.Comparison;

namespace SvFast.Data.Writing;

/// <summary>A comparison of models as members of a JSON object.</summary>
internal static class ComparisonJson
{
    public static void Write(Utf8JsonWriter json, ModelComparison comparison, MarginalLikelihoodMethod method)
    {
        json.WriteString("method", method.ToName());
        json.WriteString("rankedBy", comparison.IsRankedByEvidence ? "logMarginalLikelihood" : "logPredictiveScore");
        json.WriteObjects("models", comparison.Entries, entry => WriteModel(json, comparison, entry));
    }

    private static void WriteModel(Utf8JsonWriter json, ModelComparison comparison, ModelComparison.Entry entry)
    {
        json.WriteString("model", entry.Name);
        ModelJson.WriteMeasure(json, entry.Fit.Model);
        json.WriteNumber("rank", Array.IndexOf(comparison.Ranked, entry) + 1);
        json.WriteOptional("logMarginalLikelihood", entry.Evidence?.Value);
        json.WriteOptional("standardError", entry.Evidence?.StandardError);
        json.WriteOptional("logBayesFactor", comparison.LogBayesFactor(entry)?.Value);
        json.WriteOptional("logBayesFactorStandardError", comparison.LogBayesFactor(entry)?.StandardError);
        json.WriteOptional("probability", comparison.Probability(entry));
        json.WriteScores(entry.Scores);
    }
}
