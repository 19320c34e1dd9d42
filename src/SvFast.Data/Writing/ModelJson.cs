using System.Text.Json;
using SvFast.Models;

namespace SvFast.Data.Writing;

/// <summary>A model as members of a JSON object.</summary>
internal static class ModelJson
{
    public static void Write(Utf8JsonWriter json, SvModel model)
    {
        json.WriteString("model", model.Name);
        json.WriteStartObject("priors");
        foreach (Parameter parameter in Parameter.All)
        {
            json.WriteString(parameter.PriorName, parameter.PriorIn(model.Priors).ToString());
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
            Priors =
                priors.EnumerateObject().Aggregate(Priors.Stochvol, (all, one) => all.With(one.Name, Prior.Parse(priors.Text(one.Name)))),
            KeepZeros = root.GetProperty("keepZeros").GetBoolean(),
            Demean = root.GetProperty("demean").GetBoolean(),
        };
        return root.GetProperty("fixed").EnumerateObject().Aggregate(model, (all, one) => all.Fix(one.Name, one.Value.GetDouble()));
    }
}
