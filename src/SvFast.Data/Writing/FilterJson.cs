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
        if (filter.Warnings.Count > 0)
        {
            json.WriteStrings("warnings", filter.Warnings);
        }

        WriteProgress(json, filter, isLatest: true);
        if (filter.CanUndo)
        {
            VolatilityFilter before = filter.Clone();
            before.Undo();
            json.WriteStartObject("beforeLastTick");
            WriteProgress(json, before, isLatest: false);
            json.WriteEndObject();
        }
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
        ErrorMixture? errors = ModelJson.ReadErrors(root);
        SvParameters[] parameters =
        [
            .. root.GetProperty("states").EnumerateArray()
                .Select(state => model.ToParameters(state.NamedNumbers("at")) with { ErrorMixture = errors }),
        ];
        VolatilityFilter filter = new(model, root.Number("removedMean"), new(model.Specification, parameters, options))
        {
            Warnings = root.IsNull("warnings") ? [] : root.Strings("warnings").AsReadOnly(),
        };
        if (root.TryGetProperty("beforeLastTick", out JsonElement before))
        {
            ReadProgress(before, filter);
            filter.Remember();
        }

        ReadProgress(root, filter);
        return filter;
    }

    public static void WriteState(Utf8JsonWriter json, FilterState state)
    {
        json.WriteNumber("days", state.Days);
        json.WriteNumber("origin", state.Origin);
        json.WriteNumber("deviation", state.Deviation);
        json.WriteNumbers("means", Doubles(state.Means));
        json.WriteNumbers("log2Weights", Doubles(state.LogWeights));
        if (!state.LaterMeans.IsEmpty)
        {
            json.WriteNumbers("laterMeans", Doubles(state.LaterMeans));
        }
    }

    public static FilterState ReadState(JsonElement json) => new(
        json.GetProperty("days").GetInt64(), json.Number("origin"), json.Number("deviation"), Floats(json, "means"),
        Floats(json, "log2Weights"))
    {
        LaterMeans = json.IsNull("laterMeans") ? [] : Floats(json, "laterMeans"),
    };

    /// <summary>All that a tick changes. The parameters are written among the latest members alone.</summary>
    private static void WriteProgress(Utf8JsonWriter json, VolatilityFilter filter, bool isLatest)
    {
        FilterBank bank = filter.Bank;
        json.WriteNumber("count", filter.Count);
        json.WriteNumber("logLikelihood", filter.LogLikelihood);
        SeriesEndJson.Write(json, filter.End);
        json.WriteNumbers("logWeights", bank.LogWeights);
        ModelJson.WriteErrors(json, isLatest ? bank.Filters[0].Parameters.ErrorMixture : null);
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
            if (isLatest)
            {
                json.WriteNamedNumbers("at", filter.Model.Parameters.Select(one => (one.Name, member.Parameters[one])));
            }

            WriteState(json, member.State);
        });
    }

    private static void ReadProgress(JsonElement json, VolatilityFilter filter)
    {
        FilterBank bank = filter.Bank;
        filter.Count = json.GetProperty("count").GetInt64();
        filter.LogLikelihood = json.Number("logLikelihood");
        filter.End = SeriesEndJson.Read(json);
        bank.LogWeights = json.Numbers("logWeights");
        if (!bank.MeanEquation.IsZero)
        {
            json.Numbers("lags").CopyTo(bank.MeanEquation.Lags, 0);
            bank.MeanEquation.Regressors.Rows = json.Numbers("comingRows");
        }

        if (filter.Model.Specification.HasVarianceRegressors)
        {
            bank.VarianceRegressors.Replace(json.Numbers("comingVarianceRows"));
        }

        foreach ((StateFilter member, JsonElement state) in bank.Filters.Zip(json.GetProperty("states").EnumerateArray()))
        {
            member.State = ReadState(state);
        }
    }

    private static double[] Doubles(ReadOnlySpan<float> values) => Array.ConvertAll(values.ToArray(), value => (double)value);

    private static float[] Floats(JsonElement parent, string name) => Array.ConvertAll(parent.Numbers(name), value => (float)value);
}
