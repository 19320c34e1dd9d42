using System.Text.Json;
using SvFast.Cli.Analyses;
using SvFast.Cli.Output;
using SvFast.Cli.Reports;
using SvFast.Data;
using SvFast.Data.Writing;
using SvFast.DataChecks;

namespace SvFast.Cli.Multivariate;

/// <summary>A fit of several series, with the weights of the portfolio that its forecasts and its report are about.</summary>
internal sealed class FittedMultivariateModel(MultivariateFit fit, double[] weights, Terminal terminal) : FittedModel
{
    public override string ModelDescription => fit.Model.ToString();

    public override string ReturnCounts => DataSummary.Counts(fit.Series, fit.Model);

    public override string ParameterTable => Terminal.Printable(fit.ToString());

    public override FitOptions Options => fit.Options;

    public override PosteriorDraws Draws => fit.Draws;

    public override FitDiagnostics Diagnostics => fit.Diagnostics;

    public override IReadOnlyList<string> Warnings => fit.Warnings;

    /// <inheritdoc cref="Analysis.Fit"/>
    public static FittedMultivariateModel Run(
        MultivariateModel model, MultivariateInput input, double[] weights, FitOptions options, Terminal terminal) =>
        RunWithProgress(model.Name, terminal, progress =>
        {
            MultivariateFit fit = input.Use(returns => model.Fit(returns, options, progress, terminal.Cancellation));
            return new FittedMultivariateModel(fit, weights, terminal);
        });

    public override ForecastResult Forecast(FilterOptions filterOptions, ForecastOptions options)
    {
        IReadOnlyList<Forecast> days = fit.Forecast(weights, options, terminal.Cancellation);
        IReadOnlyList<double[,]> covariances = fit.ForecastCovariance(options.Horizon, terminal.Cancellation);
        return new ForecastResult(days, new PortfolioForecast(fit.Returns.Names, weights, covariances))
        {
            PeriodsPerYear = TradingCalendar.Of(fit.Returns.Dates)?.PeriodsPerYear,
        };
    }

    public override void WriteSummary(Utf8JsonWriter json) => FitSummaryJson.Write(json, fit);

    public override void Save(string path) => MultivariateFitFile.Save(fit, path);

    public override void SaveTables(OutputFolder folder, Input input)
    {
        MultivariateFitFile.SaveVolatility(fit, folder[FileNames.Volatility]);
        MultivariateFitFile.SaveCorrelations(fit, folder[FileNames.Correlations]);
        MultivariateFitFile.SaveCovariances(fit, folder[FileNames.Covariances]);
    }

    public override Page CreateReport(Input input) =>
        MultivariateFitReport.Create(fit, input, weights, terminal.Warnings, terminal.Cancellation);
}
