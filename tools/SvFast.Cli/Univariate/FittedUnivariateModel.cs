using System.Text.Json;
using SvFast.Cli.Analyses;
using SvFast.Cli.Options;
using SvFast.Cli.Output;
using SvFast.Cli.Reports;
using SvFast.Data;
using SvFast.Data.Writing;

namespace SvFast.Cli.Univariate;

/// <summary>A fit of one series, with any regressors for its forecasts.</summary>
internal sealed class FittedUnivariateModel(SvFit fit, FutureRegressors future, Terminal terminal) : FittedModel
{
    public SvFit Fit => fit;

    public override string ModelDescription => fit.Model.ToString();

    public override string ReturnCounts => DataSummary.Counts(fit.Series, fit.Model);

    public override string ParameterTable => fit.ToString();

    public override FitOptions Options => fit.Options;

    public override PosteriorDraws Draws => fit.Draws;

    public override FitDiagnostics Diagnostics => fit.Diagnostics;

    public override IReadOnlyList<string> Warnings => fit.Warnings;

    /// <inheritdoc cref="Analysis.Fit"/>
    public static FittedUnivariateModel Run(
        SvModel model, UnivariateInput input, FitOptions options, Terminal terminal, FutureRegressors? future = null)
    {
        terminal.Warn(input.DateWarningsFor(model));
        return RunWithProgress(model.Name, terminal, progress =>
        {
            RunOptions.SuggestGuided(model, options, terminal);
            SvFit fit = input.Use(model, series => model.FitSeries(series, options, progress, terminal.Cancellation));
            return new FittedUnivariateModel(fit, future ?? new(), terminal);
        });
    }

    public override PredictiveScores? ScorePredictions() => fit.ErrorMixture is null ? null : fit.ScorePredictions();

    public override ForecastResult Forecast(FilterOptions filterOptions, ForecastOptions options)
    {
        VolatilityFilter filter = fit.CreateFilter(filterOptions);
        future.Apply(filter, terminal);
        return ForecastResult.Of(filter, options, terminal);
    }

    public override void WriteSummary(Utf8JsonWriter json) => FitSummaryJson.Write(json, fit);

    public override void Save(string path) => FitFile.Save(fit, path);

    public override void SaveTables(OutputFolder folder, Input input)
    {
        FitFile.SaveVolatility(fit, folder[FileNames.Volatility], input.Dates);
        FitFile.SaveResiduals(fit, folder[FileNames.Residuals], input.Dates);
        if (fit.ErrorMixture is { } errors)
        {
            FitFile.SaveErrorDensity(errors, folder[FileNames.Errors]);
        }
    }

    public override Page CreateReport(Input input) => FitReport.Create(fit, input, terminal.Warnings, terminal.Cancellation);
}
