using SvFast.Cli.Analyses;
using SvFast.Cli.Options;
using SvFast.Cli.Output;
using SvFast.Fitting;
using SvFast.Models;

namespace SvFast.Cli.Univariate;

/// <summary>A model of one series, with that series.</summary>
internal sealed class UnivariateAnalysis(ChosenUnivariateModel chosen, UnivariateInput input, Terminal terminal) : Analysis
{
    public override Input Input => input;

    public override string[] FitTableNames =>
    [
        FileNames.Volatility, FileNames.Residuals,
        .. chosen.Model.Specification.Observation.IsNonparametric ? [FileNames.Errors] : (string[])[],
    ];

    /// <summary>The model with its regressors matched to the series' days. That is done once, since it prints their names.</summary>
    private SvModel Model => field ??= chosen.WithRegressorRows(input);

    public override DataSummary Summarise()
    {
        PreparedSeries series = input.Use(Model, prepared => prepared);
        terminal.Warn(FitWarnings.OfReturns(Model, series));
        return new DataSummary(Model, series.Summary) { Input = input };
    }

    public override FittedModel Fit(FitOptions options) =>
        FittedUnivariateModel.Run(Model, input, options, terminal, chosen.FutureRegressors);

    public override Backtest Backtest(BacktestOptions options, IProgress<double> progress)
    {
        terminal.Warn(input.DateWarningsFor(Model));
        RunOptions.SuggestGuided(Model, options.Fit, terminal);
        return input.Use(Model, series => Model.BacktestSeries(series, options, progress, terminal.Cancellation));
    }

    public override FilterKind? FilterKindFor(FilterOptions options) => options.For(Model.Components).Kind;

    public override Estimate LogLikelihood(FilterOptions options) =>
        input.Use(Model, series => Model.LogLikelihoodOf(series, chosen.GivenParameters, options, terminal.Cancellation));

    public override ForecastResult Forecast(FilterOptions filterOptions, ForecastOptions options)
    {
        terminal.Warn(input.DateWarningsFor(Model));
        VolatilityFilter filter = input.Use(Model, series => Model.FilterSeries(series, chosen.GivenParameters, filterOptions));
        chosen.FutureRegressors.Apply(filter, terminal);
        return ForecastResult.Of(filter, options, terminal);
    }
}
