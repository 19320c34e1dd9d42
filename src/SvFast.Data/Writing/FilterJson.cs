using System.Text.Json;
using SvFast.Filters;
using SvFast.Models;

namespace SvFast.Data.Writing;

/// <summary>A filter's whole state. docs/file-formats.md describes the members.</summary>
internal static class FilterJson
{
    public static SavedFormat Format { get; } = new("svfast-filter", 1, "saved filter state");

    public static void Write(Utf8JsonWriter json, VolatilityFilter filter)
    {
        FilterBank bank = filter.Bank;
        ModelJson.Write(json, filter.Model);
        json.WriteNumber("removedMean", filter.RemovedMean);
        json.WriteString("filter", bank.Options.Kind.ToName());
        json.WriteNumber("particles", bank.Options.Particles);
        json.WriteNumber("seed", bank.Options.Seed);
        json.WriteNumber("parameterDraws", bank.Options.ParameterDraws);
        json.WriteNumber("count", filter.Count);
        json.WriteNumber("logLikelihood", filter.LogLikelihood);
        json.WriteNumbers("logWeights", bank.LogWeights);
        json.WriteObjects("states", bank.Filters, member =>
        {
            json.WriteStartObject("at");
            foreach (Parameter parameter in filter.Model.Parameters)
            {
                json.WriteNumber(parameter.Name, parameter.Get(member.Parameters));
            }

            json.WriteEndObject();
            FilterState state = member.State;
            json.WriteNumber("days", state.Days);
            json.WriteNumber("origin", state.Origin);
            json.WriteNumber("deviation", state.Deviation);
            json.WriteNumbers("means", Array.ConvertAll(state.Means.ToArray(), value => (double)value));
            json.WriteNumbers("log2Weights", Array.ConvertAll(state.LogWeights.ToArray(), value => (double)value));
        });
    }

    public static VolatilityFilter Read(JsonElement root)
    {
        SvModel model = ModelJson.Read(root);
        FilterOptions options = new()
        {
            Kind = JsonExtensions.FromName<FilterKind>(root.Text("filter")),
            Particles = root.Integer("particles"),
            Seed = root.GetProperty("seed").GetInt64(),
            ParameterDraws = root.Integer("parameterDraws"),
        };
        JsonElement[] states = [.. root.GetProperty("states").EnumerateArray()];
        SvParameters[] parameters = Array.ConvertAll(
            states,
            state =>
                model.ToParameters(state.GetProperty("at").EnumerateObject().ToDictionary(one => one.Name, one => one.Value.GetDouble())));
        FilterBank bank = new(parameters, options) { LogWeights = root.Numbers("logWeights") };
        foreach ((StateFilter member, JsonElement state) in bank.Filters.Zip(states))
        {
            member.State = new(
                state.GetProperty("days").GetInt64(), state.Number("origin"), state.Number("deviation"), Floats(state, "means"),
                Floats(state, "log2Weights"));
        }

        return new(model, root.Number("removedMean"), bank)
        {
            Count = root.GetProperty("count").GetInt64(),
            LogLikelihood = root.Number("logLikelihood"),
        };
    }

    private static float[] Floats(JsonElement parent, string name) => Array.ConvertAll(parent.Numbers(name), value => (float)value);
}
