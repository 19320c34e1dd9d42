using System.Text.Json;
using SvFast.Parameters;

namespace SvFast.Data.Writing;

/// <summary>A model as members of a JSON object. A part that the model lacks is left out.</summary>
internal static class ModelJson
{
    /// <summary>The newest version of every format that holds a model of one series.</summary>
    public const int NewestVersion = 3;

    /// <summary>The parameters whose priors are written for every model of several series.</summary>
    private static readonly Parameter[] SharedParameters =
        [Parameter.Mu, Parameter.Phi, Parameter.Sigma, Parameter.Rho, Parameter.Nu, Parameter.Beta];

    /// <summary>The oldest version that can hold a model. Version 2 added a measure, and version 3 variance regressors.</summary>
    public static int VersionOf(SvModel model) => model.Specification.HasVarianceRegressors ? 3 : model.Specification.HasMeasure ? 2 : 1;

    /// <summary>The same for a model of several series. Version 2 added errors with parameters of their own for each factor.</summary>
    public static int VersionOf(MultivariateModel model) => ErrorParameters(model).Length > 0 ? 2 : 1;

    /// <summary>Writes nothing for a model without a measure.</summary>
    public static void WriteMeasure(Utf8JsonWriter json, SvModel model)
    {
        if (model.Specification.HasMeasure)
        {
            json.WriteString("measure", model.Measure.ToName());
        }
    }

    public static void Write(Utf8JsonWriter json, SvModel model, bool withRegressors = true)
    {
        json.WriteString("model", model.Name);
        WriteMeasure(json, model);
        if (model.Components > 1)
        {
            json.WriteNumber("components", model.Components);
        }

        if (model.Mean.Count > 0)
        {
            json.WriteStartObject("mean");
            json.WriteBoolean("intercept", model.Mean.HasIntercept);
            json.WriteNumber("lags", model.Mean.Lags);
            WriteRegressors(json, model.Mean.RegressorCount, model.Mean.Regressors, withRegressors);
            json.WriteEndObject();
        }

        if (model.Specification.HasVarianceRegressors)
        {
            json.WriteStartObject("variance");
            WriteRegressors(json, model.VarianceRegressors.Count, model.VarianceRegressors.Rows, withRegressors);
            json.WriteEndObject();
        }

        WritePriors(json, model.Priors, model.Parameters);
        json.WriteNamedNumbers("fixed", model.FixedValues.Select(held => (held.Key, held.Value)));
        WritePreprocessing(json, model.KeepZeros, model.Demean);
    }

    public static SvModel Read(JsonElement root)
    {
        SvModel model = SvModel.FromName(root.Text("model")) with
        {
            Components = root.OptionalInteger("components") ?? 1,
            Measure = root.OptionalName<MeasureKind>("measure") ?? MeasureKind.None,
            Mean = root.IsNull("mean") ? MeanEquation.Zero : ReadMean(root.GetProperty("mean")),
            VarianceRegressors = root.IsNull("variance") ? VarianceRegressors.None : ReadVariance(root.GetProperty("variance")),
            Priors = ReadPriors(root),
            KeepZeros = root.GetProperty("keepZeros").GetBoolean(),
            Demean = root.GetProperty("demean").GetBoolean(),
        };
        return root.NamedNumbers("fixed").Aggregate(model, (all, one) => all.Fix(one.Key, one.Value));
    }

    public static void Write(Utf8JsonWriter json, MultivariateModel model)
    {
        json.WriteString("model", model.Name);
        json.WriteNumber("factors", model.Factors);
        json.WriteBoolean("leverage", model.HasLeverage);
        json.WriteBoolean("inMean", model.InMean);
        WritePriors(json, model.Priors, [.. SharedParameters, .. ErrorParameters(model)]);
        WritePreprocessing(json, model.KeepZeros, model.Demean);
    }

    public static MultivariateModel ReadMultivariate(JsonElement root) => MultivariateModel.FromName(root.Text("model")) with
    {
        Factors = root.Integer("factors"),
        HasLeverage = root.GetProperty("leverage").GetBoolean(),
        InMean = root.GetProperty("inMean").GetBoolean(),
        Priors = ReadPriors(root),
        KeepZeros = root.GetProperty("keepZeros").GetBoolean(),
        Demean = root.GetProperty("demean").GetBoolean(),
    };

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

    private static Parameter[] ErrorParameters(MultivariateModel model) =>
        [.. ModelRegistry.Observation(model.ErrorLaw).Parameters.Except(SharedParameters)];

    private static void WriteRegressors(Utf8JsonWriter json, int count, ReadOnlySpan<double> rows, bool withRows)
    {
        json.WriteNumber("regressors", count);
        if (withRows)
        {
            json.WriteNumbers("rows", rows);
        }
    }

    private static void WritePreprocessing(Utf8JsonWriter json, bool keepZeros, bool demean)
    {
        json.WriteBoolean("keepZeros", keepZeros);
        json.WriteBoolean("demean", demean);
    }

    /// <summary>Writes the priors of the model's own parameters, and any other prior that is not the default.</summary>
    private static void WritePriors(Utf8JsonWriter json, Priors priors, Parameter[] own)
    {
        json.WriteStartObject("priors");
        foreach (Parameter parameter in own.Union(Parameter.All.Where(one => priors[one] != Priors.Stochvol[one])))
        {
            json.WriteString(parameter.PriorName, priors[parameter].ToString());
        }

        json.WriteEndObject();
    }

    private static Priors ReadPriors(JsonElement root) => root.GetProperty("priors").EnumerateObject()
        .Aggregate(Priors.Stochvol, (all, one) => all.With(one.Name, Prior.Parse(one.Value.ToString())));

    private static VarianceRegressors ReadVariance(JsonElement json) => new(json.Numbers("rows"), json.Integer("regressors"));

    private static MeanEquation ReadMean(JsonElement json)
    {
        MeanEquation mean = MeanEquation.Autoregressive(json.Integer("lags")) with
        {
            HasIntercept = json.GetProperty("intercept").GetBoolean(),
        };
        return json.Integer("regressors") is > 0 and int columns ? mean.WithRegressors(json.Numbers("rows"), columns) : mean;
    }
}
