using System.Text.Json;

namespace SvFast.Data.Writing;

/// <summary>The part of a fit that people read: what <c>svfast fit --json</c> prints, and what a saved fit opens with.</summary>
internal static class FitSummaryJson
{
    public static void Write(Utf8JsonWriter json, SvFit fit, bool withRegressors = false)
    {
        ModelJson.Write(json, fit.Model, withRegressors);
        WriteSeries(json, fit.Series);
        WriteParameters(json, "parameters", fit.Parameters);
        if (fit.Hyperparameters.Count > 0)
        {
            WriteParameters(json, "hyperparameters", fit.Hyperparameters);
        }

        ModelJson.WriteErrors(json, fit.ErrorMixture);
        WriteDiagnostics(json, fit.Diagnostics, fit.Options, fit.Draws);
    }

    public static void Write(Utf8JsonWriter json, MultivariateFit fit)
    {
        ModelJson.Write(json, fit.Model);
        WriteSeries(json, fit.Returns.Names, fit.Series);
        WriteParameters(json, "parameters", fit.Parameters);
        WriteDiagnostics(json, fit.Diagnostics, fit.Options, fit.Draws);
    }

    public static void WriteSeries(Utf8JsonWriter json, IReadOnlyList<string> names, IReadOnlyList<SeriesSummary> series) =>
        json.WriteObjects("series", names.Zip(series), one =>
        {
            json.WriteString("name", one.First);
            WriteSeries(json, one.Second);
        });

    public static void WriteSeries(Utf8JsonWriter json, SeriesSummary series)
    {
        json.WriteNumber("observations", series.Observations);
        json.WriteNumber("missing", series.Missing);
        json.WriteNumber("zeros", series.Zeros);
        json.WriteNumber("removedMean", series.RemovedMean);
        if (series.Measures > 0)
        {
            json.WriteNumber("measuresUsed", series.Measures);
        }
    }

    public static ParameterSummary[] ReadParameters(JsonElement root, string member, IEnumerable<string> names) =>
        [.. names.Select(name => ReadParameter(name, root.GetProperty(member).GetProperty(name)))];

    public static void WriteParameters(Utf8JsonWriter json, string member, IEnumerable<ParameterSummary> parameters)
    {
        json.WriteStartObject(member);
        foreach (ParameterSummary parameter in parameters)
        {
            WriteParameter(json, parameter);
        }

        json.WriteEndObject();
    }

    private static ParameterSummary ReadParameter(string name, JsonElement json) => new()
    {
        Name = name,
        Mean = json.Number("mean"),
        StandardDeviation = json.Number("sd"),
        Q025 = json.Number("q025"),
        Median = json.Number("median"),
        Q975 = json.Number("q975"),
        Mcse = json.OptionalNumber("mcse"),
        Ess = json.OptionalNumber("ess"),
        TailEss = json.OptionalNumber("tailEss"),
        RHat = json.OptionalNumber("rhat"),
        Inefficiency = json.OptionalNumber("inefficiency"),
        GewekeZ = json.OptionalNumber("gewekeZ"),
    };

    public static FitDiagnostics ReadDiagnostics(JsonElement json) => new()
    {
        Converged = json.GetProperty("converged").GetBoolean(),
        Sampler = JsonExtensions.FromName<Sampler>(json.Text("sampler")),
        Mixture = json.OptionalName<MixtureTable>("mixture"),
        Warmup = json.Integer("warmup"),
        Thin = json.Integer("thin"),
        ParameterAcceptance = json.Number("parameterAcceptance"),
        PathAcceptance = json.Number("pathAcceptance"),
        LogWeightStandardDeviation = json.OptionalNumber("logWeightSd"),
        ParetoK = json.OptionalNumber("paretoK"),
    };

    private static void WriteDiagnostics(Utf8JsonWriter json, FitDiagnostics diagnostics, FitOptions options, PosteriorDraws draws)
    {
        json.WriteStartObject("diagnostics");
        json.WriteBoolean("converged", diagnostics.Converged);
        json.WriteString("sampler", diagnostics.Sampler.ToName());
        json.WriteString("correction", options.Correction.ToName());
        json.WriteString("mixture", diagnostics.Mixture?.ToName());
        json.WriteNumber("chains", draws.Chains);
        json.WriteNumber("draws", draws.PerChain);
        json.WriteNumber("warmup", diagnostics.Warmup);
        json.WriteNumber("thin", diagnostics.Thin);
        json.WriteNumber("parameterAcceptance", diagnostics.ParameterAcceptance);
        json.WriteNumber("pathAcceptance", diagnostics.PathAcceptance);
        json.WriteOptional("logWeightSd", diagnostics.LogWeightStandardDeviation);
        if (diagnostics.ParetoK is { } shape)
        {
            json.WriteNumber("paretoK", shape);
        }

        json.WriteEndObject();
    }

    private static void WriteParameter(Utf8JsonWriter json, ParameterSummary parameter)
    {
        json.WriteStartObject(parameter.Name);
        json.WriteNumber("mean", parameter.Mean);
        json.WriteNumber("sd", parameter.StandardDeviation);
        json.WriteNumber("q025", parameter.Q025);
        json.WriteNumber("median", parameter.Median);
        json.WriteNumber("q975", parameter.Q975);
        json.WriteOptional("mcse", parameter.Mcse);
        json.WriteOptional("ess", parameter.Ess);
        json.WriteOptional("tailEss", parameter.TailEss);
        json.WriteOptional("rhat", parameter.RHat);
        json.WriteOptional("inefficiency", parameter.Inefficiency);
        json.WriteOptional("gewekeZ", parameter.GewekeZ);
        json.WriteEndObject();
    }
}
