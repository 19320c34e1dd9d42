using SvFast.Cli.Analyses;
using SvFast.Cli.Options;
using SvFast.Cli.Output;
using SvFast.Data;
using SvFast.Multivariate;

namespace SvFast.Cli.Multivariate;

/// <summary>A model of several series, with those series and portfolios of them.</summary>
internal sealed class MultivariateAnalysis(
    ChosenMultivariateModel chosen, MultivariateInput input, ChosenPortfolio[] portfolios, Terminal terminal) : Analysis
{
    public override Input Input => input;

    public override string[] FitTableNames => [FileNames.Volatility, FileNames.Correlations, FileNames.Covariances];

    private MultivariateModel Model => chosen.Model;

    private MultivariateParameters GivenParameters => field ??= chosen.ReadGivenParameters(input.Returns.Names)!;

    public override DataSummary Summarise()
    {
        PreparedMatrix prepared = input.Use(returns => new PreparedMatrix(Model, returns));
        terminal.Warn(prepared.Warnings());
        return new DataSummary(Model, input.Returns.Names, prepared.Summaries) { Input = input };
    }

    public override FittedModel Fit(FitOptions options)
    {
        terminal.Warn(DateWarnings.Of(Model, input.Dates));
        return FittedMultivariateModel.Run(Model, input, portfolios, options, terminal);
    }

    public override Backtest Backtest(BacktestOptions options, IProgress<double> progress)
    {
        terminal.Warn(DateWarnings.Of(Model, input.Dates));
        return input.Use(returns => Model.Backtest(returns, portfolios[0].Weights, options, progress, terminal.Cancellation));
    }

    public override void CheckGivenParameters() => _ = GivenParameters;

    public override FilterKind? FilterKindFor(FilterOptions options) => PanelFilter.Resolve(GivenParameters.Structure, options).Kind;

    public override Estimate LogLikelihood(FilterOptions options) =>
        Model.LogLikelihood(input.Returns, GivenParameters, options, terminal.Cancellation);

    public override ForecastResult Forecast(FilterOptions filterOptions, ForecastOptions options)
    {
        MultivariateFilter filter = Model.CreateFilter(GivenParameters, input.Returns, filterOptions);
        terminal.Warn(filter.State.WarningsAbout("The last day"));
        return PanelForecasts.Run(filter.Forecaster(), input.Returns, portfolios, options, terminal);
    }
}
