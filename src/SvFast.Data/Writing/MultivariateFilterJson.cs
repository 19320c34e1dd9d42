using System.Text.Json;
using SvFast.Multivariate;

namespace SvFast.Data.Writing;

/// <summary>A multivariate filter's whole state. docs/file-formats.md describes the members.</summary>
internal static class MultivariateFilterJson
{
    public static SavedFormat Format { get; } = new("svfast-multivariate-filter", 1, "saved multivariate filter state");

    public static void Write(Utf8JsonWriter json, MultivariateFilter filter)
    {
        ModelJson.Write(json, filter.Model);
        json.WriteStrings("series", filter.Parameters.SeriesNames);
        json.WriteNumbers("removedMeans", filter.RemovedMeans);
        json.WriteNamedNumbers("at", filter.Parameters.Names.Zip(filter.Parameters.Values));
        json.WriteOptional("particles", filter.Particles.Options.Particles);
        json.WriteNumber("seed", filter.Particles.Options.Seed);
        json.WriteNumber("count", filter.Count);
        json.WriteNumber("logLikelihood", filter.LogLikelihood);
        json.WriteNumber("days", filter.Particles.Steps);
        json.WriteNumber("effectiveParticles", filter.EffectiveParticles);
        json.WriteNumbers("states", filter.Particles.GetStates());
    }

    public static MultivariateFilter Read(JsonElement root)
    {
        MultivariateModel model = ModelJson.ReadMultivariate(root);
        MultivariateParameters parameters = model.ToParameters(root.Strings("series"), root.NamedNumbers("at"));
        var particles =
            ParticleSet.Create(parameters, new() { Particles = root.Integer("particles"), Seed = root.GetProperty("seed").GetInt64() });
        particles.Restore(root.GetProperty("days").GetInt64(), root.Number("effectiveParticles"), root.Numbers("states"));
        return new(model, parameters, root.Numbers("removedMeans"), particles)
        {
            Count = root.GetProperty("count").GetInt64(),
            LogLikelihood = root.Number("logLikelihood"),
        };
    }
}
