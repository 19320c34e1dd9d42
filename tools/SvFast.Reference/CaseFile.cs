using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using SvFast.Reference.Laws;

namespace SvFast.Reference;

/// <summary>What the tests read for a case: its references, and then its series, in which null is a missing day.</summary>
internal sealed record CaseFile(
    string Model,
    string? Prior,
    double? LogMarginalLikelihood,
    double? LogMarginalLikelihoodSe,
    Dictionary<string, Posterior.Moments>? Parameters,
    LogSquareMixture.Component[]? ErrorMixture,
    CaseFile.LikelihoodAt Likelihood,
    NextDayRisk[] Risk,
    double?[] Series,
    double?[]? Measures)
{
    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>Writes JSON with a line for each field.</summary>
    public void Save(string path)
    {
        IEnumerable<string> fields = JsonSerializer.SerializeToElement(this, Options).EnumerateObject().Select(field => $"  {field}");
        File.WriteAllText(path, $"{{\n{string.Join(",\n", fields)}\n}}\n");
    }

    internal sealed record LikelihoodAt(Values At, double Value);
}
