using System.Text.Json;
using SvFast.Multivariate;

namespace SvFast.Data.Writing;

/// <summary>A multivariate filter's whole state. docs/file-formats.md describes the members.</summary>
internal static class PanelFilterJson
{
    public static SavedFormat Format { get; } = new("svfast-multivariate-filter", 1, "saved multivariate filter state");

    public static void Write(Utf8JsonWriter json, MultivariateFilter filter)
    {
        ModelJson.Write(json, filter.Model);
        json.WriteStrings("series", filter.Parameters.SeriesNames);
        json.WriteNumbers("removedMeans", filter.RemovedMeans);
        json.WriteNamedNumbers("at", filter.Parameters.Names.Zip(filter.Parameters.Values));
        json.WriteOptional("particles", filter.Cloud.Options.Particles);
        json.WriteNumber("seed", filter.Cloud.Options.Seed);
        json.WriteNumber("count", filter.Count);
        json.WriteNumber("logLikelihood", filter.LogLikelihood);
        json.WriteNumber("days", filter.Cloud.Steps);
        json.WriteNumber("effectiveParticles", filter.EffectiveParticles);
        json.WriteNumbers("states", filter.Cloud.GetStates());
    }

    public static MultivariateFilter Read(JsonElement root)
    {
        MultivariateModel model = ModelJson.ReadMultivariate(root);
        MultivariateParameters parameters = model.ToParameters(root.Strings("series"), root.NamedNumbers("at"));
        var cloud =
            PanelCloud.Create(parameters, new() { Particles = root.Integer("particles"), Seed = root.GetProperty("seed").GetInt64() });
        cloud.Restore(root.GetProperty("days").GetInt64(), root.Number("effectiveParticles"), root.Numbers("states"));
        return new(model, parameters, root.Numbers("removedMeans"), cloud)
        {
            Count = root.GetProperty("count").GetInt64(),
            LogLikelihood = root.Number("logLikelihood"),
        };
    }
}
