using System.Text.Json;
using SvFast.Cli.Analyses;
using SvFast.Data.Writing;

namespace SvFast.Cli.Output;

/// <summary>The result of <c>fit</c>, as text or JSON.</summary>
internal static class FitOutput
{
    public static void WriteJson(Utf8JsonWriter json, FittedModel fit, Input input)
    {
        input.WriteJson(json);
        fit.WriteSummary(json);
        if (fit.ScorePredictions() is { } scores)
        {
            json.WriteScores(scores);
        }
    }

    /// <summary>How often the sampler's moves were accepted. The guided sampler moves the parameters and the path as one.</summary>
    public static string Acceptance(FitDiagnostics run) => run.Sampler == Sampler.Guided
        ? $"{100 * run.PathAcceptance:F0}% of proposals"
        : $"{100 * run.ParameterAcceptance:F0}% of parameter moves and {100 * run.PathAcceptance:F0}% of path moves";

    public static void Print(FittedModel fit, Input input, Terminal terminal)
    {
        FitDiagnostics run = fit.Diagnostics;
        PosteriorDraws draws = fit.Draws;
        string method = run.Mixture is { } mixture
            ? $"mixture sampler ({mixture.ToName()}), correction {fit.Options.Correction.ToName()}"
            : $"{run.Sampler.ToName()} sampler";
        string fallback = fit.Options.Sampler is { } asked && asked != run.Sampler ? $", as {asked.ToName()} did not suit the series" : "";
        string spread = run.LogWeightStandardDeviation is { } sd ? $"; sd of log weights {sd:F2}" : "";
        string tails = run.ParetoK is { } k ? $"; Pareto k {k:F2}" : "";
        terminal.Output.WriteLine($"""
            {input.Description}
            {fit.ReturnCounts}
            Model {fit.ModelDescription}; {method}{fallback}

            {fit.ParameterTable}

            {(run.Converged ? "Converged" : "Not converged")}: {draws.Chains} chains of {draws.PerChain} draws in {terminal.Seconds:F2} s
            Accepted {Acceptance(run)}{spread}{tails}
            """);
        if (fit.Advice is { } advice)
        {
            terminal.Output.WriteLine(advice);
        }

        if (fit.ScorePredictions() is { } scores)
        {
            IEnumerable<string> censored = scores.Tails.Select(tail => $"CL {RiskOutput.Percent(tail.Share)} {tail.Score:F4}");
            terminal.Output.WriteLine($"Predictive scores: LPS {scores.LogPredictiveScore:F4}, {string.Join(", ", censored)}");
        }
    }
}
