using System.CommandLine;
using SvFast.Cli.Options;
using SvFast.Cli.Output;
using SvFast.Cli.Panels;
using SvFast.Data;

namespace SvFast.Cli.Commands;

internal sealed class ForecastCommand : Verb
{
    private readonly Option<string> _fit, _future;
    private readonly Option<int?> _horizon, _paths;
    private readonly Option<bool> _json;
    private readonly LevelsOption _levels;
    private readonly FilterChoice _filter;
    private readonly ModelOptions _model;
    private readonly PanelOptions _panel;
    private readonly RunOptions _run;
    private readonly InputOptions _input;

    public ForecastCommand()
        : base(
            "forecast", "Volatility, value at risk and expected shortfall for the coming days.",
            "forecast --fit results/fit.json --horizon 10")
    {
        _fit = this.Option<string>("--fit", "FILE", "A saved fit, in place of FILE.");
        _future = RegressorFile.FutureOption(this);
        _horizon = this.Option<int?>("--horizon", "N", "The last day to forecast (default 1).");
        _levels = new LevelsOption(this);
        _paths = this.Option<int?>("--paths", "N", "Simulated paths behind the risk beyond one day (default 100000).");
        _filter = new FilterChoice(this, $"{FilterOptions.ForecastDraws}");
        _json = this.JsonFlag();
        _model = new(this);
        _panel = new PanelOptions(this, _model, withWeights: true);
        _run = new RunOptions(this);
        _input = new InputOptions(this, fileIsOptional: true);
    }

    public override void Run(ParseResult parsed, Terminal terminal)
    {
        if (parsed.Has(_fit) == _input.HasFile(parsed))
        {
            throw new UsageException("Give either a FILE of prices or returns, or --fit with a saved fit.");
        }

        parsed.Exclusive(_fit, [.. _model.All, .. _panel.OfModel, .. _run.OfFit, .. _input.All]);
        parsed.Exclusive(_model.At, [_filter.Draws!, .. _run.OfFit]);
        FitOptions run = _run.Read(parsed);
        ForecastOptions options = new() { Levels = _levels.Read(parsed, terminal), Seed = run.Seed };
        options = parsed.Apply(options, _horizon, (all, value) => all with { Horizon = value!.Value });
        options = parsed.Apply(options, _paths, (all, value) => all with { Paths = value!.Value });
        MultivariateFit? saved = PanelOptions.LoadFit(parsed.GetValue(_fit));
        Outlook outlook = (saved?.Model ?? _panel.Read(parsed)) is { } several
            ? Forecast(several, saved, run, options, parsed, terminal)
            : Forecast(run, options, parsed, terminal);
        outlook.Print(parsed.GetValue(_json), terminal);
    }

    private Outlook Forecast(FitOptions run, ForecastOptions options, ParseResult parsed, Terminal terminal)
    {
        bool isGiven = parsed.Has(_model.At);
        FilterOptions filtering =
            _filter.Read(parsed, new() { Seed = run.Seed, ParameterDraws = isGiven ? 0 : FilterOptions.ForecastDraws });
        (VolatilityFilter filter, SeriesSummary series, Input? input) = CreateFilter(parsed, run, filtering, terminal);
        RegressorFile.SetFuture(filter, parsed.GetValue(_future), terminal);
        return new(
            Preamble.Of(input, filter.Model, series, parsed.GetValue(_fit)),
            isGiven ? Outlook.Given : filtering.ParameterDraws == 0 ? "at the posterior mean" : Outlook.Posterior,
            filter.Forecast(options, terminal.Cancellation));
    }

    private Outlook Forecast(
        MultivariateModel model, MultivariateFit? fit, FitOptions run, ForecastOptions options, ParseResult parsed, Terminal terminal)
    {
        if (Array.Find([_future, _filter.Draws!, .. parsed.Has(_model.At) ? [] : _filter.OfAlgorithm], parsed.Has) is { } foreign)
        {
            throw new UsageException($"{foreign.Name} has no part in this forecast of {model.Name}; drop it.");
        }

        PanelInput? input = fit is null ? _input.ReadSeveral(parsed, terminal) : null;
        IReadOnlyList<string> names = (input?.Returns ?? fit!.Returns).Names;
        double[] weights = _panel.ReadWeights(parsed, names, terminal);
        CancellationToken stop = terminal.Cancellation;
        var preamble = Preamble.Of(input, model, names, input?.Screen(model, terminal) ?? fit!.Series, parsed.GetValue(_fit));
        if (_panel.ReadAt(parsed, model, names) is { } at)
        {
            MultivariateFilter filter = model.CreateFilter(at, input!.Returns, _filter.Read(parsed, new() { Seed = run.Seed }));
            return new(preamble, Outlook.Given, filter.Forecast(weights, options, stop),
                (names, weights, filter.ForecastCovariance(options.Horizon, stop)));
        }

        fit ??= FitCommand.Fit(input!, model, run, terminal);
        terminal.Warn(fit.Warnings);
        return new(preamble, Outlook.Posterior, fit.Forecast(weights, options, stop),
            (names, weights, fit.ForecastCovariance(options.Horizon, stop)));
    }

    private (VolatilityFilter, SeriesSummary, Input?) CreateFilter(
        ParseResult parsed, FitOptions run, FilterOptions filtering, Terminal terminal)
    {
        if (parsed.GetValue(_fit) is { } path)
        {
            SvFit saved = FitFile.Load(path);
            _filter.Check(parsed, saved.Model);
            terminal.Warn(saved.Warnings);
            return (saved.CreateFilter(filtering), saved.Series, null);
        }

        SvModel model = _model.Read(parsed);
        SvParameters? given = _model.ReadAt(parsed, model, terminal);
        _filter.Check(parsed, model);
        Input input = _input.ReadOne(parsed, terminal);
        model = _model.Mean.WithRows(model, input, terminal);
        SeriesSummary series = input.Screen(model, terminal);
        return given is { } at
            ? (input.Use(returns => model.CreateFilter(at, returns, filtering)), series, input)
            : (FitCommand.Fit(input, model, run, terminal).CreateFilter(filtering), series, input);
    }
}
