using SvFast.Models;

namespace SvFast.Fitting;

/// <summary>What every fit has, whatever its model.</summary>
internal sealed record RunResult(
    PosteriorDraws Draws, IReadOnlyList<ParameterSummary> Parameters, FitDiagnostics Diagnostics, string[] Warnings)
{
    /// <summary>The fit of one series. A model that estimates the errors' law also gives that law and its hyperparameters.</summary>
    public SvFit ToFit(
        SvModel model, PreparedSeries series, RunPlan plan, VolatilityEstimate[] volatility, ErrorMixture? errors = null,
        ParameterSummary[]? hyperparameters = null) => new(model, series, plan.Options, Draws, Diagnostics)
        {
            Parameters = Parameters,
            ErrorMixture = errors,
            Hyperparameters = (hyperparameters ?? []).AsReadOnly(),
            Volatility = volatility.AsReadOnly(),
            Warnings = [.. FitWarnings.OfSeries(model, series), .. Warnings],
        };
}
