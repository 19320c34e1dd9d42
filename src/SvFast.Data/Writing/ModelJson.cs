using System.Text.Json;
using SvFast.Models;

namespace SvFast.Data.Writing;

/// <summary>A model as members of a JSON object. A part that the model lacks is left out.</summary>
internal static class ModelJson
{
    public static void Write(Utf8JsonWriter json, SvModel model, bool withRegressors = true)
    {
        json.WriteString("model", model.Name);
        if (model.Components > 1)
        {
            json.WriteNumber("components", model.Components);
        }

        if (model.Mean.Count > 0)
        {
            json.WriteStartObject("mean");
            json.WriteBoolean("intercept", model.Mean.HasIntercept);
            json.WriteNumber("lags", model.Mean.Lags);
            json.WriteNumber("regressors", model.Mean.RegressorCount);
            if (withRegressors)
            {
                json.WriteNumbers("rows", model.Mean.Regressors);
            }

            json.WriteEndObject();
        }

        json.WriteStartObject("priors");
        foreach (Parameter parameter in model.Parameters.Union(Parameter.All.Where(one => model.Priors[one] != Priors.Stochvol[one])))
        {
            json.WriteString(parameter.PriorName, model.Priors[parameter].ToString());
        }

        json.WriteEndObject();
        json.WriteStartObject("fixed");
        foreach ((string name, double value) in model.FixedValues)
        {
            json.WriteNumber(name, value);
        }

        json.WriteEndObject();
        json.WriteBoolean("keepZeros", model.KeepZeros);
        json.WriteBoolean("demean", model.Demean);
    }

    public static SvModel Read(JsonElement root)
    {
        JsonElement priors = root.GetProperty("priors");
        SvModel model = SvModel.FromName(root.Text("model")) with
        {
            Components = root.OptionalInteger("components") ?? 1,
            Mean = root.IsNull("mean") ? MeanEquation.Zero : ReadMean(root.GetProperty("mean")),
            Priors =
                priors.EnumerateObject().Aggregate(Priors.Stochvol, (all, one) => all.With(one.Name, Prior.Parse(priors.Text(one.Name)))),
            KeepZeros = root.GetProperty("keepZeros").GetBoolean(),
            Demean = root.GetProperty("demean").GetBoolean(),
        };
        return root.GetProperty("fixed").EnumerateObject().Aggregate(model, (all, one) => all.Fix(one.Name, one.Value.GetDouble()));
    }

    public static void WriteErrors(Utf8JsonWriter json, ErrorMixture? errors)
    {
        if (errors is not null)
        {
            json.WriteStartObject("errorMixture");
            json.WriteNumbers("weights", errors.Weights);
            json.WriteNumbers("means", errors.Means);
            json.WriteNumbers("variances", errors.Variances);
            json.WriteEndObject();
        }
    }

    public static ErrorMixture? ReadErrors(JsonElement root) => root.TryGetProperty("errorMixture", out JsonElement errors)
        ? new(errors.Numbers("weights"), errors.Numbers("means"), errors.Numbers("variances"))
        : null;

    private static MeanEquation ReadMean(JsonElement json)
    {
        MeanEquation mean = MeanEquation.Autoregressive(json.Integer("lags")) with
        {
            HasIntercept = json.GetProperty("intercept").GetBoolean(),
        };
        return json.Integer("regressors") is > 0 and int columns ? mean.WithRegressors(json.Numbers("rows"), columns) : mean;
    }
}
