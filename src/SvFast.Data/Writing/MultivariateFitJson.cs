using System.Globalization;
using System.Text.Json;
using SvFast.Multivariate;

namespace SvFast.Data.Writing;

/// <summary>A whole multivariate fit. docs/file-formats.md describes the members.</summary>
internal static class MultivariateFitJson
{
    public static SavedFormat Format { get; } =
        new("svfast-multivariate-fit", 1, "saved multivariate fit (fit.json)") { NewestVersion = 2 };

    public static SavedFormat FormatFor(MultivariateFit fit) => Format with { Version = ModelJson.VersionOf(fit.Model) };

    public static void Write(Utf8JsonWriter json, MultivariateFit fit)
    {
        FitSummaryJson.Write(json, fit);
        json.WriteStrings("warnings", fit.Warnings);
        FitJson.WriteOptions(json, fit.Options);
        json.WriteStrings("dates", DayLabels.Of(fit.Returns.Dates, fit.Returns.Dates.Count));
        json.WriteNumbers("returns", fit.Returns.Values);
        FitJson.WriteDraws(json, fit.Draws);
        json.WriteNumbers("nextStates", [.. fit.NextStates.SelectMany(column => column)]);
        json.WriteStartObject("paths");
        json.WriteNumbers("states", fit.Paths.States);
        json.WriteNumbers("variances", fit.Paths.Variances);
        json.WriteNumbers("covariances", fit.Paths.Covariances);
        json.WriteNumbers("correlations", fit.Paths.Correlations);
        json.WriteEndObject();
    }

    public static MultivariateFit Read(JsonElement root)
    {
        MultivariateModel model = ModelJson.ReadMultivariate(root);
        JsonElement paths = root.GetProperty("paths");
        ReturnMatrix returns =
            new(root.GetProperty("series").EnumerateArray().Select(series => series.Text("name")), root.Numbers("returns"))
            {
                Dates = Array.ConvertAll(root.Strings("dates"), date => DateTime.Parse(date, CultureInfo.InvariantCulture)),
            };
        MultivariateStructure structure = model.StructureFor([.. returns.Names]);
        PosteriorDraws draws = FitJson.ReadDraws(root, structure.Names);
        FitOptions options = FitJson.ReadOptions(root.GetProperty("options"));
        return new(structure, new(model, returns), options, draws, FitSummaryJson.ReadDiagnostics(root.GetProperty("diagnostics")))
        {
            Parameters = FitSummaryJson.ReadParameters(root, "parameters", structure.Names),
            Warnings = root.Strings("warnings"),
            NextStates = [.. root.Numbers("nextStates").Chunk(draws.Count)],
            Paths = new(structure, returns.Days)
            {
                States = paths.Numbers("states"),
                Variances = paths.Numbers("variances"),
                Covariances = paths.Numbers("covariances"),
                Correlations = paths.Numbers("correlations"),
            },
        };
    }
}
