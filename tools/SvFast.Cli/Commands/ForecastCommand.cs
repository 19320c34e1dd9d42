using System.CommandLine;
using SvFast.Cli.Analyses;
using SvFast.Cli.Options;
using SvFast.Cli.Output;
using SvFast.Cli.Univariate;
using SvFast.Data;
using SvFast.Data.Writing;

namespace SvFast.Cli.Commands;

internal sealed class ForecastCommand : Verb
{
    private readonly Option<string> _fit, _scenarios;
    private readonly PositionOptions _position;
    private readonly Option<int?> _horizon, _paths;
    private readonly Option<bool> _json;
    private readonly LevelsOption _levels;
    private readonly SideOption _side;
    private readonly FilterChoice _filter;
    private readonly ModelChoice _model;
    private readonly RunOptions _run;
    private readonly InputOptions _input;

    public ForecastCommand()
        : base(
            "forecast", "Volatility, value at risk and expected shortfall for the coming days.",
            "forecast --fit results/fit.json --horizon 10")
    {
        _fit = this.Option<string>("--fit", "FILE", "A saved fit, in place of FILE.");
        FutureRegressorOptions futureRegressors = new(this);
        _horizon = this.Option<int?>("--horizon", "N", "The last day to forecast (default 1).");
        _levels = new LevelsOption(this);
        _side = new SideOption(this);
        _position = new PositionOptions(this);
        _scenarios = this.Option<string>("--scenarios", "FILE", "Write simulated paths of the returns there, as CSV or .parquet.");
        _paths = this.Option<int?>(
            "--paths", "N", "Simulated paths behind the risk beyond one day, and in --scenarios (default 100000).");
        _filter = new FilterChoice(this, $"{FilterOptions.ForecastDraws}");
        _json = this.JsonFlag();
        ModelOptions common = new(this);
        MultivariateOptions multivariate = new(this, common, withWeights: true, position: _position);
        _model = new ModelChoice(common, multivariate, _fit, futureRegressors);
        _run = new RunOptions(this);
        _input = new InputOptions(this, fileIsOptional: true);
    }

    public override void Run(ParseResult parsed, Terminal terminal)
    {
        if (parsed.Has(_fit) == _input.HasFile(parsed))
        {
            throw new UsageException("Give either a FILE of prices or returns, or --fit with a saved fit.");
        }

        if (parsed.GetValue(_scenarios) is { Length: > 0 } target
            && (parsed.GetValue(_fit) ?? _input.PathOf(parsed)) is { Length: > 0 } source
            && SymbolicLinks.AreSame(target, source))
        {
            throw new UsageException($"--scenarios would replace the input, {source}; choose another file.");
        }

        parsed.Exclusive(_fit, [.. _model.OfModel, .. _run.OfFit, .. _input.All]);
        parsed.Exclusive(_model.Common.At, [_filter.Draws!, .. _run.OfFit]);
        FitOptions run = _run.Read(parsed);
        ChosenPosition? position = _position.Read(parsed);
        ForecastOptions options = ReadOptions(parsed, run.Seed, terminal) with { Position = position?.Position };
        ChosenModel model = _model.Read(parsed, terminal);
        model.CheckForecastOptions(_filter);
        if (parsed.Has(_scenarios) && model is not ChosenUnivariateModel)
        {
            throw new UsageException("--scenarios is for a model of one series; fit the portfolio's own returns, or drop it.");
        }

        bool isGiven = parsed.Has(_model.Common.At);
        FilterOptions filterOptions =
            _filter.Read(parsed, new() { Seed = run.Seed, ParameterDraws = isGiven ? 0 : FilterOptions.ForecastDraws });
        model.CheckFilterOptions(_filter);
        if (parsed.GetValue(_scenarios) is { } path)
        {
            AtomicFile.Prepare(path);
        }

        DataSummary summary;
        ForecastResult forecast;
        if (model.OpenSavedFit() is { } saved)
        {
            terminal.Warn(model.SavedFitWarnings);
            summary = saved.Summary;
            forecast = saved.Fit.Forecast(filterOptions, options);
        }
        else
        {
            Analysis analysis = model.ReadInput(_input);
            summary = analysis.Summarise();
            forecast = isGiven ? analysis.Forecast(filterOptions, options) : analysis.Fit(run).Forecast(filterOptions, options);
        }

        position?.CheckUnits(forecast.Days[0].Volatility, isFromPrices: forecast.Filter?.LastPrice is not null);
        if (parsed.GetValue(_scenarios) is { } scenarios)
        {
            ScenarioFile.Save(forecast.Filter!, scenarios, options, terminal.Cancellation);
            terminal.Error.WriteLine($"Wrote {options.Paths:N0} paths to {scenarios}");
        }

        if (parsed.GetValue(_json))
        {
            terminal.PrintJson(json => ForecastOutput.WriteJson(json, forecast, options.Side, summary));
            return;
        }

        string basis = isGiven ? "at the given parameters"
            : filterOptions.ParameterDraws == 0 ? "at the posterior mean"
            : "over the posterior";
        ForecastOutput.Print(forecast, options.Side, summary, basis, terminal.Output);
    }

    private ForecastOptions ReadOptions(ParseResult parsed, long seed, Terminal terminal)
    {
        ForecastOptions options = new() { Levels = _levels.Read(parsed, terminal), Side = _side.Read(parsed), Seed = seed };
        options = parsed.Apply(options, _horizon, (all, value) => all with { Horizon = value!.Value });
        return parsed.Apply(options, _paths, (all, value) => all with { Paths = value!.Value });
    }
}
