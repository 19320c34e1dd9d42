using System.Text.Json;
using SvFast.Cli.Panels;
using SvFast.Data.Writing;

namespace SvFast.Cli.Output;

/// <summary>What a result opens with: where the returns came from, and how the model read them.</summary>
internal sealed record Preamble(string Text, string Model, Action<Utf8JsonWriter> WriteJson)
{
    /// <summary>The input is null where the returns are those of a saved fit at <paramref name="path"/>.</summary>
    public static Preamble Of(Input? input, SvModel model, SeriesSummary series, string? path = null) =>
        new($"{input?.Description ?? path}\n{Input.Describe(series, model)}", model.Name, json =>
        {
            input?.WriteJson(json);
            json.WriteString("model", model.Name);
            FitSummaryJson.WriteSeries(json, series);
        });

    public static Preamble Of(
        PanelInput? input, MultivariateModel model, IReadOnlyList<string> names, IReadOnlyList<SeriesSummary> series,
        string? path = null) =>
        new($"{input?.Description ?? path}\n{PanelInput.Describe(series, model)}", model.ToString(), json =>
        {
            input?.WriteJson(json);
            json.WriteString("model", model.Name);
            FitSummaryJson.WriteSeries(json, names, series);
        });
}
