using System.Text.Json;
using SvFast.Cli.Analyses;
using SvFast.Cli.Options;
using SvFast.Cli.Output;
using SvFast.Cli.Reports;
using SvFast.Data;
using SvFast.Data.Writing;

namespace SvFast.Cli.Multivariate;

/// <summary>A fit of several series, with the portfolios that its forecasts are about. Its report is about the first.</summary>
internal sealed class FittedMultivariateModel(MultivariateFit fit, ChosenPortfolio[] portfolios, Terminal terminal) : FittedModel
{
    public override string ModelDescription => fit.Model.ToString();

    public override string ReturnCounts => DataSummary.Counts(fit.Series, fit.Model);

    public override string ParameterTable => Terminal.Printable(fit.ToString());

    public override string? Advice => fit.SuggestedFactors is { } count && count != fit.Model.Factors
        ? $"The returns' correlations suggest --factors {count}, or more if weak factors matter"
        : null;

    public override FitOptions Options => fit.Options;

    public override PosteriorDraws Draws => fit.Draws;

    public override FitDiagnostics Diagnostics => fit.Diagnostics;

    public override IReadOnlyList<string> Warnings => fit.Warnings;

    /// <inheritdoc cref="Analysis.Fit"/>
    public static FittedMultivariateModel Run(
        MultivariateModel model, MultivariateInput input, ChosenPortfolio[] portfolios, FitOptions options, Terminal terminal) =>
        RunWithProgress(model.Name, terminal, progress =>
        {
            MultivariateFit fit = input.Use(returns => model.Fit(returns, options, progress, terminal.Cancellation));
            return new FittedMultivariateModel(fit, portfolios, terminal);
        });

    public override ForecastResult Forecast(FilterOptions filterOptions, ForecastOptions options) =>
        PanelForecasts.Run(fit.Forecaster(), fit.Returns, portfolios, options, terminal);

    public override void WriteSummary(Utf8JsonWriter json)
    {
        FitSummaryJson.Write(json, fit);
        json.WriteOptional("suggestedFactors", fit.SuggestedFactors);
    }

    public override void Save(string path) => MultivariateFitFile.Save(fit, path);

    public override void SaveTables(OutputFolder folder, Input input)
    {
        MultivariateFitFile.SaveVolatility(fit, folder[FileNames.Volatility]);
        MultivariateFitFile.SaveCorrelations(fit, folder[FileNames.Correlations]);
        MultivariateFitFile.SaveCovariances(fit, folder[FileNames.Covariances]);
    }

    public override Page CreateReport(Input input) =>
        MultivariateFitReport.Create(fit, input, portfolios[0].Weights, terminal.Warnings, terminal.Cancellation);
}
