using System.Text.Json;
using SvFast.Multivariate;

namespace SvFast.Data.Writing;

/// <summary>A multivariate filter's whole state. docs/file-formats.md describes the members.</summary>
internal static class MultivariateFilterJson
{
    public static SavedFormat Format { get; } =
        new("svfast-multivariate-filter", 1, "saved multivariate filter state") { NewestVersion = 2 };

    /// <summary>
    /// The oldest version that can hold a filter. Version 2 added the member <c>filter</c>, for one that has no particles.
    /// </summary>
    public static SavedFormat FormatFor(MultivariateFilter filter) =>
        Format with { Version = filter.Kind == FilterKind.Particle ? ModelJson.VersionOf(filter.Model) : 2 };

    public static void Write(Utf8JsonWriter json, MultivariateFilter filter)
    {
        ModelJson.Write(json, filter.Model);
        json.WriteStrings("series", filter.Parameters.SeriesNames);
        json.WriteNumbers("removedMeans", filter.RemovedMeans);
        json.WriteNamedNumbers("at", filter.Parameters.Names.Zip(filter.Parameters.Values));
        if (filter.Kind != FilterKind.Particle)
        {
            json.WriteString("filter", filter.Kind.ToName());
        }

        json.WriteOptional("particles", filter.State.Options.Particles);
        json.WriteNumber("seed", filter.State.Options.Seed);
        json.WriteNumber("count", filter.Count);
        json.WriteNumber("logLikelihood", filter.LogLikelihood);
        json.WriteNumber("days", filter.State.Steps);
        json.WriteNumber("effectiveParticles", filter.EffectiveParticles);
        json.WriteNumbers("states", filter.State.GetStates());
    }

    public static MultivariateFilter Read(JsonElement root)
    {
        MultivariateModel model = ModelJson.ReadMultivariate(root);
        MultivariateParameters parameters = model.ToParameters(root.Strings("series"), root.NamedNumbers("at"));
        FilterOptions options = new()
        {
            Kind = root.OptionalName<FilterKind>("filter") ?? FilterKind.Particle,
            Particles = root.OptionalInteger("particles"),
            Seed = root.GetProperty("seed").GetInt64(),
        };
        PanelFilter state = PanelFilter.Create(parameters, options)
            .Restore(root.GetProperty("days").GetInt64(), root.Number("effectiveParticles"), root.Numbers("states"));
        return new(model, parameters, root.Numbers("removedMeans"), state)
        {
            Count = root.GetProperty("count").GetInt64(),
            LogLikelihood = root.Number("logLikelihood"),
        };
    }
}
