using System.Text.Json;
using SvFast.Filters;

namespace SvFast.Data.Writing;

/// <summary>A filter's whole state. docs/file-formats.md describes the members.</summary>
internal static class FilterJson
{
    public static SavedFormat Format { get; } = new("svfast-filter", 1, "saved filter state") { NewestVersion = ModelJson.NewestVersion };

    public static void Write(Utf8JsonWriter json, VolatilityFilter filter)
    {
        FilterBank bank = filter.Bank;
        ModelJson.Write(json, filter.Model);
        json.WriteNumber("removedMean", filter.RemovedMean);
        json.WriteString("filter", bank.Options.Kind?.ToName());
        json.WriteOptional("particles", bank.Options.Particles);
        json.WriteNumber("seed", bank.Options.Seed);
        json.WriteNumber("parameterDraws", bank.Options.ParameterDraws);
        json.WriteNumber("count", filter.Count);
        json.WriteNumber("logLikelihood", filter.LogLikelihood);
        if (filter.LastPrice is { } price)
        {
            json.WriteNumber("lastPrice", price);
        }

        json.WriteNumbers("logWeights", bank.LogWeights);
        ModelJson.WriteErrors(json, bank.Filters[0].Parameters.ErrorMixture);
        if (!bank.MeanEquation.IsZero)
        {
            json.WriteNumbers("lags", bank.MeanEquation.Lags);
            json.WriteNumbers("comingRows", bank.MeanEquation.Regressors.Rows.Span);
        }

        if (filter.Model.Specification.HasVarianceRegressors)
        {
            json.WriteNumbers("comingVarianceRows", bank.VarianceRegressors.Rows.Span);
        }

        json.WriteObjects("states", bank.Filters, member =>
        {
            json.WriteNamedNumbers("at", filter.Model.Parameters.Select(one => (one.Name, member.Parameters[one])));
            FilterState state = member.State;
            json.WriteNumber("days", state.Days);
            json.WriteNumber("origin", state.Origin);
            json.WriteNumber("deviation", state.Deviation);
            json.WriteNumbers("means", Doubles(state.Means));
            json.WriteNumbers("log2Weights", Doubles(state.LogWeights));
            if (!state.LaterMeans.IsEmpty)
            {
                json.WriteNumbers("laterMeans", Doubles(state.LaterMeans));
            }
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
        ErrorMixture? errors = ModelJson.ReadErrors(root);
        SvParameters[] parameters =
            Array.ConvertAll(states, state => model.ToParameters(state.NamedNumbers("at")) with { ErrorMixture = errors });
        FilterBank bank = new(model.Specification, parameters, options) { LogWeights = root.Numbers("logWeights") };
        if (!bank.MeanEquation.IsZero)
        {
            root.Numbers("lags").CopyTo(bank.MeanEquation.Lags, 0);
            bank.MeanEquation.Regressors.Rows = root.Numbers("comingRows");
        }

        if (model.Specification.HasVarianceRegressors)
        {
            bank.VarianceRegressors.Replace(root.Numbers("comingVarianceRows"));
        }

        foreach ((StateFilter member, JsonElement state) in bank.Filters.Zip(states))
        {
            member.State = new(
                state.GetProperty("days").GetInt64(), state.Number("origin"), state.Number("deviation"), Floats(state, "means"),
                Floats(state, "log2Weights"))
            {
                LaterMeans = model.Components > 1 ? Floats(state, "laterMeans") : [],
            };
        }

        return new(model, root.Number("removedMean"), bank)
        {
            Count = root.GetProperty("count").GetInt64(),
            LogLikelihood = root.Number("logLikelihood"),
            LastPrice = root.OptionalNumber("lastPrice"),
        };
    }

    private static double[] Doubles(ReadOnlySpan<float> values) => Array.ConvertAll(values.ToArray(), value => (double)value);

    private static float[] Floats(JsonElement parent, string name) => Array.ConvertAll(parent.Numbers(name), value => (float)value);
}
