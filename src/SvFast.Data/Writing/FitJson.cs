using System.Text.Json;
using SvFast.Filters;
using SvFast.Models;

namespace SvFast.Data.Writing;

/// <summary>A whole fit. docs/file-formats.md describes the members.</summary>
internal static class FitJson
{
    public static SavedFormat Format { get; } = new("svfast-fit", 1, "saved fit (fit.json)") { NewestVersion = ModelJson.NewestVersion };

    /// <summary>The columns of the volatility path, under the names that they have in every file.</summary>
    public static (string Name, Func<VolatilityEstimate, double> Get)[] VolatilityColumns { get; } =
    [
        ("mean", day => day.Mean), ("sd", day => day.StandardDeviation), ("q025", day => day.Q025),
        ("median", day => day.Median), ("q975", day => day.Q975), ("h_mean", day => day.MeanLogVariance),
    ];

    public static void Write(Utf8JsonWriter json, SvFit fit)
    {
        FitSummaryJson.Write(json, fit, withRegressors: true);
        json.WriteStrings("warnings", fit.Warnings);
        WriteOptions(json, fit.Options);
        json.WriteNumbers("returns", fit.Returns);
        if (!fit.Measures.IsEmpty)
        {
            json.WriteNumbers("measures", fit.Measures);
        }

        SeriesEndJson.Write(json, fit.Prepared.End);
        if (fit.EndState.Value is { } end)
        {
            json.WriteStartObject("endState");
            FilterJson.WriteState(json, end.State);
            json.WriteEndObject();
        }

        WriteDraws(json, fit.Draws);
        json.WriteStartObject("volatility");
        foreach ((string name, Func<VolatilityEstimate, double> get) in VolatilityColumns)
        {
            json.WriteNumbers(name, [.. fit.Volatility.Select(get)]);
        }

        json.WriteEndObject();
    }

    public static SvFit Read(JsonElement root)
    {
        SvModel model = ModelJson.Read(root);
        JsonElement diagnostics = root.GetProperty("diagnostics");
        double[][] path = Array.ConvertAll(VolatilityColumns, column => root.GetProperty("volatility").Numbers(column.Name));
        PosteriorDraws draws = ReadDraws(root, model.ParameterNames);
        FitOptions options = ReadOptions(root.GetProperty("options"));
        PreparedSeries series = model.Prepare(root.Numbers("returns"), root.IsNull("measures") ? [] : root.Numbers("measures"));
        StoredState? end = root.TryGetProperty("endState", out JsonElement state) ? new(FilterJson.ReadState(state)) : null;
        return new(model, series.WithEnd(SeriesEndJson.Read(root)), options, draws, FitSummaryJson.ReadDiagnostics(diagnostics))
        {
            EndState = new(end),
            Parameters = FitSummaryJson.ReadParameters(root, "parameters", model.ParameterNames),
            Hyperparameters = FitSummaryJson.ReadParameters(root, "hyperparameters", model.HyperparameterNames),
            ErrorMixture = ModelJson.ReadErrors(root),
            Warnings = root.Strings("warnings"),
            Volatility = [.. path[0].Select((mean, t) => new VolatilityEstimate
            {
                Mean = mean,
                StandardDeviation = path[1][t],
                Q025 = path[2][t],
                Median = path[3][t],
                Q975 = path[4][t],
                MeanLogVariance = path[5][t],
            })],
        };
    }

    public static void WriteDraws(Utf8JsonWriter json, PosteriorDraws draws)
    {
        json.WriteStartObject("draws");
        foreach ((string name, double[] column) in draws.Names.Zip(draws.Columns))
        {
            json.WriteNumbers(name, column);
        }

        json.WriteEndObject();
        json.WriteNumbers("weights", draws.Weights);
    }

    public static PosteriorDraws ReadDraws(JsonElement root, IReadOnlyList<string> names) => new(
        names, root.GetProperty("diagnostics").Integer("chains"), [.. names.Select(name => root.GetProperty("draws").Numbers(name))],
        root.Numbers("weights"));

    /// <summary>The number of threads is left out, since it changes no result.</summary>
    public static void WriteOptions(Utf8JsonWriter json, FitOptions options)
    {
        json.WriteStartObject("options");
        json.WriteNumber("targetEss", options.TargetEss);
        json.WriteOptional("draws", options.Draws);
        json.WriteOptional("maxDraws", options.MaxDraws);
        json.WriteOptional("chains", options.Chains);
        json.WriteOptional("warmup", options.Warmup);
        json.WriteOptional("thin", options.Thin);
        json.WriteNumber("seed", options.Seed);
        json.WriteString("sampler", options.Sampler?.ToName());
        json.WriteString("correction", options.Correction.ToName());
        json.WriteString("mixture", options.Mixture.ToName());
        json.WriteEndObject();
    }

    public static FitOptions ReadOptions(JsonElement json) => new()
    {
        TargetEss = json.Integer("targetEss"),
        Draws = json.OptionalInteger("draws"),
        MaxDraws = json.OptionalInteger("maxDraws"),
        Chains = json.OptionalInteger("chains"),
        Warmup = json.OptionalInteger("warmup"),
        Thin = json.OptionalInteger("thin"),
        Seed = json.GetProperty("seed").GetInt64(),
        Sampler = json.OptionalName<Sampler>("sampler"),
        Correction = JsonExtensions.FromName<Correction>(json.Text("correction")),
        Mixture = JsonExtensions.FromName<MixtureTable>(json.Text("mixture")),
    };
}
